//! Cuts a workload into windows, each below one bag of a canonical decomposition of its roads.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::decomposition::{Budget, Graph, Step, decompose};
use crate::model::Junctions;
use crate::model::ids::{ArcId, DepotId, IdVec, VertexId};
use crate::solver::window::MOST_VEHICLES;
use crate::solver::workload::{TaskId, Workload};

/// A window that is not a whole district has at least this many roads.
const FEWEST_ROADS: usize = 12;

/// Who does a task.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Driver {
    pub route: usize,
    pub trip: usize,
    pub home: DepotId,
}

/// Whose roads below a bag make a window.
#[derive(Clone, Copy, PartialEq)]
pub enum Crew {
    /// Those of up to so many vehicles.
    Vehicles(usize),
    /// One trip's, or if those are too few, one trip's from each of up to three depots. Full loads bind least there.
    Trips,
}

pub struct Carving<'a> {
    workload: &'a Workload<'a>,
    junctions: &'a Junctions,
    /// Of each node of the decomposition: its children, and the tasks that end at the junction that it forgets.
    nodes: Vec<(Vec<usize>, Vec<TaskId>)>,
    /// The node that forgets each junction.
    ranks: FxHashMap<VertexId, usize>,
}

impl<'a> Carving<'a> {
    pub fn new(workload: &'a Workload<'a>, junctions: &'a Junctions) -> Self {
        let ends = |arcs: &[ArcId]| [junctions.start(arcs[0]), junctions.ends[arcs[arcs.len() - 1]]];
        let ends: IdVec<TaskId, _> = workload.tasks.ids().map(|task| ends(workload.arcs(task))).collect();
        let mut vertices: Vec<_> = ends.iter().flatten().copied().collect();
        vertices.sort();
        vertices.dedup();
        let number = |vertex: VertexId| vertices.partition_point(|&other| other < vertex);
        let graph = Graph::new(vertices.len(), ends.iter().map(|&[from, to]| (number(from), number(to))));
        let canonical = decompose(&graph, Budget::Quick).canonical(0);

        let (mut nodes, mut ranks) = (Vec::new(), FxHashMap::default());
        ranks.insert(vertices[0], canonical.nodes().len() - 1);
        for node in canonical.nodes() {
            let children = match node.step {
                Step::Leaf => Vec::new(),
                Step::Introduce { child, .. } => vec![child],
                Step::Join(left, right) => vec![left, right],
                Step::Forget { child, vertex } => {
                    ranks.insert(vertices[vertex], nodes.len());
                    vec![child]
                }
            };
            nodes.push((children, Vec::new()));
        }
        for (task, [from, to]) in ends.entries() {
            nodes[ranks[from].min(ranks[to])].1.push(task);
        }
        Self { workload, junctions, nodes, ranks }
    }

    /// When the sweep comes to the junction at which an arc ends.
    pub fn rank(&self, arc: ArcId) -> usize {
        self.ranks[&self.junctions.ends[arc]]
    }

    /// The smallest windows of the tasks that have a driver.
    pub fn windows(&self, drivers: &IdVec<TaskId, Option<Driver>>, crew: Crew) -> Vec<Vec<TaskId>> {
        let (mut below, mut windows) = (Vec::<Vec<TaskId>>::new(), Vec::new());
        for (children, own) in &self.nodes {
            let mut tasks: Vec<_> = own.iter().copied().filter(|&task| drivers[task].is_some()).collect();
            let is_new = !tasks.is_empty() || children.len() > 1;
            for &child in children {
                tasks.append(&mut below[child]);
            }
            while let Some(window) = is_new.then(|| self.pick(&mut tasks, drivers, crew)).flatten() {
                windows.push(window);
            }
            below.push(tasks);
        }
        windows
    }

    /// Takes the largest shares out of some tasks, if they make a window.
    fn pick(
        &self,
        tasks: &mut Vec<TaskId>,
        drivers: &IdVec<TaskId, Option<Driver>>,
        crew: Crew,
    ) -> Option<Vec<TaskId>> {
        let owner =
            |task: TaskId| drivers[task].map(|driver| (driver.route, (crew == Crew::Trips).then_some(driver.trip)));
        tasks.sort_by_key(|&task| (owner(task), task));
        let mut shares: Vec<_> = tasks.chunk_by(|&a, &b| owner(a) == owner(b)).collect();
        shares.sort_by_key(|share| Reverse(share.len()));
        let (mut taken, mut window) = (Vec::new(), Vec::new());
        for share in shares {
            let home = drivers[share[0]].map(|driver| driver.home);
            let is_wanted = match crew {
                Crew::Vehicles(most) => taken.len() < most,
                Crew::Trips => {
                    taken.len() < MOST_VEHICLES && !taken.contains(&home) && self.roads(&window) < FEWEST_ROADS
                }
            };
            if is_wanted {
                taken.push(home);
                window.extend(share);
            }
        }
        if self.roads(&window) < FEWEST_ROADS {
            return None;
        }
        tasks.retain(|task| !window.contains(task));
        Some(window)
    }

    /// The passes and directions of one road count once.
    fn roads(&self, tasks: &[TaskId]) -> usize {
        let mut roads: Vec<_> = tasks.iter().flat_map(|&task| self.workload.arcs(task)).map(|arc| arc.road()).collect();
        roads.sort();
        roads.dedup();
        roads.len()
    }
}
