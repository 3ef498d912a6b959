//! Moves of whole branches, tails and trips between vehicles.

use rand::RngExt;

use super::Search;
use super::schedule::{TripId, VehicleId, VisitId};
use crate::ids::DepotId;
use crate::solver::problem::Goal;
use crate::solver::quantities::Ticks;
use crate::solver::workload::{StopId, TaskId};

impl Search<'_> {
    /// A visit to a task near this one, in another trip.
    fn visit_nearby(&mut self, task: TaskId, not_in: TripId) -> Option<(VisitId, TripId)> {
        let near = &self.workload.near[task];
        let skipped = self.rng.random_range(0..4);
        let mut found = near.iter().filter_map(|&other| self.any_visit(other)).filter(|&(_, trip)| trip != not_in);
        found.nth(skipped)
    }

    /// A trip's stops, and how many come up to and including a visit.
    fn read(&self, trip: TripId, up_to: VisitId, stops: &mut Vec<StopId>) -> usize {
        stops.clear();
        stops.extend(self.schedule.stops_of(trip));
        self.schedule.visits_of(trip).position(|visit| visit == up_to).map_or(0, |index| index + 1)
    }

    /// Joins the head of each of two trips to the other's tail or, reversed, to its head.
    pub fn swap_tails(&mut self, seed: TaskId, allowance: f64) -> Option<()> {
        let (a, trip_a) = self.any_visit(seed)?;
        let (mut b, trip_b) = self.visit_nearby(seed, trip_a)?;
        let reverses = self.rng.random_ratio(1, 2);
        if !reverses {
            b = self.schedule.visits[b].before;
        }
        let (visits, workload) = (&self.schedule.visits, self.workload);
        let (after_a, after_b) = (visits[a].after, visits[b].after);
        let turned = |visit: VisitId| {
            if self.schedule.is_depot(visit) {
                Some(visits[visit].stop)
            } else {
                workload.stops[visits[visit].stop].opposite
            }
        };
        let joins = if reverses {
            workload.legs.time(visits[a].stop, turned(b)?) + workload.legs.time(turned(after_a)?, visits[after_b].stop)
        } else {
            workload.legs.time(visits[a].stop, visits[after_b].stop)
                + workload.legs.time(visits[b].stop, visits[after_a].stop)
        };
        if (joins - visits[a].leg - visits[b].leg).float() > allowance {
            return None;
        }
        let [mut first, mut second] = std::mem::take(&mut self.drafts);
        let (i, j) = (self.read(trip_a, a, &mut first), self.read(trip_b, b, &mut second));
        if reverses {
            let moved = first.len() - i;
            self.reverse(&mut first[i..]);
            self.reverse(&mut second[..j]);
            exchange(&mut first, i..i + moved, &mut second, 0..j);
        } else {
            let ends = (first.len(), second.len());
            exchange(&mut first, i..ends.0, &mut second, j..ends.1);
        }
        self.drafts = [first, second];
        self.rewrite([trip_a, trip_b])
    }

    /// Moves all that a trip does between the two directions of a road to a trip nearby.
    pub fn move_branch(&mut self, seed: TaskId, allowance: f64) -> Option<()> {
        let (a, trip_a) = self.any_visit(seed)?;
        let (twin, _) = self.schedule.visits_to(seed).find(|&(visit, trip)| trip == trip_a && visit != a)?;
        let (mut b, trip_b) = self.visit_nearby(seed, trip_a)?;
        if self.rng.random_ratio(1, 2) {
            b = self.schedule.visits[b].before;
        }
        let [mut first, mut second] = std::mem::take(&mut self.drafts);
        let ends = [self.read(trip_a, a, &mut first), self.read(trip_a, twin, &mut first)];
        let branch = ends[0].min(ends[1]) - 1..ends[0].max(ends[1]);
        let (visits, legs) = (&self.schedule.visits, &self.workload.legs);
        let (head, tail) = if ends[0] < ends[1] { (visits[a], visits[twin]) } else { (visits[twin], visits[a]) };
        let closed = legs.time(visits[head.before].stop, visits[tail.after].stop) - visits[head.before].leg - tail.leg;
        let opened =
            legs.time(visits[b].stop, head.stop) + legs.time(tail.stop, visits[visits[b].after].stop) - visits[b].leg;
        self.schedule.work += first.len() as u64 / 2;
        let is_promising = (closed + opened).float() <= allowance;
        if is_promising {
            let j = self.read(trip_b, b, &mut second);
            exchange(&mut first, branch, &mut second, j..j);
        }
        self.drafts = [first, second];
        is_promising.then(|| self.rewrite([trip_a, trip_b]))?
    }

    /// Gives a trip to a vehicle nearby, or to another lap, and sometimes takes one back.
    pub fn hand_over_trip(&mut self, seed: TaskId) -> Option<()> {
        let (a, trip_a) = self.any_visit(seed)?;
        let (b, trip_b) = self.visit_nearby(seed, trip_a)?;
        let [giver, taker] = [trip_a, trip_b].map(|trip| self.schedule.driver(trip));
        let [mut first, mut second] = std::mem::take(&mut self.drafts);
        self.read(trip_a, a, &mut first);
        self.read(trip_b, b, &mut second);
        self.rotate(&mut first, self.schedule.vehicles[taker].depot);
        self.rotate(&mut second, self.schedule.vehicles[giver].depot);
        if self.workload.rules.goal == Goal::LeastTime || self.rng.random_ratio(1, 2) {
            self.drafts = [second, first];
            return self.rewrite([trip_a, trip_b]);
        }
        let lap = self.rng.random_range(0..self.schedule.rhythm(taker).laps);
        self.clear(trip_a);
        self.schedule.add_trip(taker, lap, &first);
        let outcome = self.mend(&first);
        self.drafts = [first, second];
        outcome
    }

    pub fn reverse(&self, stops: &mut [StopId]) {
        stops.reverse();
        stops.iter_mut().for_each(|stop| *stop = self.workload.stops[*stop].opposite.unwrap_or(*stop));
    }

    /// Takes a trip as a ring, and opens it where the drive from a depot and back adds least.
    pub fn rotate(&self, stops: &mut [StopId], depot: DepotId) {
        let (legs, depot) = (&self.workload.legs, self.workload.depot_stop(depot));
        let added = |start: usize| -> Ticks {
            let (last, first) = (stops[(start + stops.len() - 1) % stops.len()], stops[start]);
            legs.time(last, depot) + legs.time(depot, first) - legs.time(last, first)
        };
        stops.rotate_left((0..stops.len()).min_by_key(|&start| added(start)).unwrap_or(0));
    }

    pub fn clear(&mut self, trip: TripId) {
        let depot = self.schedule.depot_visit(trip);
        (0..self.schedule.trips[trip].visits).for_each(|_| self.schedule.remove(self.schedule.visits[depot].after));
    }

    /// Replaces two trips with the drafts.
    fn rewrite(&mut self, trips: [TripId; 2]) -> Option<()> {
        let places: [(VehicleId, u32); 2] =
            trips.map(|trip| (self.schedule.driver(trip), self.schedule.trips[trip].lap));
        let drafts = std::mem::take(&mut self.drafts);
        trips.into_iter().for_each(|trip| self.clear(trip));
        places.iter().zip(&drafts).for_each(|(&(vehicle, lap), stops)| self.schedule.add_trip(vehicle, lap, stops));
        let outcome = drafts.iter().try_for_each(|stops| self.mend(stops));
        self.drafts = drafts;
        outcome
    }

    /// Takes out each of these stops' tasks that is no longer whole, unless there are too many to be worth it.
    pub fn mend(&mut self, stops: &[StopId]) -> Option<()> {
        const MOST_BROKEN: usize = 10;
        for &stop in stops {
            let task = self.workload.stops[stop].task;
            if !self.is_whole(task) && !self.loose.contains(&task) {
                self.take_out(task);
                self.loose.iter().for_each(|&task| self.schedule.remove_task(task));
            }
            if self.loose.len() > MOST_BROKEN {
                return None;
            }
        }
        Some(())
    }

    /// Whether one vehicle, from a depot that may serve it, meets each need as often as its rhythm asks.
    pub fn is_whole(&self, task: TaskId) -> bool {
        let (schedule, about) = (&self.schedule, &self.workload.tasks[task]);
        schedule.vehicle_of(task).is_some_and(|vehicle| {
            let rhythm = schedule.rhythm(vehicle);
            let is_made = |need, lap| schedule.visits[schedule.visit_id(need, lap)].trip.is_some();
            let passes = |need| (0..rhythm.laps).filter(|&lap| is_made(need, lap)).count() as u32;
            about.tied_depot.is_none_or(|depot| depot == schedule.vehicles[vehicle].depot)
                && schedule.visits_to(task).all(|(_, trip)| schedule.driver(trip) == vehicle)
                && about.needs.clone().all(|need| passes(need) == rhythm.passes[about.priority])
        })
    }
}

/// Exchanges two ranges of any lengths between two lists.
fn exchange(a: &mut Vec<StopId>, from_a: std::ops::Range<usize>, b: &mut Vec<StopId>, from_b: std::ops::Range<usize>) {
    let (count, start) = (from_b.len(), from_b.start);
    b.splice(start..start, a[from_a.clone()].iter().copied());
    let moved = from_a.len();
    a.splice(from_a, b.drain(start + moved..start + moved + count));
}
