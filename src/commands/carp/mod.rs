//! Capacitated arc routing benchmarks, posed to the same search as maps are.

mod read;

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Instant;

use read::Instance;
use serde::Serialize;

use crate::commands::Options;
use crate::decomposition::{Budget, Graph, decompose};
use crate::model::ids::{Id, IdVec, MethodId, RoadId};
use crate::model::{Diagnostic, Error};
use crate::solver::problem::{
    Capacity, Depot, Goal, Job, Method, Pace, Problem, ProfileId, Rules, Service, VehicleKind,
};
use crate::solver::quantities::{Load, Price, Ticks};
use crate::solver::round_trips::vet;
use crate::solver::solution::Drive;
use crate::solver::travel::{PlaceId, Travel};
use crate::solver::{self, Request};

#[derive(Debug, Serialize)]
pub struct Answer {
    pub cost: i64,
    /// Each required edge as its index in the file, and the vertices that it is driven from and to.
    pub routes: Vec<Vec<[u64; 3]>>,
}

pub fn solve(path: &Path, deadline: Option<Instant>, options: &Options) -> Result<Answer, Error> {
    let unreadable =
        |error| Diagnostic::new(path, format!("it cannot be read: {error}"), "Give the path of a CARPLIB file.");
    let instance = read::parse(path, &String::from_utf8_lossy(&std::fs::read(path).map_err(unreadable)?))?;
    Ok(solve_instance(path, &instance, deadline, options)?)
}

fn solve_instance(
    path: &Path,
    instance: &Instance,
    deadline: Option<Instant>,
    options: &Options,
) -> Result<Answer, Diagnostic> {
    let problem = pose(path, instance)?;
    let request = Request {
        effort: options.effort,
        deadline,
        seed: options.seed,
        exact_pieces: false,
        parameters: &options.parameters,
    };
    let cycles = solver::solve(&problem, None, &request, &|_| ()).cycles;
    let served = |&Drive { arc, .. }: &Drive| {
        let [u, v] = instance.edges[arc.road().index()].ends;
        if arc.is_forward() { [arc.road().0.into(), u, v] } else { [arc.road().0.into(), v, u] }
    };
    let trips = cycles.iter().flat_map(|cycle| &cycle.trips);
    Ok(Answer {
        cost: cycles.iter().map(|cycle| cycle.time.0).sum(),
        routes: trips.map(|trip| trip.drives.iter().map(served).collect()).collect(),
    })
}

fn pose(path: &Path, instance: &Instance) -> Result<Problem, Diagnostic> {
    let numbers: BTreeSet<_> = instance.edges.iter().flat_map(|edge| edge.ends).chain([instance.depot]).collect();
    let numbers = Vec::from_iter(numbers);
    let place = |number: u64| PlaceId::new(numbers.partition_point(|&other| other < number));
    let ends = || instance.edges.iter().map(|edge| (edge.ends.map(place), Ticks(edge.cost as i64)));

    let graph = Graph::new(numbers.len(), ends().map(|([u, v], _)| (u.index(), v.index())));
    let dissection = decompose(&graph, Budget::Quick).dissection();
    let mut locality = IdVec::filled(0, numbers.len());
    for (at, &vertex) in dissection.order.iter().enumerate() {
        locality[PlaceId::new(vertex)] = at;
    }
    let links: Vec<_> = ends().flat_map(|([u, v], cost)| [(u, v, cost), (v, u, cost)]).collect();

    let yard = place(instance.depot);
    let mut travel = Travel::new(IdVec::filled(None, numbers.len()), &links);
    travel.label(&dissection.level.into());
    let mut problem = Problem {
        travels: vec![travel].into(),
        junctions: None,
        depots: vec![Depot {
            exit: yard,
            entrance: yard,
            methods: vec![MethodId(0)],
            max_vehicles: None,
            is_outpost: false,
        }]
        .into(),
        methods: vec![Method { spreads: true, reload: Ticks::ZERO }].into(),
        kinds: vec![VehicleKind {
            methods: vec![MethodId(0)],
            capacities: vec![Capacity { limit: Load(instance.capacity as i64), counts_driven: false }].into(),
            weighs: false,
            profile: ProfileId(0),
            shift: Ticks::UNLIMITED,
            price: Price::FULL,
            count: None,
            depot: None,
            ties: Vec::new(),
            convoy: Vec::new(),
        }]
        .into(),
        most_vehicles: None,
        cells: IdVec::default(),
        rules: Rules {
            goal: Goal::LeastTime,
            shift: Ticks::UNLIMITED,
            shifts_per_cycle: 1,
            repeats: true,
            reloads_anywhere: false,
            waits: vec![vec![Ticks::UNLIMITED]].into(),
            slow_turn: Ticks::ZERO,
            u_turn_aversion: Ticks::ZERO,
            border: Ticks::ZERO,
            max_passes: None,
            complaint: Ticks::ZERO,
            shape: Default::default(),
        },
        road_lengths: instance.edges.iter().map(|edge| Load(edge.cost as i64)).collect(),
        jobs: IdVec::default(),
    };
    let required = instance.edges.iter().zip(ends()).enumerate().filter_map(|(index, (edge, ([u, v], time)))| {
        let (load, [forward, backward]) = (Load(edge.demand? as i64), RoadId::new(index).arcs());
        let paces = IdVec::from(vec![Pace { lead: Ticks::ZERO, time }]);
        let service =
            |entry, exit, arc| Service { entry, exit, paces: paces.clone(), loads: [load; 2], arcs: vec![arc] };
        let needs = vec![vec![service(u, v, forward), service(v, u, backward)]];
        Some(Job { pass: 1, bundle: forward.road(), needs, ..Job::default() })
    });
    let mut jobs: Vec<_> = required.collect();
    jobs.sort_by_key(|job| locality[job.needs[0][0].entry].max(locality[job.needs[0][0].exit]));
    let lines: Vec<_> = jobs.iter().map(|job| instance.edges[job.bundle.index()].line).collect();
    for (job, line) in vet(&problem, jobs).into_iter().zip(lines) {
        let cut_off = |_| {
            Diagnostic::new(path, "no path joins this edge to the depot", "Connect it, or check the depot's number.")
        };
        problem.jobs.push(job.map_err(|obstacle| cut_off(obstacle).at_line(line))?);
    }
    Ok(problem)
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::read::Edge;
    use super::*;

    const VERTICES: usize = 5;

    /// The least cost of serving the edges in `left`, trying every order, direction and return to the depot.
    fn brute_force(instance: &Instance, far: &[[u64; VERTICES]], left: u32, at: usize, load: u64) -> u64 {
        let depot = instance.depot as usize;
        let mut best = if left == 0 { far[at][depot] } else { u64::MAX };
        if left != 0 && load > 0 {
            best = far[at][depot] + brute_force(instance, far, left, depot, 0);
        }
        for (index, edge) in instance.edges.iter().enumerate().filter(|(index, _)| left >> index & 1 == 1) {
            let (load, [u, v]) = (load + edge.demand.unwrap(), edge.ends.map(|end| end as usize));
            if load > instance.capacity {
                continue;
            }
            for (from, to) in [(u, v), (v, u)] {
                best = best.min(far[at][from] + edge.cost + brute_force(instance, far, left ^ 1 << index, to, load));
            }
        }
        best
    }

    #[test]
    fn small_instances_with_loops_and_parallel_edges_are_solved_to_the_optimum() {
        let mut rng = Pcg64Mcg::seed_from_u64(3);
        for seed in 0..12 {
            let edge = |index: u64| {
                let ends =
                    if index < 4 { [index, index + 1] } else { [rng.random_range(0..5), rng.random_range(0..5)] };
                Edge {
                    ends,
                    cost: rng.random_range(1..20),
                    demand: (index > 1).then(|| rng.random_range(1..6)),
                    line: index,
                }
            };
            let instance = Instance { edges: (0..7).map(edge).collect(), capacity: 8, depot: seed % 5 };
            let mut far = [[1000; VERTICES]; VERTICES];
            for (v, row) in far.iter_mut().enumerate() {
                row[v] = 0;
            }
            for (_, edge) in (0..VERTICES).flat_map(|round| instance.edges.iter().map(move |edge| (round, edge))) {
                let [u, v] = edge.ends.map(|end| end as usize);
                for row in &mut far {
                    (row[u], row[v]) = (row[u].min(row[v] + edge.cost), row[v].min(row[u] + edge.cost));
                }
            }
            let answer =
                solve_instance(Path::new("test"), &instance, None, &Options { seed, ..Options::default() }).unwrap();
            assert_eq!(answer.cost as u64, brute_force(&instance, &far, 0b111_1100, instance.depot as usize, 0));
            assert_eq!(answer.routes.concat().len(), 5);
        }
    }

    #[test]
    fn a_broken_line_is_named() {
        let error = read::parse(Path::new("a.dat"), "CAPACITY : 5\n( 1, 2) cost -3 demand 1\nDEPOT : 1").unwrap_err();
        assert_eq!(error.line, Some(2));
    }
}
