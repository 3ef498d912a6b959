//! Windows of a grid with U-turn costs, against a search through every way to do them.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;
use crate::solver::grid;
use crate::solver::workload::{StopId, TaskId, Workload, WorkloadId, workloads};

/// A window, the stop of each of its calls, and trips that do it.
fn random_window(workload: &Workload, rng: &mut Pcg64Mcg) -> (Window, Vec<Vec<StopId>>, Vec<Vec<Call>>) {
    let trip = |trip: usize| Trip { vehicle: trip.min(rng.random_range(1..3)), capacity: Load(rng.random_range(2..7)) };
    let trips: Vec<_> = (0..3).map(trip).collect();
    let corner = |_| Corner { present: rng.random_range(0..4), price: Ticks(rng.random_range(0..60)) };
    let mut window = Window { corners: (0..3).map(corner).collect(), trips, ..Window::default() };
    let mut items = Vec::new();
    for (trip, role) in (0..3).flat_map(|trip| [(trip, Role::Start), (trip, Role::End)]).chain([(0, Role::Middle)]) {
        let ways = vec![Way { trip, load: Load::ZERO, limit: Ticks(rng.random_range(900..2500)) }];
        items.push((Item { role, task: None, ways }, vec![StopId(rng.random_range(20..50))]));
    }
    let first = rng.random_range(0..5);
    for task in (first..first + 3).map(|task| &workload.tasks[TaskId(task)]) {
        let limit = Ticks(rng.random_range(700..2500));
        for need in task.needs.clone().take(if items.len() > 10 { 1 } else { 2 }) {
            let stops = task.services().filter(|&stop| workload.stops[stop].need == need);
            let way = |stop| (0..3).map(move |trip| (Way { trip, load: Load(1), limit }, stop));
            let (ways, stops) = stops.flat_map(way).unzip();
            items.push((Item { role: Role::Middle, task: Some(window.tasks.len()), ways }, stops));
        }
        window.tasks.push(vec![rng.random_range(0..2), 2]);
    }
    items.shuffle(rng);
    let stops;
    (window.items, stops) = items.into_iter().unzip();
    let mut known = bare_trips(&window);
    for item in middles(&window) {
        known[0].insert(1, Call { item, way: 0 });
    }
    (window, stops, known)
}

fn middles(window: &Window) -> Vec<u8> {
    (0..window.items.len() as u8).filter(|&item| window.items[usize::from(item)].role == Role::Middle).collect()
}

fn bare_trips(window: &Window) -> Vec<Vec<Call>> {
    let find = |trip, role| window.items.iter().position(|item| item.role == role && item.ways[0].trip == trip);
    let ends = |trip| [Role::Start, Role::End].map(|role| Call { item: find(trip, role).unwrap() as u8, way: 0 });
    (0..window.trips.len()).map(|trip| ends(trip).to_vec()).collect()
}

/// The least cost of putting the items left into the trips, each in any way and at any place.
fn exhaust(
    window: &Window,
    leg: &dyn Fn(Call, Call) -> Option<Leg>,
    trips: &mut [Vec<Call>],
    left: &[u8],
) -> Option<Ticks> {
    let [item, left @ ..] = left else {
        return window.assess(leg, trips).filter(|&(_, fits)| fits).map(|(cost, _)| cost);
    };
    let (about, mut costs) = (&window.items[usize::from(*item)], Vec::new());
    let is_sibling = |call: &&Call| about.task.is_some() && window.items[usize::from(call.item)].task == about.task;
    let owner = trips.iter().flatten().find(is_sibling).map(|&call| window.trips[window.way(call).trip].vehicle);
    for (way, &Way { trip, .. }) in about.ways.iter().enumerate() {
        for place in (1..trips[trip].len()).filter(|_| owner.is_none_or(|owner| owner == window.trips[trip].vehicle)) {
            trips[trip].insert(place, Call { item: *item, way: way as u8 });
            costs.extend(exhaust(window, leg, trips, left));
            trips[trip].remove(place);
        }
    }
    costs.into_iter().min()
}

#[test]
fn a_window_is_decided_as_exhaustive_search_decides_it() {
    let (mut rng, patience) = (Pcg64Mcg::seed_from_u64(3), Patience { steps: u64::MAX, deadline: None });
    let mut cheaper = 0;
    for seed in 0..40 {
        let problem = grid::problem(seed % 6);
        let workload = &workloads(&problem)[WorkloadId(0)];
        let (window, stops, known) = random_window(workload, &mut rng);
        let leg = |a: Call, b: Call| {
            let [a, b] = [a, b].map(|call| stops[usize::from(call.item)][usize::from(call.way)]);
            let driven = workload.driven_as(0);
            Some(Leg { time: driven.legs.time(a, b) + driven.time(b), cost: driven.weight(a, b) + driven.time(b) })
        };
        let ceiling = window.assess(&leg, &known).unwrap().0;
        let least = exhaust(&window, &leg, &mut bare_trips(&window), &middles(&window)).filter(|&cost| cost < ceiling);
        match window.decide(&leg, &known, patience) {
            Verdict::Cheaper(cost, trips) => {
                assert_eq!((Some(cost), window.assess(&leg, &trips)), (least, Some((cost, true))), "seed {seed}");
                assert_eq!(trips.iter().map(Vec::len).sum::<usize>(), window.items.len());
                assert_eq!(window.decide(&leg, &trips, patience), Verdict::NoneCheaper);
                assert_eq!(window.decide(&leg, &known, Patience { steps: 3, ..patience }), Verdict::Undecided);
                cheaper += 1;
            }
            verdict => assert_eq!((verdict, least), (Verdict::NoneCheaper, None), "seed {seed}"),
        }
    }
    assert!(cheaper > 25, "{cheaper}");
}
