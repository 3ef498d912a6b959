//! When a timed vehicle makes each visit, and how much more it could do after it without anything being late.

use super::Schedule;
use crate::model::ids::{Id, IdVec};
use crate::solver::quantities::Ticks;
use crate::solver::search::state::rows::{VehicleId, VisitId};
use crate::solver::workload::patterns::MAX_LAPS;

#[derive(Default)]
pub struct Timing {
    clock: IdVec<VisitId, Ticks>,
    slack: IdVec<VisitId, Ticks>,
    cycles: IdVec<VehicleId, CycleTiming>,
    /// The cycle in hand, in order.
    order: Vec<Entry>,
}

#[derive(Clone, Copy, Default)]
struct CycleTiming {
    is_current: bool,
    ends: [LapEnd; MAX_LAPS],
    slack: Ticks,
}

#[derive(Clone, Copy, Default)]
pub struct LapEnd {
    pub clock: Ticks,
    pub slack: Ticks,
}

struct Entry {
    visit: VisitId,
    lap: usize,
    /// Of the wait that the visit begins.
    slack: Ticks,
}

impl Timing {
    /// When a visit begins, or a trip leaves its depot, from the start of the cycle.
    #[inline]
    pub fn clock(&self, visit: VisitId) -> Ticks {
        self.clock[visit]
    }

    /// The least slack of any shift or wait that spans the leg after a visit. Negative where one is overrun.
    #[inline]
    pub fn slack(&self, visit: VisitId) -> Ticks {
        self.slack[visit]
    }

    #[inline]
    pub fn lap_end(&self, vehicle: VehicleId, lap: u32) -> LapEnd {
        self.cycles[vehicle].ends[lap as usize]
    }

    /// The least slack of the limits that span the whole cycle.
    pub fn cycle_slack(&self, vehicle: VehicleId) -> Ticks {
        self.cycles[vehicle].slack
    }

    #[inline]
    pub(super) fn is_current(&self, vehicle: VehicleId) -> bool {
        self.cycles.get(vehicle.index()).is_some_and(|cycle| cycle.is_current)
    }

    #[inline]
    pub(super) fn forget(&mut self, vehicle: VehicleId) {
        if let Some(cycle) = self.cycles.get_mut(vehicle.index()) {
            cycle.is_current = false;
        }
    }

    /// Times one vehicle afresh, and returns its least slack.
    pub(super) fn update(&mut self, schedule: &Schedule, vehicle: VehicleId) -> Ticks {
        self.clock.extend_to(schedule.visits().len(), Ticks::ZERO);
        self.slack.extend_to(schedule.visits().len(), Ticks::ZERO);
        self.cycles.extend_to(schedule.vehicles().len(), CycleTiming::default());
        self.run_clock(schedule, vehicle);
        self.measure_shifts(schedule, vehicle);
        let least = if schedule.workload().rules.repeats {
            self.measure_waits(schedule, vehicle);
            self.spread_slack(vehicle)
        } else {
            self.measure_deadlines(schedule, vehicle)
        };
        self.cycles[vehicle].is_current = true;
        schedule.count_work(self.order.len());
        least
    }

    fn run_clock(&mut self, schedule: &Schedule, vehicle: VehicleId) {
        let (workload, visits, ends) = (schedule.driven(vehicle), schedule.visits(), &mut self.cycles[vehicle].ends);
        let mut now = Ticks::ZERO;
        self.order.clear();
        ends.fill(LapEnd { clock: Ticks::ZERO, slack: Ticks::UNLIMITED });
        for trip in schedule.trips_of(vehicle) {
            let (lap, depot) = (schedule.trips()[trip].lap as usize, schedule.depot_visit(trip));
            self.order.push(Entry { visit: depot, lap, slack: Ticks::UNLIMITED });
            now += schedule.trips()[trip].approach + workload.reload(schedule.trips()[trip].material);
            self.clock[depot] = now;
            now += visits[depot].leg;
            for visit in schedule.visits_of(trip) {
                self.order.push(Entry { visit, lap, slack: Ticks::UNLIMITED });
                self.clock[visit] = now;
                now += workload.time(visits[visit].stop) + visits[visit].leg;
            }
            now += schedule.trips()[trip].homeward;
            for end in &mut ends[lap..] {
                end.clock = now;
            }
        }
    }

    /// Gives each lap the slack of its shift.
    fn measure_shifts(&mut self, schedule: &Schedule, vehicle: VehicleId) {
        let (pattern, cycle) = (schedule.pattern(vehicle), &mut self.cycles[vehicle]);
        let per_shift = pattern.laps_a_shift() as usize;
        for lap in 0..pattern.laps as usize {
            let first = lap - lap % per_shift;
            let began = first.checked_sub(1).map_or(Ticks::ZERO, |before| cycle.ends[before].clock);
            cycle.ends[lap].slack = schedule.kind(vehicle).shift - (cycle.ends[first + per_shift - 1].clock - began);
        }
        cycle.slack = if pattern.shifts == 1 { cycle.ends[0].slack } else { Ticks::UNLIMITED };
    }

    /// In one round a leg is spanned by its shift and by every later deadline. Returns the least slack of all.
    fn measure_deadlines(&mut self, schedule: &Schedule, vehicle: VehicleId) -> Ticks {
        let (workload, ends) = (schedule.driven(vehicle), &mut self.cycles[vehicle].ends);
        let (mut ahead, mut least, mut entries) =
            (Ticks::UNLIMITED, Ticks::UNLIMITED, self.order.iter().rev().peekable());
        for lap in (0..schedule.pattern(vehicle).laps as usize).rev() {
            let shift = ends[lap].slack;
            ends[lap].slack = shift.min(ahead);
            while let Some(&Entry { visit, .. }) = entries.next_if(|entry| entry.lap == lap) {
                self.slack[visit] = shift.min(ahead);
                if !schedule.is_depot(visit) {
                    let stop = schedule.visits()[visit].stop;
                    let deadline = workload.rules.wait(workload.task_of(stop).duty.priority, 0);
                    ahead = ahead.min(deadline - self.clock[visit] - workload.time(stop));
                }
            }
            least = least.min(shift);
        }
        least.min(ahead)
    }

    /// Gives each visit the slack of the wait that it ends, and each lap that of the limits that span all of it.
    fn measure_waits(&mut self, schedule: &Schedule, vehicle: VehicleId) {
        let (workload, visits) = (schedule.driven(vehicle), schedule.visits());
        let (cycle, laps) = (schedule.vehicle(vehicle).time, schedule.pattern(vehicle).laps as usize);
        let mut cycle_slack = self.cycles[vehicle].slack;
        let ends = &mut self.cycles[vehicle].ends;
        for entry in &self.order {
            self.slack[entry.visit] = Ticks::UNLIMITED;
        }
        for entry in self.order.iter_mut().filter(|entry| !schedule.is_depot(entry.visit)) {
            let (visit, lap) = (entry.visit, entry.lap);
            let stop = &workload.stops[visits[visit].stop];
            let is_made = |other: usize| {
                let trip = visits[schedule.visit_id(stop.need, other as u32)].trip;
                trip.is_some_and(|trip| schedule.trips()[trip].vehicle == Some(vehicle))
            };
            let earlier = (0..lap).filter(|&other| is_made(other)).count();
            let wait = workload.rules.wait(workload.tasks[stop.task].duty.priority, earlier);
            let Some(next_lap) = (lap + 1..laps).chain(0..lap).find(|&other| is_made(other)) else {
                cycle_slack = cycle_slack.min(wait - cycle);
                continue;
            };
            let next = schedule.visit_id(stop.need, next_lap as u32);
            // Treated the other way round, a road's far end waits up to one treatment longer.
            let is_turned = visits[next].stop != visits[visit].stop;
            let turned = if is_turned {
                workload.time(visits[visit].stop).max(workload.time(visits[next].stop))
            } else {
                Ticks::ZERO
            };
            let wrapped = if next_lap < lap { cycle } else { Ticks::ZERO };
            entry.slack = wait - (self.clock[next] + wrapped + turned - self.clock[visit]);
            self.slack[next] = entry.slack;
            for between in (lap + 1..laps).chain(0..lap).take_while(|&other| other != next_lap) {
                ends[between].slack = ends[between].slack.min(entry.slack);
            }
        }
        for end in &mut ends[..laps] {
            end.slack = end.slack.min(cycle_slack);
        }
        self.cycles[vehicle].slack = cycle_slack;
    }

    /// A wait also spans the rest of the lap in which it begins, and the start of the one that ends it.
    /// Returns the least slack of all.
    fn spread_slack(&mut self, vehicle: VehicleId) -> Ticks {
        let mut least = Ticks::UNLIMITED;
        for entries in self.order.chunk_by(|a, b| a.lap == b.lap) {
            let mut ahead = Ticks::UNLIMITED;
            for entry in entries.iter().rev() {
                ahead = ahead.min(std::mem::replace(&mut self.slack[entry.visit], ahead));
            }
            let behind = &mut self.cycles[vehicle].ends[entries[0].lap].slack;
            for entry in entries {
                *behind = entry.slack.min(*behind);
                self.slack[entry.visit] = self.slack[entry.visit].min(*behind);
            }
            least = least.min(*behind);
        }
        least
    }
}
