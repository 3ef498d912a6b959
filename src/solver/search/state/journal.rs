//! A table whose edits can be taken back.

use std::ops::Deref;

use crate::model::ids::{Id, IdVec};

pub struct Journaled<I, T> {
    rows: IdVec<I, T>,
    undo: Vec<(I, T)>,
}

impl<I: Id, T: Copy> Journaled<I, T> {
    pub fn filled(blank: T, len: usize) -> Self {
        Self { rows: IdVec::filled(blank, len), undo: Vec::new() }
    }

    /// Adds a row, which stays after a rollback, so it should be one that means "unused".
    pub fn grow(&mut self, blank: T) -> I {
        self.rows.push(blank)
    }

    #[inline]
    pub fn edit(&mut self, id: I) -> &mut T {
        let row = &mut self.rows[id];
        self.undo.push((id, *row));
        row
    }

    pub fn commit(&mut self) {
        self.undo.clear();
    }

    pub fn roll_back(&mut self) {
        for (id, row) in self.undo.drain(..).rev() {
            self.rows[id] = row;
        }
    }
}

impl<I, T> Deref for Journaled<I, T> {
    type Target = IdVec<I, T>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.rows
    }
}
