//! Random problems for tests: a grid of two-way roads with two depots.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::problem::{Corner, CornerId, Depot, Goal, Job, Method, Problem, Road, Rules, Service, VehicleKind};
use super::quantities::{Load, Ticks};
use super::round_trips::round_trips;
use super::travel::{PlaceId, Travel};
use crate::ids::{ArcId, IdVec, MethodId, PriorityId, RoadId, VertexId};
use crate::junctions::Junctions;

const SIDE: u32 = 5;
const U_TURN: Ticks = Ticks(30);
const METHOD: MethodId = MethodId(0);

/// An arc's place has its number. The depots' doors follow.
pub fn problem(seed: u64) -> Problem {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let junctions = junctions();
    let road = |_| {
        let length = rng.random_range(20..100);
        Road { length: Load(length), deadhead: Ticks(length), one_way: false }
    };
    let roads: IdVec<RoadId, _> = (0..junctions.ends.len() / 2).map(road).collect();
    let first_door = junctions.ends.len() as u32;
    let depot = |(index, gate): (u32, u32)| Depot {
        gate: VertexId(gate),
        exit: PlaceId(first_door + 2 * index),
        entrance: PlaceId(first_door + 2 * index + 1),
        methods: vec![METHOD],
        max_vehicles: None,
    };
    let depots: Vec<_> = (0..).zip([SIDE + 1, SIDE * SIDE - 2]).map(depot).collect();
    let mut problem = Problem {
        travel: travel(&junctions, &roads, &depots),
        junctions: Some(junctions.clone()),
        roads,
        depots: depots.into(),
        methods: vec![Method { reload: Ticks(100), counts_driven: seed % 3 == 2 }].into(),
        kinds: vec![VehicleKind { method: METHOD, capacity: Load(rng.random_range(1000..2000)) }].into(),
        rules: Rules {
            goal: Goal::FewestVehicles,
            shift: Ticks(4000),
            shifts_per_cycle: 1 + seed as u32 % 2,
            waits: [2000, 4000, 8000].map(|wait| vec![Ticks(wait)]).to_vec().into(),
            slow_turn: U_TURN,
            u_turn_aversion: Ticks(U_TURN.0 / 3),
            border: Ticks(50 * (seed as i64 % 3)),
            max_passes: None,
            complaint: Ticks::ZERO,
        },
        jobs: IdVec::default(),
    };
    let jobs: Vec<_> = problem.roads.entries().map(|(id, road)| job(id, road, &junctions, &mut rng)).collect();
    for (found, job) in round_trips(&problem, &jobs).into_iter().zip(jobs) {
        problem.jobs.push(Job { round_trips: found.unwrap(), ..job });
    }
    problem
}

fn junctions() -> Junctions {
    let mut junctions = Junctions { exits: IdVec::filled(Vec::new(), (SIDE * SIDE) as usize), ..Junctions::default() };
    for corner in 0..SIDE * SIDE {
        let east = (corner % SIDE + 1 < SIDE).then_some(corner + 1);
        let north = (corner / SIDE + 1 < SIDE).then_some(corner + SIDE);
        for next in [east, north].into_iter().flatten() {
            for (from, to) in [(corner, next), (next, corner)] {
                junctions.exits[VertexId(from)].push(junctions.ends.push(VertexId(to)));
                junctions.is_legal.push(true);
            }
        }
    }
    junctions
}

fn travel(junctions: &Junctions, roads: &IdVec<RoadId, Road>, depots: &[Depot]) -> Travel {
    let mut links = Vec::new();
    for (arc, &end) in junctions.ends.entries() {
        for &next in &junctions.exits[end] {
            let turn = if next == arc.reversed() { U_TURN } else { Ticks::ZERO };
            links.push((PlaceId(arc.0), PlaceId(next.0), turn + roads[next.road()].deadhead));
        }
    }
    for depot in depots {
        for &arc in &junctions.exits[depot.gate] {
            links.push((depot.exit, PlaceId(arc.0), roads[arc.road()].deadhead));
            links.push((PlaceId(arc.reversed().0), depot.entrance, Ticks::ZERO));
        }
    }
    let arcs: IdVec<_, _> = junctions.ends.ids().map(Some).chain(vec![None; 2 * depots.len()]).collect();
    let levels = IdVec::filled(0, arcs.len());
    Travel::new(arcs, &links, &levels)
}

fn job(id: RoadId, road: &Road, junctions: &Junctions, rng: &mut Pcg64Mcg) -> Job {
    let service = |arc: ArcId| Service {
        entry: PlaceId(arc.0),
        lead: road.deadhead,
        exit: PlaceId(arc.0),
        time: road.deadhead + road.deadhead,
        load: road.length,
        arcs: vec![arc],
    };
    let corners = id.arcs().map(|arc| Corner { id: CornerId(junctions.ends[arc].0), nodes: 1 });
    let [there, back] = id.arcs().map(service);
    let needs = if rng.random_ratio(1, 4) { vec![vec![there, back]] } else { vec![vec![there], vec![back]] };
    Job {
        method: METHOD,
        priority: PriorityId(rng.random_range(0..3)),
        tied_depot: None,
        pass: 1,
        bundle: id,
        corners: corners.into(),
        needs,
        round_trips: Vec::new(),
    }
}
