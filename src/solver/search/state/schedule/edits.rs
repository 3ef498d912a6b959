//! The edits of vehicles and visits, with the bookkeeping that keeps its invariants.

use super::{Schedule, TallyId};
use crate::model::ids::{Id, PriorityId};
use crate::solver::previous::OldVehicle;
use crate::solver::problem::{Capacity, Station};
use crate::solver::quantities::{Load, Ticks};
use crate::solver::route::Penalties;
use crate::solver::search::state::rows::{Trip, TripId, Vehicle, VehicleId, Visit, VisitId};
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId};

impl Schedule<'_> {
    /// A vehicle with no trips: the one that carries on this old vehicle, if there is one.
    pub fn idle_vehicle(&mut self, old: Option<OldVehicle>) -> VehicleId {
        let idle = |&id: &VehicleId| self.vehicles[id].is_idle() && self.vehicles[id].old == old;
        self.vehicles.ids().find(idle).unwrap_or_else(|| {
            for _ in 0..self.workload.rules.waits.len() {
                self.tallies.grow(0);
            }
            self.penalties.push(Penalties::default());
            self.vehicles.push(Vehicle { old, ..Vehicle::default() })
        })
    }

    /// Sets an idle vehicle's kind, depot and pattern.
    pub fn station(&mut self, id: VehicleId, station: Station, pattern: PatternId) {
        let kind = &self.workload.kinds[station.kind];
        let (profile, limit) = (kind.profile, kind.patterns[pattern].cycle);
        let is_timed = pattern != PatternId::PLAIN || !self.workload.rules.repeats;
        let vehicle = self.edit(id);
        debug_assert!(vehicle.is_idle());
        *vehicle = Vehicle { station, profile, pattern, is_timed, limit, old: vehicle.old, ..Vehicle::default() };
        self.timing.forget(id);
    }

    pub fn insert(&mut self, stop: StopId, before: VisitId) -> VisitId {
        let Visit { after, trip, stop: from, to, leg: direct, .. } = self.visits[before];
        let trip = trip.expect("a stop is inserted after a visit that is made");
        let id = self.visit_id(self.workload.stops[stop].need, self.trips[trip].lap);
        let legs = self.driven(self.driver(trip)).legs;
        let (there, on) = (legs.time(from, stop), legs.time(stop, to));
        *self.visits.edit(id) = Visit { before, after, trip: Some(trip), stop, to, leg: on };
        let previous = self.visits.edit(before);
        (previous.after, previous.to, previous.leg) = (id, stop, there);
        self.visits.edit(after).before = id;
        self.account(trip, [from, stop, to], 1, there + on - direct);
        if self.shape.has_clocks() {
            self.clock_visit(id, self.trips[trip].lap);
        }
        id
    }

    /// Removes a visit that is made, and leaves its trip open.
    pub(super) fn unlink(&mut self, id: VisitId) {
        let Visit { before, after, trip, stop, to, leg } = self.visits[id];
        let (trip, from) = (trip.expect("a visit that is made has a trip"), self.visits[before].stop);
        let direct = self.driven(self.driver(trip)).legs.time(from, to);
        self.visits.edit(id).trip = None;
        let previous = self.visits.edit(before);
        let saved = previous.leg + leg - direct;
        (previous.after, previous.to, previous.leg) = (after, to, direct);
        self.visits.edit(after).before = before;
        self.account(trip, [from, stop, to], -1, Ticks::ZERO - saved);
        if self.shape.has_clocks() {
            self.clock_visit(id, self.trips[trip].lap);
        }
    }

    /// Removes its visits, and any trip that this leaves empty.
    pub fn remove_task(&mut self, task: TaskId) {
        for visit in self.slots_of(task) {
            if let Some(trip) = self.visits[visit].trip {
                self.unlink(visit);
                if self.trips[trip].visits == 0 {
                    self.close_trip(trip);
                }
            }
        }
    }

    /// Gives a trip its own stops in another order.
    pub fn reorder(&mut self, trip: TripId, stops: &[StopId]) {
        let (lap, ring, [_, end]) = (self.trips[trip].lap, self.depot_visit(trip), self.ends(trip));
        let mut last = ring;
        for &to in stops.iter().chain([&end]) {
            let next = if to == end { ring } else { self.visit_id(self.workload.stops[to].need, lap) };
            if self.visits[last].after != next {
                self.redirect(trip, last, to);
                self.visits.edit(last).after = next;
                self.visits.edit(next).before = last;
            }
            last = next;
        }
        if self.shape.has_clocks() {
            self.clock_trip(trip);
        }
        self.check_limit(self.driver(trip));
        self.count_work(stops.len() / 2);
    }

    /// Has the leg after a visit lead to another stop.
    pub(super) fn redirect(&mut self, trip: TripId, visit: VisitId, to: StopId) {
        let (id, Visit { stop: from, to: old, leg: old_leg, .. }) = (self.driver(trip), self.visits[visit]);
        if to == old {
            return;
        }
        let workload = self.driven(id);
        let row = self.visits.edit(visit);
        (row.to, row.leg) = (to, workload.legs.time(from, to));
        let (added, mut overload) = (row.leg - old_leg, Load::ZERO);
        if workload.counts_driven {
            let before = self.overload_of(&self.trips[trip]);
            self.trips.edit(trip).driven += workload.legs.length(from, to) - workload.legs.length(from, old);
            overload = self.overload_of(&self.trips[trip]) - before;
        }
        let vehicle = self.edit(id);
        vehicle.time += added;
        vehicle.u_turns += workload.u_turns(from, to) - workload.u_turns(from, old);
        vehicle.overload += overload;
    }

    /// Of all a trip's legs.
    pub fn weight(&self, trip: TripId) -> Ticks {
        let aversion = self.workload.rules.u_turn_aversion.0;
        let weight = |&Visit { stop, to, leg, .. }| leg + Ticks(aversion * self.workload.u_turns(stop, to));
        self.visits_of(trip).chain([self.depot_visit(trip)]).map(|visit| weight(&self.visits[visit])).sum()
    }

    #[inline]
    fn overload_of(&self, trip: &Trip) -> Load {
        self.overload(trip.used(), trip.capacity)
    }

    /// Books a stop between two others in (+1) or out (-1), with the change in deadhead.
    #[inline]
    fn account(&mut self, trip: TripId, [from, stop, to]: [StopId; 3], sign: i32, deadhead: Ticks) {
        let (id, signed) = (self.driver(trip), |amount: i64| amount * i64::from(sign));
        let (workload, kind) = (self.driven(id), self.kind(id));
        let u_turns = workload.u_turns(from, stop) + workload.u_turns(stop, to) - workload.u_turns(from, to);
        let (about, mut added) = (&workload.stops[stop], deadhead + Ticks(signed(workload.time(stop).0)));
        let overload_before = self.overload_of(&self.trips[trip]);
        let row = self.trips.edit(trip);
        row.visits = row.visits.wrapping_add_signed(sign);
        if let Some(material) = about.material {
            row.spreading = row.spreading.wrapping_add_signed(sign);
            row.load += Load(signed(about.load(kind).0));
            if row.material.is_none() || row.spreading == 0 {
                row.material = (sign > 0).then_some(material);
                row.capacity = if sign > 0 { kind.capacities[material] } else { Capacity::default() };
                added += Ticks(signed(workload.reload(about.material).0));
            }
        }
        if workload.counts_driven {
            row.driven += Load(signed(workload.added_length(from, stop, None, to).0));
        }
        let overload = self.overload_of(&self.trips[trip]) - overload_before;

        self.borders.account(about.task, id, sign);
        self.shape.account(about.task, id, about.loads[0], sign);
        let home = self.home(about.task);
        let vehicle = self.edit(id);
        vehicle.time += added;
        vehicle.u_turns += signed(u_turns);
        vehicle.overload += overload;
        *if home.is_some() && home == vehicle.old { &mut vehicle.kept } else { &mut vehicle.adopted } +=
            Load(signed(about.loads[0].0));

        let tally = self.tallies.edit(self.tally_id(id, workload.tasks[about.task].duty.priority));
        *tally = tally.wrapping_add_signed(sign);
        if *tally <= 1 && !self.vehicles[id].is_timed {
            let present = workload.rules.waits.ids().filter(|&priority| self.tallies[self.tally_id(id, priority)] > 0);
            let limits = present.map(|priority| workload.rules.single_pass_limit(priority));
            self.vehicles[id].limit = limits.fold(kind.shift, Ticks::min);
        }
        self.check_limit(id);
        self.count_work(4);
    }

    fn tally_id(&self, vehicle: VehicleId, priority: PriorityId) -> TallyId {
        TallyId::new(vehicle.index() * self.workload.rules.waits.len() + priority.index())
    }

    #[inline]
    pub(super) fn check_limit(&mut self, id: VehicleId) {
        let vehicle = &mut self.vehicles[id];
        if !vehicle.is_timed {
            vehicle.lateness = vehicle.time.over(vehicle.limit);
        } else {
            self.timing.forget(id);
        }
    }

    #[inline]
    pub(super) fn edit(&mut self, id: VehicleId) -> &mut Vehicle {
        if !self.touched.iter().rev().any(|&(touched, _)| touched == id) {
            self.touched.push((id, self.vehicles[id]));
        }
        &mut self.vehicles[id]
    }

    /// Brings a vehicle's timing and lateness up to date, in time linear in its visits.
    #[inline]
    pub fn time_laps(&mut self, vehicle: VehicleId) {
        if self.vehicles[vehicle].is_timed && !self.timing.is_current(vehicle) {
            let mut timing = std::mem::take(&mut self.timing);
            let (slack, pattern) = (timing.update(self, vehicle), self.pattern(vehicle));
            let row = &mut self.vehicles[vehicle];
            row.lateness = Ticks::ZERO.over(slack);
            if pattern.repeats() {
                let usable = slack.clamp(Ticks::ZERO - row.limit, row.limit).0 * i64::from(pattern.laps);
                row.unevenness = row.limit.over(row.time + Ticks(usable));
            }
            self.timing = timing;
        }
    }

    /// Brings the lateness of every edited vehicle up to date.
    pub fn settle(&mut self) {
        for index in 0..self.touched.len() {
            self.time_laps(self.touched[index].0);
        }
    }

    pub fn commit(&mut self) {
        self.settle();
        self.touched.clear();
        self.visits.commit();
        self.trips.commit();
        self.tallies.commit();
        self.borders.commit();
        self.shape.commit();
        self.census.commit();
    }

    pub fn roll_back(&mut self) {
        for (id, vehicle) in self.touched.drain(..) {
            self.vehicles[id] = vehicle;
            self.timing.forget(id);
        }
        self.visits.roll_back();
        self.trips.roll_back();
        self.tallies.roll_back();
        self.borders.roll_back();
        self.shape.roll_back();
        self.census.roll_back();
    }
}
