//! The fairest route on a tree where no gap binds (Theorem 2).
//!
//! Give each edge the number of the first trip that drives it. Two edges that are neighbours round a vertex draw one
//! complaint if their numbers differ, and none if they are equal and each trip takes its branches in order. So the
//! programme numbers the edges, keeping for each subtree the length of every trip in it.

use rustc_hash::FxHashMap;

use super::cutting::most_trips;
use super::meter::{Decision, Meter, Stop};
use super::model::Model;
use super::roads::{Drive, Tour};

/// A set of trips is a bit mask.
const MOST_TRIPS: usize = 64;

/// The trips in a run of neighbouring branches at one vertex.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    /// The numbers of its first and its last edge at the vertex.
    first: usize,
    last: usize,
    trips: u64,
    lengths: Vec<u64>,
}

#[derive(Clone, Copy)]
enum Origin {
    /// An edge that these trips drive, over a row for all the branches below it, if it has any.
    Edge {
        edge: usize,
        trips: u64,
        below: Option<usize>,
    },
    Both(usize, usize),
}

/// For each run, its fewest complaints and the place of its `Origin`.
type Table = Vec<(Run, usize, usize)>;

/// The fairest tour of at most `length` from this depot over all edges, which must form a tree.
pub fn fairest(model: &Model, depot: usize, length: u64, meter: &mut Meter) -> Decision<Tour> {
    let all: Vec<usize> = (0..model.max_passes.len()).collect();
    let Some(slack) = length.checked_sub(model.work(&all)) else { return Ok(None) };
    let depths = model.roads.distances(depot, |_| true);
    let mut programme = Programme { model, depths, slack, trip_count: 0, origins: Vec::new(), held: 0 };
    // Every trip stays in one branch of the depot, so the branches share only the slack.
    let mut choices: Vec<(u64, usize, Vec<usize>)> = vec![(0, 0, Vec::new())];
    for &edge in &model.roads.around[depot] {
        let branch = pareto(programme.branch(model.roads.leave(depot, edge), meter)?);
        meter.spend(choices.len() * branch.len() * model.roads.around[depot].len())?;
        let pairs = choices.iter().flat_map(|a| branch.iter().map(move |b| (a, b))).filter(|(a, b)| a.0 + b.0 <= slack);
        choices = pareto(pairs.map(|(a, b)| (a.0 + b.0, a.1 + b.1, [&a.2[..], &[b.2]].concat())).collect());
    }
    Ok(choices.pop().map(|(.., origins)| Tour { depot, maintains: all, walk: programme.walk(depot, &origins) }))
}

/// The choices of (waste, complaints, _) that no other beats, the fairest last.
fn pareto<T>(mut choices: Vec<(u64, usize, T)>) -> Vec<(u64, usize, T)> {
    choices.sort_by_key(|choice| (choice.0, choice.1));
    choices.dedup_by(|choice, kept| kept.1 <= choice.1);
    choices
}

struct Programme<'a> {
    model: &'a Model,
    depths: Vec<u64>,
    /// The most that may be driven beyond each edge once each way.
    slack: u64,
    trip_count: usize,
    origins: Vec<Origin>,
    held: usize,
}

impl Programme<'_> {
    /// The drives away from the depot that can follow this one, in the order round the vertex.
    fn branches(&self, drive: Drive) -> impl DoubleEndedIterator<Item = Drive> + use<'_> {
        let roads = &self.model.roads;
        let vertex = roads.course(drive)[1];
        let (before, after) = roads.around[vertex].split_at(roads.around[vertex].partition_point(|&e| e < drive.edge));
        after[1..].iter().chain(before).map(move |&edge| roads.leave(vertex, edge))
    }

    /// The waste, complaints and origin of each way to serve one branch of the depot.
    fn branch(&mut self, stem: Drive, meter: &mut Meter) -> Result<Vec<(u64, usize, usize)>, Stop> {
        let mut downwards = Vec::new();
        let mut stack = vec![stem];
        while let Some(drive) = stack.pop() {
            downwards.push(drive);
            stack.extend(self.branches(drive).rev());
        }
        let work = self.model.work(&downwards.iter().map(|drive| drive.edge).collect::<Vec<_>>());
        let affordable = self.slack.checked_div(self.model.work(&[stem.edge])).map_or(usize::MAX, |n| n as usize + 1);
        self.trip_count =
            if work <= self.model.max_trip { 1 } else { most_trips(work + self.slack, self.model.max_trip) };
        self.trip_count = self.trip_count.min(affordable).min(self.model.max_passes[stem.edge]).min(downwards.len());
        if self.trip_count > MOST_TRIPS {
            return Err(Stop::Size);
        }
        // The tables of finished branches with their work. The first branch of the next vertex is on top.
        let mut finished: Vec<(Table, u64)> = Vec::new();
        for &drive in downwards.iter().rev() {
            let depth = self.depths[self.model.roads.course(drive)[1]];
            let mut below: Option<(Table, u64)> = None;
            for (table, work) in finished.split_off(finished.len() - self.branches(drive).count()).into_iter().rev() {
                below = Some(match below {
                    None => (table, work),
                    Some((run, so_far)) => (self.append(&run, &table, so_far + work, depth, meter)?, so_far + work),
                });
            }
            let work = below.as_ref().map_or(0, |below| below.1) + self.model.work(&[drive.edge]);
            finished.push((self.add_edge(drive, below.map(|below| below.0), work, meter)?, work));
        }
        let rows = finished.into_iter().flat_map(|(table, _)| table);
        Ok(rows.map(|(run, complaints, origin)| (run.lengths.iter().sum::<u64>() - work, complaints, origin)).collect())
    }

    fn append(&mut self, left: &Table, right: &Table, work: u64, depth: u64, meter: &mut Meter) -> Result<Table, Stop> {
        let mut rows = Rows::default();
        for (a, a_complaints, a_origin) in left {
            meter.spend(10 * right.len())?;
            for (b, b_complaints, b_origin) in right {
                let lengths = a.lengths.iter().zip(&b.lengths).map(|(a, b)| a + b).collect();
                let run = Run { first: a.first, last: b.last, trips: a.trips | b.trips, lengths };
                if self.fits(&run, work, depth) {
                    let complaints = a_complaints + b_complaints + usize::from(a.last != b.first);
                    rows.offer(run, complaints, Origin::Both(*a_origin, *b_origin), &mut self.origins);
                }
            }
            meter.hold(self.held + rows.table.len() * self.row_bytes())?;
        }
        Ok(self.keep(rows))
    }

    fn add_edge(&mut self, drive: Drive, below: Option<Table>, work: u64, meter: &mut Meter) -> Result<Table, Stop> {
        let (edge, depth) = (drive.edge, self.depths[self.model.roads.course(drive)[0]]);
        let is_leaf = below.is_none();
        let nothing = || vec![(Run { first: 0, last: 0, trips: 0, lengths: vec![0; self.trip_count] }, 0, 0)];
        let mut rows = Rows::default();
        for (run, complaints, origin) in below.unwrap_or_else(nothing) {
            meter.spend(10 * self.trip_count)?;
            meter.hold(self.held + rows.table.len() * self.row_bytes())?;
            for number in 0..self.trip_count.min(run.trips.trailing_zeros() as usize + 1) {
                let trips = run.trips | 1 << number;
                let with_edge = |(trip, length): (usize, &u64)| length + (trips >> trip & 1) * self.model.work(&[edge]);
                let lengths = run.lengths.iter().enumerate().map(with_edge).collect();
                let longer = Run { first: number, last: number, trips, lengths };
                if trips.count_ones() as usize <= self.model.max_passes[edge] && self.fits(&longer, work, depth) {
                    let new =
                        if is_leaf { 0 } else { usize::from(run.first != number) + usize::from(run.last != number) };
                    let origin = Origin::Edge { edge, trips, below: (!is_leaf).then_some(origin) };
                    rows.offer(longer, complaints + new, origin, &mut self.origins);
                }
            }
        }
        Ok(self.keep(rows))
    }

    /// Whether the trips of a run that holds this much work can also get to its vertex and back.
    fn fits(&self, run: &Run, work: u64, depth: u64) -> bool {
        let extra_trips = u64::from(run.trips.count_ones() - 1);
        run.lengths.iter().all(|length| length + 2 * depth <= self.model.max_trip)
            && run.lengths.iter().sum::<u64>() - work + extra_trips * 2 * depth <= self.slack
    }

    fn row_bytes(&self) -> usize {
        4 * (size_of::<Run>() + 8 * self.trip_count)
    }

    fn keep(&mut self, rows: Rows) -> Table {
        self.held += rows.table.len() * size_of::<Origin>();
        rows.table
    }

    fn walk(&self, depot: usize, branches: &[usize]) -> Vec<Drive> {
        let mut trips_over = vec![0; self.model.max_passes.len()];
        let mut stack = branches.to_vec();
        while let Some(origin) = stack.pop() {
            match self.origins[origin] {
                Origin::Both(left, right) => stack.extend([left, right]),
                Origin::Edge { edge, trips, below } => {
                    trips_over[edge] = trips;
                    stack.extend(below);
                }
            }
        }
        // Each branch's first trip comes before any second one, so that nobody complains at the depot.
        let mut trips = Vec::new();
        for &edge in &self.model.roads.around[depot] {
            let numbers = (0..MOST_TRIPS).filter(|trip| trips_over[edge] >> trip & 1 == 1);
            trips.extend(numbers.enumerate().map(|(turn, trip)| (turn, edge, trip)));
        }
        trips.sort_unstable();
        let mut walk = Vec::new();
        for (_, edge, trip) in trips {
            let mut stack = vec![(self.model.roads.leave(depot, edge), true)];
            while let Some((drive, outward)) = stack.pop() {
                walk.push(drive);
                if outward {
                    stack.push((drive.reversed(), false));
                    let next = self.branches(drive).rev().filter(|next| trips_over[next.edge] >> trip & 1 == 1);
                    stack.extend(next.map(|next| (next, true)));
                }
            }
        }
        walk
    }
}

/// A table that is being filled.
#[derive(Default)]
struct Rows {
    table: Table,
    places: FxHashMap<Run, usize>,
}

impl Rows {
    fn offer(&mut self, run: Run, complaints: usize, origin: Origin, origins: &mut Vec<Origin>) {
        match self.places.get(&run).map(|&place| &mut self.table[place]) {
            Some(row) if complaints < row.1 => (row.1, origins[row.2]) = (complaints, origin),
            Some(_) => {}
            None => {
                self.places.insert(run.clone(), self.table.len());
                self.table.push((run, complaints, origins.len()));
                origins.push(origin);
            }
        }
    }
}
