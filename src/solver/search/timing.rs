//! When a vehicle with laps makes each visit, and how much more it could do after it without anything being late.

use super::schedule::{Schedule, VehicleId, VisitId};
use crate::ids::{Id, IdVec};
use crate::solver::quantities::Ticks;
use crate::solver::rhythm::{MAX_LAPS, RhythmId};

#[derive(Default)]
pub struct Timing {
    /// When each visit begins, from the start of the cycle.
    pub clock: IdVec<VisitId, Ticks>,
    /// The least slack of any shift or wait that spans the leg after each visit. Negative where one is overrun.
    pub slack: IdVec<VisitId, Ticks>,
    pub laps: IdVec<VehicleId, Laps>,
    /// The cycle in order: each visit, its lap, and the slack of the wait that it begins.
    order: Vec<(VisitId, usize, Ticks)>,
}

#[derive(Clone, Copy, Default)]
pub struct Laps {
    is_current: bool,
    /// The clock at the end of each lap, and the slack there.
    pub ends: [(Ticks, Ticks); MAX_LAPS],
    /// The least slack of the limits that span the whole cycle.
    pub cycle_slack: Ticks,
}

impl Timing {
    #[inline]
    pub fn forget(&mut self, vehicle: VehicleId) {
        if let Some(laps) = self.laps.get_mut(vehicle.index()) {
            laps.is_current = false;
        }
    }
}

impl Schedule<'_> {
    /// Brings a vehicle's timing and lateness up to date, in time linear in its visits.
    #[inline]
    pub fn time_laps(&mut self, vehicle: VehicleId) {
        let is_current = || self.timing.laps.get(vehicle.index()).is_some_and(|laps| laps.is_current);
        if self.vehicles[vehicle].rhythm != RhythmId::PLAIN && !is_current() {
            let mut timing = std::mem::take(&mut self.timing);
            timing.clock.extend_to(self.visits.len(), Ticks::ZERO);
            timing.slack.extend_to(self.visits.len(), Ticks::ZERO);
            timing.laps.extend_to(self.vehicles.len(), Laps::default());
            self.run_clock(vehicle, &mut timing);
            self.vehicles[vehicle].lateness = self.find_slack(vehicle, &mut timing);
            self.work += timing.order.len() as u64;
            self.timing = timing;
        }
    }

    fn run_clock(&self, vehicle: VehicleId, timing: &mut Timing) {
        let (mut now, ends) = (Ticks::ZERO, &mut timing.laps[vehicle].ends);
        timing.order.clear();
        ends.fill((Ticks::ZERO, Ticks::UNLIMITED));
        for trip in self.trips_of(vehicle) {
            let (lap, depot) = (self.trips[trip].lap as usize, self.depot_visit(trip));
            timing.order.push((depot, lap, Ticks::UNLIMITED));
            timing.clock[depot] = now;
            now += self.workload.method.reload + self.visits[depot].leg;
            for visit in self.visits_of(trip) {
                timing.order.push((visit, lap, Ticks::UNLIMITED));
                timing.clock[visit] = now;
                now += self.workload.stops[self.visits[visit].stop].time + self.visits[visit].leg;
            }
            ends[lap..].iter_mut().for_each(|end| end.0 = now);
        }
    }

    /// A wait runs over the rest of the lap in which it begins, any laps between, and the start of the one that ends it.
    fn find_slack(&self, vehicle: VehicleId, timing: &mut Timing) -> Ticks {
        let (workload, rhythm, cycle) = (self.workload, self.rhythm(vehicle), self.vehicles[vehicle].time);
        let (laps, Laps { ends, .. }) = (rhythm.laps as usize, timing.laps[vehicle]);
        let per_shift = laps / rhythm.shifts as usize;
        let mut throughout = [Ticks::UNLIMITED; MAX_LAPS];
        for (lap, slack) in throughout[..laps].iter_mut().enumerate() {
            let first = lap - lap % per_shift;
            let began = first.checked_sub(1).map_or(Ticks::ZERO, |before| ends[before].0);
            *slack = workload.rules.shift - (ends[first + per_shift - 1].0 - began);
        }
        let mut cycle_slack = if rhythm.shifts == 1 { throughout[0] } else { Ticks::UNLIMITED };

        // Until the sweeps below, `slack` holds that of the wait which each visit ends.
        timing.order.iter().for_each(|&(visit, ..)| timing.slack[visit] = Ticks::UNLIMITED);
        for (visit, lap, begun) in timing.order.iter_mut().filter(|entry| !self.is_depot(entry.0)) {
            let stop = &workload.stops[self.visits[*visit].stop];
            let is_made = |other: usize| {
                let trip = self.visits[self.visit_id(stop.need, other as u32)].trip;
                trip.is_some_and(|trip| self.trips[trip].vehicle == Some(vehicle))
            };
            let wait =
                workload.rules.wait(workload.tasks[stop.task].priority, (0..*lap).filter(|&l| is_made(l)).count());
            let Some(next_lap) = (*lap + 1..laps).chain(0..*lap).find(|&other| is_made(other)) else {
                cycle_slack = cycle_slack.min(wait - cycle);
                continue;
            };
            let next = self.visit_id(stop.need, next_lap as u32);
            // Treated the other way round, a road's far end waits up to one treatment longer.
            let turned = if self.visits[next].stop == self.visits[*visit].stop { Ticks::ZERO } else { stop.time };
            let wrapped = if next_lap < *lap { cycle } else { Ticks::ZERO };
            *begun = wait - (timing.clock[next] + wrapped + turned - timing.clock[*visit]);
            timing.slack[next] = *begun;
            for between in (*lap + 1..laps).chain(0..*lap).take_while(|&other| other != next_lap) {
                throughout[between] = throughout[between].min(*begun);
            }
        }

        let mut least = Ticks::UNLIMITED;
        let summary = &mut timing.laps[vehicle];
        (0..laps).for_each(|lap| summary.ends[lap].1 = throughout[lap].min(cycle_slack));
        for entries in timing.order.chunk_by(|a, b| a.1 == b.1) {
            let end = &mut summary.ends[entries[0].1].1;
            let mut ahead = Ticks::UNLIMITED;
            for &(visit, ..) in entries.iter().rev() {
                ahead = ahead.min(std::mem::replace(&mut timing.slack[visit], ahead));
            }
            for &(visit, _, begun) in entries {
                *end = begun.min(*end);
                timing.slack[visit] = timing.slack[visit].min(*end);
            }
            least = least.min(*end);
        }
        (summary.cycle_slack, summary.is_current) = (cycle_slack, true);
        Ticks::ZERO.over(least)
    }
}
