//! Random problems for tests: a grid of two-way roads with two depots.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::problem::*;
use super::quantities::{Load, Price, Ticks};
use super::round_trips::vet;
use super::travel::{PlaceId, Travel};
use crate::model::Junctions;
use crate::model::ids::{ArcId, IdVec, MethodId, PriorityId, RoadId, VertexId};

const SIDE: u32 = 5;
const U_TURN: Ticks = Ticks(30);
const SALT: MethodId = MethodId(0);
const GRIT: MethodId = MethodId(1);
const PLOUGH: MethodId = MethodId(2);
/// The second profile is slower, and too large for some roads.
const SLOWNESS: [i64; 2] = [2, 3];

/// An arc's place has its number. The depots' doors follow. From seed 6 on, there is a mixed fleet.
pub fn problem(seed: u64) -> Problem {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    let (junctions, is_mixed) = (junctions(), seed >= 6);
    let roads: IdVec<RoadId, _> = (0..junctions.ends.len() / 2).map(|_| Load(rng.random_range(20..100))).collect();
    let first_door = junctions.ends.len() as u32;
    let depot = |index: u32| Depot {
        exit: PlaceId(first_door + 2 * index),
        entrance: PlaceId(first_door + 2 * index + 1),
        methods: vec![SALT, GRIT, PLOUGH],
        max_vehicles: None,
        is_outpost: seed % 5 == 2,
    };
    let depots: Vec<_> = (0..2).map(depot).collect();
    let mut problem = Problem {
        travels: (0..2).map(|profile| travel(&junctions, &roads, &depots, profile)).collect(),
        junctions: Some(junctions.clone()),
        road_lengths: roads,
        cells: IdVec::default(),
        depots: depots.into(),
        methods: [100, 100, 0].map(|reload| Method { spreads: reload > 0, reload: Ticks(reload) }).to_vec().into(),
        kinds: (0..1 + u32::from(is_mixed)).map(|profile| kind(seed, profile, &mut rng)).collect(),
        most_vehicles: None,
        rules: Rules {
            goal: Goal::CheapestFleet,
            repeats: !is_mixed || seed % 4 < 2,
            reloads_anywhere: is_mixed && seed % 5 < 3,
            shift: Ticks(4000),
            shifts_per_cycle: 1 + seed as u32 % 2,
            waits: [2000, 4000, 8000].map(|wait| vec![Ticks(wait)]).to_vec().into(),
            slow_turn: U_TURN,
            u_turn_aversion: Ticks(U_TURN.0 / 3),
            border: Ticks(50 * (seed as i64 % 3)),
            max_passes: None,
            complaint: Ticks::ZERO,
            shape: Default::default(),
        },
        jobs: IdVec::default(),
    };
    let methods = if is_mixed { 3 } else { 1 };
    let jobs = problem.road_lengths.entries().map(|(id, &road)| job(id, road, &junctions, methods, &mut rng)).collect();
    problem.jobs = vet(&problem, jobs).into_iter().map(Result::unwrap).collect();
    problem
}

fn kind(seed: u64, profile: u32, rng: &mut Pcg64Mcg) -> VehicleKind {
    let mut capacity = || Capacity { limit: Load(rng.random_range(1000..2000)), counts_driven: seed % 3 == 2 };
    VehicleKind {
        methods: vec![SALT, GRIT, PLOUGH],
        capacities: vec![capacity(), capacity(), Capacity::default()].into(),
        weighs: profile == 1 && seed % 3 != 2,
        profile: ProfileId(profile),
        shift: Ticks(4000 - 500 * i64::from(profile)),
        price: Price::of(3.0 - f64::from(profile), 3.0),
        count: None,
        depot: None,
        ties: Vec::new(),
        convoy: Vec::new(),
    }
}

/// `None` where the profile does not fit.
fn deadhead(id: RoadId, length: Load, profile: usize) -> Option<Ticks> {
    (profile == 0 || id.0 % 13 != 5).then_some(Ticks(length.0 * SLOWNESS[profile] / SLOWNESS[0]))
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

fn travel(junctions: &Junctions, roads: &IdVec<RoadId, Load>, depots: &[Depot], profile: usize) -> Travel {
    let drive = |arc: ArcId| deadhead(arc.road(), roads[arc.road()], profile);
    let mut links = Vec::new();
    for (arc, &end) in junctions.ends.entries() {
        for &next in &junctions.exits[end] {
            let turn = if next == arc.reversed() { U_TURN } else { Ticks::ZERO };
            links.extend(drive(next).map(|time| (PlaceId(arc.0), PlaceId(next.0), turn + time)));
        }
    }
    for (depot, gate) in depots.iter().zip([SIDE + 1, SIDE * SIDE - 2]) {
        for &arc in &junctions.exits[VertexId(gate)] {
            links.extend(drive(arc).map(|time| (depot.exit, PlaceId(arc.0), time)));
            links.push((PlaceId(arc.reversed().0), depot.entrance, Ticks::ZERO));
        }
    }
    let arcs: IdVec<_, _> = junctions.ends.ids().map(Some).chain(vec![None; 2 * depots.len()]).collect();
    let levels = IdVec::filled(0, arcs.len());
    let mut travel = Travel::new(arcs, &links);
    travel.label(&levels);
    travel
}

fn job(id: RoadId, length: Load, junctions: &Junctions, methods: u32, rng: &mut Pcg64Mcg) -> Job {
    let pace = |profile| match deadhead(id, length, profile) {
        Some(lead) => Pace { lead, time: lead + lead },
        None => Pace { lead: Ticks::ZERO, time: Ticks::UNREACHABLE },
    };
    let loads = [length, Load(length.0 * rng.random_range(1..3))];
    let service = |arc: ArcId| Service {
        entry: PlaceId(arc.0),
        exit: PlaceId(arc.0),
        paces: (0..2).map(pace).collect(),
        loads,
        arcs: vec![arc],
    };
    let corners = id.arcs().map(|arc| Corner { id: CornerId(junctions.ends[arc].0), nodes: 1 });
    let [there, back] = id.arcs().map(service);
    let needs = if rng.random_ratio(1, 4) { vec![vec![there, back]] } else { vec![vec![there], vec![back]] };
    let duty = Duty {
        method: MethodId(rng.random_range(0..methods)),
        priority: PriorityId(rng.random_range(0..3)),
        ..Duty::default()
    };
    Job { duty, pass: 1, bundle: id, corners: corners.into(), needs, ..Job::default() }
}
