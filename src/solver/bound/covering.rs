//! A linear programme: the least deadhead that crosses each of some cuts as often as it must.
//!
//! It is solved by the proximal point method, with Hildreth's projections on one cut after another. New cuts can join at
//! any time, and their widths give a true bound long before it has converged.

use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;
use rustc_hash::FxHashSet;

use super::cuts::Cuts;

/// The drives that a road gains in one step, if the cuts' widths on it come to twice its time.
const STRIDE: f64 = 4.0;
/// In seconds. A shorter road would take too large a stride.
const SHORT_ROAD: f64 = 5.0;
/// A cut is forgotten after so many rounds without width.
const MOST_IDLE: u32 = 3;

pub struct Covering<'a> {
    times: &'a [f64],
    columns: Vec<Column>,
    rows: Vec<Row>,
    known: FxHashSet<u64>,
}

#[derive(Clone, Copy)]
struct Column {
    /// How often a road is driven, where that is above zero.
    level: f64,
    /// What a second of width adds to that.
    give: f64,
}

struct Row {
    key: u64,
    roads: Box<[u32]>,
    drives: f64,
    width: f64,
    idle: u32,
}

impl<'a> Covering<'a> {
    pub fn new(times: &'a [f64]) -> Self {
        let column = |&time: &f64| {
            let give = STRIDE / time.max(SHORT_ROAD);
            Column { level: if time.is_finite() { -give * time } else { 0.0 }, give }
        };
        Self { times, columns: times.iter().map(column).collect(), rows: Vec::new(), known: FxHashSet::default() }
    }

    pub fn drives(&self, road: usize) -> f64 {
        self.columns[road].level.max(0.0)
    }

    pub fn knows(&self, key: u64) -> bool {
        self.known.contains(&key)
    }

    /// Has these roads driven so many times together.
    pub fn add(&mut self, key: u64, roads: &[u32], drives: f64) {
        let mut row = Row { key, roads: roads.into(), drives, width: 0.0, idle: 0 };
        row.project(&mut self.columns);
        self.rows.push(row);
        self.known.insert(key);
    }

    /// Comes nearer to the optimum, and returns the steps that it took.
    pub fn improve(&mut self, rng: &mut Pcg64Mcg) -> u64 {
        const CENTRES: usize = 3;
        const SWEEPS: usize = 4;
        for _ in 0..CENTRES {
            self.rows.shuffle(rng);
            for _ in 0..SWEEPS {
                for row in &mut self.rows {
                    row.project(&mut self.columns);
                }
            }
            let widths = self.widths();
            for (road, column) in self.columns.iter_mut().enumerate().filter(|(_, column)| column.give > 0.0) {
                column.level = column.level.max(0.0) + column.give * (widths[road] - self.times[road]);
            }
        }
        self.rows.retain_mut(|row| {
            row.idle = if row.width > 0.0 { 0 } else { row.idle + 1 };
            row.idle < MOST_IDLE || !self.known.remove(&row.key)
        });
        let size: usize = self.rows.iter().map(|row| row.roads.len() + 4).sum();
        (CENTRES * (SWEEPS * size + self.columns.len())) as u64
    }

    /// On each road, of all cuts together.
    fn widths(&self) -> Vec<f64> {
        let mut widths = vec![0.0; self.times.len()];
        for row in &self.rows {
            for road in row.each_road() {
                widths[road] += row.width;
            }
        }
        widths
    }

    /// The cuts, narrowed until they take no more of a road than its time, and then widened where there is room.
    pub fn cuts(&self) -> Cuts {
        let (widths, mut cuts) = (self.widths(), Cuts { deadhead: 0.0, unused: self.times.to_vec() });
        let take = |cuts: &mut Cuts, row: &Row, width: f64| {
            cuts.deadhead += width * row.drives;
            for road in row.each_road() {
                cuts.unused[road] = (cuts.unused[road] - width).max(0.0);
            }
        };
        for row in self.rows.iter().filter(|row| row.width > 0.0) {
            let fitting = row.each_road().map(|road| self.times[road] / widths[road]).fold(1.0, f64::min);
            take(&mut cuts, row, fitting * row.width);
        }
        for row in &self.rows {
            let room = row.each_road().map(|road| cuts.unused[road]).fold(f64::INFINITY, f64::min);
            take(&mut cuts, row, room);
        }
        cuts
    }
}

impl Row {
    fn each_road(&self) -> impl Iterator<Item = usize> {
        self.roads.iter().map(|&road| road as usize)
    }

    /// Changes its width until it is crossed just often enough, or has none, by Newton's method.
    fn project(&mut self, columns: &mut [Column]) {
        let lack_and_slope = |change: f64| {
            let own =
                self.each_road().map(|road| (columns[road].level + columns[road].give * change, columns[road].give));
            own.filter(|&(level, _)| level > 0.0).fold((self.drives, 0.0), |sum, one| (sum.0 - one.0, sum.1 + one.1))
        };
        let (lack, slope) = lack_and_slope(0.0);
        if lack <= 0.0 && self.width == 0.0 {
            return;
        }
        let alone = |road: usize| (self.drives - columns[road].level) / columns[road].give;
        let mut change = if slope > 0.0 { lack / slope } else { self.each_road().map(alone).fold(f64::MAX, f64::min) };
        // Widening brings other roads into use, so the first step goes too far.
        for _ in (0..3).filter(|_| lack > 0.0) {
            let (lack, slope) = lack_and_slope(change);
            if lack > -0.01 {
                break;
            }
            change += lack / slope;
        }
        let change = change.max(-self.width);
        self.width += change;
        for road in self.each_road() {
            columns[road].level += columns[road].give * change;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn cuts_that_cross_share_their_roads_and_never_take_more_than_there_is() {
        // Any one cut at its full width would shut out the other two, and give only 200.
        let (times, mut rng) = ([100.0, 100.0, 100.0, f64::INFINITY], Pcg64Mcg::seed_from_u64(0));
        let mut covering = Covering::new(&times);
        for (key, roads) in [[0, 1], [1, 2], [2, 0]].iter().enumerate() {
            covering.add(key as u64, roads, 2.0);
        }
        for _ in 0..10 {
            assert!(covering.cuts().deadhead <= 300.0 + 1e-6);
            covering.improve(&mut rng);
        }
        assert!(covering.cuts().deadhead > 299.0);
    }
}
