//! Hands a whole neighbourhood to another vehicle, and sometimes takes one back. Both trips are then ordered afresh.
//!
//! A neighbourhood grows from a seed as in Fiduccia and Mattheyses: by the task that makes the fewest borders.

use rand::RngExt;

use super::Move;
use super::circuits::Circuits;
use crate::model::ids::IdVec;
use crate::solver::quantities::{Load, Ticks};
use crate::solver::search::state::{Schedule, State, TripId};
use crate::solver::workload::corners::MeetingId;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId, Workload};

/// In tasks: a neighbourhood, but not half a route.
const LARGEST_PIECE: usize = 80;
/// In services: handing a piece over may lower a trip's deadhead, but seldom by more.
const HOPED_SAVING: f64 = 2.0;
/// The near tasks that are paired afresh where a piece is cut out or put in.
const OPENED_AT_A_CUT: usize = 4;

#[derive(Default)]
pub struct HandOver {
    /// What leaves the first trip, and what leaves the second.
    pieces: [Piece; 2],
    /// Whether each task is in a piece.
    is_moving: IdVec<TaskId, bool>,
    frontier: Vec<TaskId>,
    circuits: Circuits,
    orders: [Vec<StopId>; 2],
    ring: Vec<StopId>,
}

#[derive(Default)]
struct Piece {
    tasks: Vec<TaskId>,
    time: Ticks,
    load: Load,
    /// What handing it over adds.
    borders: i64,
}

impl Move for HandOver {
    fn name(&self) -> &'static str {
        "hand_over"
    }

    fn propose(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> Option<()> {
        self.is_moving.extend_to(state.workload().tasks.len(), false);
        let outcome = self.exchange(state, seed, threshold);
        for task in self.pieces.iter_mut().flat_map(|piece| std::mem::take(piece).tasks) {
            self.is_moving[task] = false;
        }
        outcome
    }
}

impl HandOver {
    fn exchange(&mut self, state: &mut State, seed: TaskId, threshold: f64) -> Option<()> {
        let (_, giver) = state.random_visit(seed)?;
        let (_, taker) = state.visit_nearby(seed, giver)?;
        let trips = [giver, taker];
        if trips.iter().any(|&trip| state.schedule().vehicle(state.schedule().driver(trip)).pattern != PatternId::PLAIN)
        {
            return None;
        }
        let most_tasks = (LARGEST_PIECE as f64).powf(state.rng().random::<f64>().sqrt()) as usize + 1;
        self.pieces[0] = self.grow(state, seed, trips, most_tasks, None)?;
        if state.rng().random_bool(0.5) {
            let seed = self.seed_towards(state, taker, giver)?;
            self.pieces[1] = self.grow(state, seed, [taker, giver], 2 * most_tasks, Some(self.pieces[0].time))?;
        }

        let [gone, come] = &self.pieces;
        let (time, load, borders) = (come.time - gone.time, come.load - gone.load, gone.borders + come.borders);
        let straying = |tasks: &[TaskId], [from, to]: [TripId; 2]| -> f64 {
            let of = |task, trip| state.costs().of_straying(state.schedule(), task, state.schedule().driver(trip));
            tasks.iter().map(|&task| of(task, to) - of(task, from)).sum()
        };
        let straying = straying(&gone.tasks, trips) + straying(&come.tasks, [taker, giver]);
        let cost = |state: &State, [first, second]: [Ticks; 2]| {
            let (costs, schedule) = (state.costs(), state.schedule());
            costs.of_borders(borders)
                + straying
                + costs.estimate(schedule, giver, first + time, load)
                + costs.estimate(schedule, taker, second - time, Load::ZERO - load)
        };
        // Deadhead may fall, but seldom by much.
        let hope = Ticks(-(HOPED_SAVING * state.workload().grain) as i64);
        if cost(state, [hope, hope]) >= threshold {
            return None;
        }
        let added = [0, 1].map(|side| self.order(state, trips, side) - state.schedule().weight(trips[side]));
        state.schedule().count_work(self.circuits.take_work());
        if cost(state, added) >= threshold {
            return None;
        }
        state.rewrite(trips, [&self.orders[0], &self.orders[1]])
    }

    /// A task of one trip that lies near the other.
    fn seed_towards(&self, state: &mut State, from: TripId, to: TripId) -> Option<TaskId> {
        const TRIES: usize = 40;
        const NEAR: usize = 8;
        let own: Vec<_> = state.schedule().visits_of(from).collect();
        state.schedule().count_work(own.len() / 4 + TRIES);
        (0..TRIES).find_map(|_| {
            let visit = own[state.rng().random_range(0..own.len())];
            let task = state.schedule().task_at(visit);
            let mut near = state.workload().near[task].iter().take(NEAR);
            near.any(|&other| !self.is_moving[other] && is_in(state.schedule(), other, to)).then_some(task)
        })
    }

    /// Of the pieces that the growth passes through, the one with the fewest borders, or near to a time.
    fn grow(
        &mut self,
        state: &mut State,
        seed: TaskId,
        trips: [TripId; 2],
        most: usize,
        aim: Option<Ticks>,
    ) -> Option<Piece> {
        // With one end closed, the piece is what lies beyond the seed.
        let closed = state.workload().corners.of(seed).nth(state.rng().random_range(0..3));
        let (schedule, workload) = (state.schedule(), state.workload());
        let border = state.costs().of_borders(1).max(0.5 * workload.grain);
        let (mut piece, mut best) = (Piece::default(), (f64::INFINITY, 0));
        self.frontier.clear();
        self.frontier.push(seed);
        let mut borders = Vec::new();
        while piece.tasks.len() < most && aim.is_none_or(|aim| piece.time.0 < 2 * aim.0) {
            self.frontier.retain(|&task| !self.is_moving[task] && is_in(schedule, task, trips[0]));
            let nearest = self.frontier.iter().take(6).map(|&task| (self.added_borders(schedule, task, trips), task));
            let Some((added, task)) = nearest.min_by_key(|&(added, _)| added) else { break };
            self.is_moving[task] = true;
            piece.tasks.push(task);
            piece.time += workload.tasks[task].time;
            piece.borders += added;
            borders.push(piece.borders);
            let score = border * piece.borders as f64 + aim.map_or(0.0, |aim| (piece.time - aim).float().abs());
            if score <= best.0 {
                best = (score, piece.tasks.len());
            }
            for corner in workload.corners.of(task).filter(|&corner| Some(corner) != closed) {
                for &next in &workload.corners.meetings()[corner].tasks {
                    if !self.frontier.contains(&next) {
                        self.frontier.push(next);
                    }
                }
            }
        }
        schedule.count_work(30 * piece.tasks.len());
        for task in piece.tasks.drain(best.1..) {
            self.is_moving[task] = false;
            piece.time -= workload.tasks[task].time;
        }
        piece.borders = *borders.get(best.1.checked_sub(1)?)?;
        piece.load = piece.tasks.iter().map(|&task| load(workload, task)).sum();
        Some(piece)
    }

    /// If one more task goes from the first trip's vehicle to the second's.
    fn added_borders(&self, schedule: &Schedule, task: TaskId, trips: [TripId; 2]) -> i64 {
        let (corners, [giver, taker]) = (&schedule.workload().corners, trips.map(|trip| schedule.driver(trip)));
        let added = |corner: MeetingId| {
            let meeting = &corners.meetings()[corner];
            let (mut giver_stays, mut taker_is_there) = (false, false);
            for &other in meeting.tasks.iter().filter(|&&other| other != task) {
                let owner = schedule.vehicle_of(other);
                let [stays, goes] = if self.is_moving[other] { [taker, giver] } else { [giver, taker] };
                giver_stays |= owner == Some(stays);
                taker_is_there |= owner == Some(goes);
            }
            i64::from(meeting.nodes) * (i64::from(giver_stays) - i64::from(taker_is_there))
        };
        corners.of(task).map(added).sum()
    }

    /// Orders one side's new stops, and returns the weight of their legs.
    fn order(&mut self, state: &mut State, trips: [TripId; 2], side: usize) -> Ticks {
        let schedule = state.schedule();
        let workload = &schedule.driven(schedule.driver(trips[side]));
        let is_moving = |stop: &StopId| self.is_moving[workload.stops[*stop].task];
        self.circuits.load(
            workload,
            schedule.ends(trips[side]),
            schedule.stops_of(trips[side]).filter(|stop| !is_moving(stop)),
        );
        self.ring.clear();
        self.ring.extend(schedule.stops_of(trips[1 - side]).filter(is_moving));
        self.circuits.add_ring(workload, self.ring.iter().copied());
        // Wherever either trip passed into or out of a piece, the legs are new.
        for trip in trips {
            let mut last: Option<StopId> = None;
            for stop in schedule.stops_of(trip) {
                if last.is_some_and(|last| is_moving(&last)) != is_moving(&stop) {
                    for task in last.into_iter().chain([stop]).map(|stop| workload.stops[stop].task) {
                        for &near in [task].iter().chain(workload.near[task].iter().take(OPENED_AT_A_CUT)) {
                            self.circuits.open_around(workload, near);
                        }
                    }
                }
                last = Some(stop);
            }
        }
        let deadhead = self.circuits.solve(workload, Ticks::ZERO, state.rng());
        self.orders[side].clear();
        self.orders[side].extend(self.circuits.stops());
        deadhead
    }
}

/// Whether all of a task's visits are in one trip.
fn is_in(schedule: &Schedule, task: TaskId, trip: TripId) -> bool {
    let mut trips = schedule.visits_to(task).map(|(_, trip)| trip).peekable();
    trips.peek().is_some() && trips.all(|other| other == trip)
}

fn load(workload: &Workload, task: TaskId) -> Load {
    let task = &workload.tasks[task];
    let each = if task.material.is_some() { workload.stops[StopId(task.stops.start)].loads[0] } else { Load::ZERO };
    Load(each.0 * task.needs.len() as i64)
}
