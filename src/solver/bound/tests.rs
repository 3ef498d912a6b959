//! The bounds against a search through all walks, on maps with one-ways, turn times, barred turns and passes.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

const WAITS: [[Seconds; 1]; 2] = [[Seconds(24.0)], [Seconds(1000.0)]];
const TOO_FEW_FOR_PLANES: u64 = 50_000;

/// Treating takes twice as long as driving. Every third case is as plain as exact Roadnet(o) wants it.
fn random_case(rng: &mut Pcg64Mcg) -> Relaxation<'static> {
    let is_plain = rng.random_ratio(1, 3);
    let road = |index: usize| {
        let (far, time) = (1 + index % 5, Some(Seconds(f64::from(rng.random_range(1..4)))));
        let back = time.filter(|_| is_plain || rng.random_ratio(4, 5));
        let ends = [rng.random_range(0..far), far];
        Road { ends: if rng.random() { ends } else { [ends[1], ends[0]] }, times: [time, back] }
    };
    let roads: Vec<_> = (0..8).map(road).collect();
    let arcs = Vec::from_iter((0..16).filter(|arc| roads[arc / 2].times[arc % 2].is_some()));
    let mut turns = Vec::new();
    for (&from, &into) in arcs.iter().flat_map(|from| arcs.iter().map(move |into| (from, into))) {
        if roads[from / 2].ends[1 - from % 2] == roads[into / 2].ends[into % 2] && rng.random_ratio(9, 10) {
            turns.push((
                [from, into],
                Seconds(f64::from(rng.random_range(0..if from / 2 == into / 2 { 5 } else { 2 }))),
            ));
        }
    }
    let capacity = f64::from(rng.random_range(3..12));
    let demand = |road: usize| {
        let needs = match (roads[road].times[1].is_some(), is_plain || rng.random()) {
            (true, true) => vec![[true, false], [false, true]],
            (true, false) => vec![[true, true]],
            (false, twice) => vec![[true, false]; 1 + usize::from(twice)],
        };
        let driven = roads[road].least_time() * needs.len() as f64;
        let (time, loads, waits) = (driven * 2.0, driven.0 / capacity, &WAITS[rng.random_range(0..2)]);
        Demand { road, needs, time, turning: Seconds(0.0), loads, waits, is_round_trip: is_plain }
    };
    Relaxation {
        vertices: 6,
        demands: [2, 3, 4].map(demand).into(),
        roads,
        turns,
        roads_are_indivisible: true,
        depots: vec![0, rng.random_range(0..2)],
        always_loads: true,
        repeats: rng.random(),
        load_time: Seconds(2.0 * capacity),
        reload: Seconds(1.0),
        longest_cycle: Seconds(f64::from(rng.random_range(18..40))),
    }
}

/// The least time of a cycle, for every set of needs that one vehicle can meet. Each demand has two bits.
fn cycles(case: &Relaxation) -> HashMap<u32, u32> {
    let (mut least, capacity, reload) = (HashMap::new(), (case.load_time.0 / 2.0) as u32, case.reload.0 as u32);
    for &depot in &case.depots {
        let (mut seen, mut open) = (HashSet::new(), BinaryHeap::from([Reverse((reload, None::<usize>, 0u32, 0))]));
        while let Some(Reverse((time, last, done, load))) = open.pop() {
            if f64::from(time) > case.longest_cycle.0 || load > capacity || !seen.insert((last, done, load)) {
                continue;
            }
            let is_in_time =
                |index: usize| done >> (2 * index) & 3 == 0 || f64::from(time) <= case.demands[index].waits[0].0;
            if last.is_some_and(|arc| case.roads[arc / 2].ends[1 - arc % 2] == depot) {
                if !case.repeats || (0..3).all(is_in_time) {
                    least.entry(done).and_modify(|known: &mut u32| *known = time.min(*known)).or_insert(time);
                }
                open.push(Reverse((time + reload, None, done, 0)));
            }
            let leaving = (0..16).filter(|arc| last.is_none() && case.roads[arc / 2].ends[arc % 2] == depot);
            let turning = case.turns.iter().filter(|(arcs, _)| Some(arcs[0]) == last);
            for (arc, turn) in leaving.map(|arc| (arc, 0)).chain(turning.map(|(arcs, time)| (arcs[1], time.0 as u32))) {
                let Some(drive) = case.roads[arc / 2].times[arc % 2].map(|time| time.0 as u32) else { continue };
                open.push(Reverse((time + turn + drive, Some(arc), done, load)));
                let end = time + turn + 2 * drive;
                for (index, demand) in case.demands.iter().enumerate().filter(|(_, demand)| demand.road == arc / 2) {
                    let meets = |&need: &usize| demand.needs[need][arc % 2] && f64::from(end) <= demand.waits[0].0;
                    let bits = (0..demand.needs.len()).filter(meets).map(|need| 1 << (2 * index + need));
                    open.extend(bits.map(|bit| Reverse((end, Some(arc), done | bit, load + drive))));
                }
            }
        }
    }
    least
}

/// The fewest vehicles and the least time, each by itself.
fn optimum(case: &Relaxation, cycles: &HashMap<u32, u32>) -> Option<(u32, u32)> {
    let all = case.demands.iter().enumerate().map(|(index, demand)| ((1 << demand.needs.len()) - 1) << (2 * index));
    let mut best = [None::<(u32, u32)>; 64];
    best[0] = Some((0, 0));
    for done in 0..64 {
        let Some((fleet, time)) = best[done] else { continue };
        for (&more, &cycle) in cycles {
            let known = best[done | more as usize].get_or_insert((u32::MAX, u32::MAX));
            *known = (known.0.min(fleet + 1), known.1.min(time + cycle));
        }
    }
    best[all.sum::<usize>()]
}

#[test]
fn the_bounds_never_exceed_brute_force_and_often_meet_it() {
    let mut rng = Pcg64Mcg::seed_from_u64(5);
    let (mut solved, mut met, mut refuted, mut times) = (0, 0, 0, [0.0; 2]);
    for trial in 0..600 {
        let case = random_case(&mut rng);
        let cycles = cycles(&case);
        let Some((fewest, quickest)) = optimum(&case, &cycles) else { continue };
        let (fleet, Seconds(time)) = case.bounds(true, [0, TOO_FEW_FOR_PLANES, 100_000][trial % 3]);
        assert!(fleet <= fewest && time <= f64::from(quickest) + 1e-6, "trial {trial}");
        let both_ways = |set: &u32| set & set >> 1 & 0b01_0101;
        let pair_suffices = cycles.keys().any(|a| cycles.keys().any(|b| both_ways(a) | both_ways(b) == 0b01_0101));
        assert!(!(pair_suffices && case.refutes(2)), "trial {trial}");
        (solved, met, refuted) = (solved + 1, met + u32::from(fleet == fewest), refuted + u32::from(case.refutes(2)));
        times = [times[0] + time, times[1] + f64::from(quickest)];
    }
    assert!(solved > 200 && 2 * met > solved && refuted > 0, "{solved} solved, {met} met, {refuted} refuted");
    assert!(times[0] > 0.8 * times[1], "{times:?}");
}

#[test]
fn sharing_roads_between_cuts_and_flow_raises_some_bounds_and_keeps_them_true() {
    let (mut rng, mut raised) = (Pcg64Mcg::seed_from_u64(6), 0);
    for trial in 0..2000 {
        let case = random_case(&mut rng);
        let [before, after] = [0, TOO_FEW_FOR_PLANES].map(|steps| case.bounds(true, steps).1.0);
        assert!(after >= before, "trial {trial}");
        if after > before
            && let Some((_, quickest)) = optimum(&case, &cycles(&case))
        {
            assert!(after <= f64::from(quickest) + 1e-6, "trial {trial}");
            raised += 1;
        }
    }
    assert!(raised >= 10, "{raised}");
}
