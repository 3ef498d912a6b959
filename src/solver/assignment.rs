//! The linear assignment problem on a sparse graph, by shortest augmenting paths (Jonker and Volgenant).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const FREE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Edge {
    column: u32,
    cost: i64,
}

#[derive(Clone, Copy)]
struct Column {
    potential: i64,
    /// The row that has it, and that edge's cost.
    owner: u32,
    cost: i64,
    /// In the search in hand: how far it is, and by which row and cost it is reached.
    distance: i64,
    reached_by: (u32, i64),
}

/// Keeps its memory from one problem to the next.
#[derive(Default)]
pub struct Assignment {
    edges: Vec<Edge>,
    /// Where each row's edges end.
    ends: Vec<u32>,
    columns: Vec<Column>,
    chosen: Vec<u32>,
    seen: Vec<u32>,
    queue: BinaryHeap<Reverse<(i64, u32)>>,
}

impl Assignment {
    pub fn clear(&mut self) {
        self.edges.clear();
        self.ends.clear();
    }

    /// Adds to the row in hand.
    #[inline]
    pub fn add_edge(&mut self, column: usize, cost: i64) {
        self.edges.push(Edge { column: column as u32, cost });
    }

    pub fn end_row(&mut self) {
        self.ends.push(self.edges.len() as u32);
    }

    pub fn column_of(&self, row: usize) -> usize {
        self.chosen[row] as usize
    }

    /// A column's price in the dual solution.
    pub fn potential(&self, column: usize) -> i64 {
        self.columns[column].potential
    }

    /// There must be as many columns as rows, and some perfect matching. Returns the edges that it looked at.
    pub fn solve(&mut self) -> usize {
        let blank = Column { potential: 0, owner: FREE, cost: 0, distance: i64::MAX, reached_by: (FREE, 0) };
        self.columns.clear();
        self.columns.resize(self.ends.len(), blank);
        self.chosen.clear();
        self.chosen.resize(self.ends.len(), FREE);
        (0..self.ends.len() as u32).map(|row| self.augment(row)).sum()
    }

    fn augment(&mut self, start: u32) -> usize {
        let mut looked_at = self.relax(start, 0);
        let (mut column, nearest) = loop {
            let Reverse((distance, index)) = self.queue.pop().expect("a perfect matching exists");
            let column = self.columns[index as usize];
            if distance > column.distance {
                continue;
            }
            if column.owner == FREE {
                break (index, distance);
            }
            looked_at += self.relax(column.owner, distance - (column.cost - column.potential));
        };
        while column != FREE {
            let taken = &mut self.columns[column as usize];
            (taken.owner, taken.cost) = taken.reached_by;
            column = std::mem::replace(&mut self.chosen[taken.owner as usize], column);
        }
        for index in self.seen.drain(..) {
            let column = &mut self.columns[index as usize];
            column.potential += (std::mem::replace(&mut column.distance, i64::MAX) - nearest).min(0);
        }
        self.queue.clear();
        looked_at
    }

    fn relax(&mut self, row: u32, base: i64) -> usize {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        let edges = &self.edges[start as usize..self.ends[row as usize] as usize];
        for edge in edges {
            let column = &mut self.columns[edge.column as usize];
            let distance = base + edge.cost - column.potential;
            if distance < column.distance {
                if column.distance == i64::MAX {
                    self.seen.push(edge.column);
                }
                (column.distance, column.reached_by) = (distance, (row, edge.cost));
                self.queue.push(Reverse((distance, edge.column)));
            }
        }
        edges.len()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    const SIZE: usize = 6;
    type Costs = [[Option<i64>; SIZE]; SIZE];

    fn brute_force(costs: &Costs, row: usize, taken: u32) -> Option<i64> {
        if row == SIZE {
            return Some(0);
        }
        let free = (0..SIZE).filter(|column| taken >> column & 1 == 0);
        free.filter_map(|column| Some(costs[row][column]? + brute_force(costs, row + 1, taken | 1 << column)?)).min()
    }

    #[test]
    fn it_finds_the_cheapest_matching() {
        let (mut rng, mut assignment) = (Pcg64Mcg::seed_from_u64(1), Assignment::default());
        for _ in 0..300 {
            let mut cost = |row, column| (row == column || rng.random_ratio(1, 2)).then(|| rng.random_range(0..9));
            let costs: Costs = std::array::from_fn(|row| std::array::from_fn(|column| cost(row, column)));
            assignment.clear();
            for row in costs {
                for (column, cost) in row.into_iter().enumerate().filter_map(|(column, cost)| Some((column, cost?))) {
                    assignment.add_edge(column, cost);
                }
                assignment.end_row();
            }
            assignment.solve();
            assert_eq!((0..SIZE).map(|row| 1 << assignment.column_of(row)).sum::<u32>(), (1 << SIZE) - 1);
            assert_eq!(
                (0..SIZE).map(|row| costs[row][assignment.column_of(row)]).sum::<Option<i64>>(),
                brute_force(&costs, 0, 0)
            );
        }
    }
}
