//! Which tasks meet where.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::TaskId;
use crate::model::ids::{IdVec, id};
use crate::solver::problem::{Corner, CornerId};

id!(
    /// A corner, numbered within its workload.
    MeetingId
);

#[derive(Default)]
pub struct Corners {
    of_task: IdVec<TaskId, Range<u32>>,
    own: Vec<MeetingId>,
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
        let start = self.own.len() as u32;
        for corner in corners {
            let id = *self
                .numbers
                .entry(corner.id)
                .or_insert_with(|| self.meetings.push(Meeting { nodes: corner.nodes, tasks: Vec::new() }));
            self.meetings[id].tasks.push(task);
            self.own.push(id);
        }
        self.of_task.push(start..self.own.len() as u32);
    }

    #[inline]
    pub fn of(&self, task: TaskId) -> impl Iterator<Item = MeetingId> {
        let Range { start, end } = self.of_task[task];
        self.own[start as usize..end as usize].iter().copied()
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
