//! Which tasks meet where.

use rustc_hash::FxHashMap;

use super::TaskId;
use crate::ids::{IdVec, id};
use crate::solver::problem::{Corner, CornerId};

id!(
    /// A corner, numbered within its workload.
    MeetingId
);

/// A task has its two ends, and the inside of its run.
const MOST_CORNERS: usize = 3;

#[derive(Default)]
pub struct Corners {
    of_task: IdVec<TaskId, [Option<MeetingId>; MOST_CORNERS]>,
    meetings: IdVec<MeetingId, Meeting>,
    numbers: FxHashMap<CornerId, MeetingId>,
}

pub struct Meeting {
    /// The borders that each further vehicle makes here.
    pub nodes: u32,
    pub tasks: Vec<TaskId>,
}

impl Corners {
    /// Tasks must come in order.
    pub(super) fn add(&mut self, task: TaskId, corners: &[Corner]) {
        let mut own = [None; MOST_CORNERS];
        for (slot, corner) in own.iter_mut().zip(corners) {
            let id = *self
                .numbers
                .entry(corner.id)
                .or_insert_with(|| self.meetings.push(Meeting { nodes: corner.nodes, tasks: Vec::new() }));
            self.meetings[id].tasks.push(task);
            *slot = Some(id);
        }
        self.of_task.push(own);
    }

    #[inline]
    pub fn of(&self, task: TaskId) -> impl Iterator<Item = MeetingId> + use<> {
        self.of_task[task].into_iter().flatten()
    }

    /// Above 1 where passes share the nodes along their road.
    pub fn mean_nodes(&self) -> f64 {
        let nodes: f64 = self.meetings.iter().map(|meeting| f64::from(meeting.nodes)).sum();
        (nodes / self.meetings.len().max(1) as f64).max(1.0)
    }

    #[inline]
    pub fn meetings(&self) -> &IdVec<MeetingId, Meeting> {
        &self.meetings
    }
}
