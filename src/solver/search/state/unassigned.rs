//! The tasks that no vehicle has.

use crate::model::ids::{Id, IdVec, PriorityId};
use crate::solver::quantities::Load;
use crate::solver::workload::{TaskId, Workload};

pub struct Unassigned<'a> {
    workload: &'a Workload<'a>,
    tasks: Vec<TaskId>,
    /// Where each is in `tasks`. Empty until there is one.
    places: IdVec<TaskId, Option<u32>>,
    lengths: IdVec<PriorityId, Load>,
}

impl<'a> Unassigned<'a> {
    pub fn new(workload: &'a Workload<'a>, tasks: &[TaskId]) -> Self {
        let lengths = IdVec::filled(Load::ZERO, workload.rules.waits.len());
        let mut unassigned = Self { workload, tasks: Vec::new(), places: IdVec::default(), lengths };
        for &task in tasks {
            unassigned.insert(task);
        }
        unassigned
    }

    pub fn tasks(&self) -> &[TaskId] {
        &self.tasks
    }

    pub fn lengths(&self) -> &IdVec<PriorityId, Load> {
        &self.lengths
    }

    #[inline]
    pub fn contains(&self, task: TaskId) -> bool {
        self.places.get(task.index()).is_some_and(Option::is_some)
    }

    pub(super) fn insert(&mut self, task: TaskId) {
        self.places.extend_to(self.workload.tasks.len(), None);
        if self.places[task].is_none() {
            self.places[task] = Some(self.tasks.len() as u32);
            self.tasks.push(task);
            self.lengths[self.workload.tasks[task].duty.priority] += self.workload.tasks[task].length;
        }
    }

    pub(super) fn remove(&mut self, task: TaskId) {
        let Some(place) = self.places.get_mut(task.index()).and_then(Option::take) else { return };
        self.tasks.swap_remove(place as usize);
        if let Some(&moved) = self.tasks.get(place as usize) {
            self.places[moved] = Some(place);
        }
        self.lengths[self.workload.tasks[task].duty.priority] -= self.workload.tasks[task].length;
    }
}
