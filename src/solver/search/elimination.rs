//! Route elimination: one vehicle's tasks go to the others, whatever limits that breaks. And the step back.

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::annealer::{Annealer, Annealing};
use super::budget::{Allowance, Meter};
use super::cost::ANY_COST;
use super::objective::Feasible;
use super::state::{State, VehicleId};
use crate::solver::quantities::Price;
use crate::solver::route::Route;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{StopId, TaskId};

/// Where the attempts at a cheaper fleet stand.
#[derive(Clone)]
pub struct Attempt {
    /// With a vehicle fewer than the incumbent, and not yet feasible.
    pub pending: Option<Vec<Route>>,
    /// At the fleet that was last tried for. Well above 1, that fleet is out of reach.
    pub utilisation: f64,
    /// Of the next annealing, as a share of the allowance.
    length: f64,
    /// The most vehicles that the next step may take out at once.
    boldness: f64,
}

impl Default for Attempt {
    fn default() -> Self {
        Self { pending: None, utilisation: f64::INFINITY, length: 0.003, boldness: f64::INFINITY }
    }
}

impl Attempt {
    /// Eliminates and anneals until feasible, again and again. An easy step takes a short annealing, and a hard one gets
    /// ever longer ones. Returns the last feasible solution.
    pub fn go_on(&mut self, annealer: &mut Annealer, annealing: Annealing, allowance: Allowance) -> Option<Feasible> {
        const GROWTH: f64 = 3.0;
        let meter = Meter::start(allowance, annealer.work());
        let mut best = annealer.state.feasible();
        while let left @ 0.01.. = 1.0 - meter.progress(annealer.work()) {
            let (fleet, price) = (annealer.state.schedule().fleet(), annealer.state.price());
            if annealer.state.is_feasible() && !eliminate_routes(annealer, self.boldness) {
                let eased = annealer.anneal(Annealing { until_feasible: false, ..annealing }, allowance.times(left))?;
                annealer.state.replace_routes(&eased.routes);
                return Some(eased);
            }
            let taken_out = fleet.saturating_sub(annealer.state.schedule().fleet());
            let length = if left < 2.0 * self.length { left } else { self.length };
            let found = annealer.anneal(annealing, allowance.times(length));
            self.utilisation = utilisation(&annealer.state);
            if let Some(found) = found {
                annealer.state.replace_routes(&found.routes);
                (best, self.length, self.boldness) = (Some(found), 0.5 * length, 1.3 * self.boldness);
            } else if let Some(best) = best.as_ref().filter(|_| taken_out > 1) {
                annealer.state.replace_routes(&best.routes);
                annealer.state.terms_mut().most_price = price;
                (self.length, self.boldness) = (1.5 * length, taken_out as f64 / GROWTH);
            } else {
                (self.length, self.boldness) = ((GROWTH * self.length).min(1.0), 1.0);
            }
        }
        best
    }
}

/// The mean share of their time that the vehicles use.
fn utilisation(state: &State) -> f64 {
    let schedule = state.schedule();
    schedule.working().map(|(_, vehicle)| vehicle.usage()).sum::<f64>() / schedule.fleet().max(1) as f64
}

/// One or, in a fleet with much slack, several.
fn eliminate_routes(annealer: &mut Annealer, boldness: f64) -> bool {
    const FULL: f64 = 0.93;
    let state = &mut annealer.state;
    let spare = state.schedule().fleet() as f64 * (FULL - utilisation(state)).max(0.0);
    let count = (0.4 * spare).min(boldness).max(1.0) as usize;
    (0..count).take_while(|_| eliminate_a_route(annealer)).count() > 0
}

fn eliminate_a_route(annealer: &mut Annealer) -> bool {
    const MOST_TRIED: usize = 8;
    let price = annealer.state.price();
    lightest_first(&mut annealer.state).into_iter().take(MOST_TRIED).any(|vehicle| {
        let state = &mut annealer.state;
        // Nothing may take its place at once. Afterwards, what it cost may go on better trucks for the others.
        state.terms_mut().most_price = Price(price.0 - state.schedule().kind(vehicle).price.0);
        state.disband(vehicle);
        let is_out = annealer.finish(ANY_COST);
        annealer.state.terms_mut().most_price = if is_out { price.just_below() } else { price };
        is_out
    })
}

/// None if the others could not even treat the roads in the time that they have.
fn lightest_first(state: &mut State) -> Vec<VehicleId> {
    let (workload, rules) = (state.workload(), &state.workload().rules);
    let cycle = rules.longest_cycle().float();
    let share = |&task: &TaskId| {
        let (is_assigned, task) = (!state.unassigned().contains(task), &workload.tasks[task]);
        let waits = rules.waits[task.duty.priority].iter().filter(|_| rules.repeats);
        f64::from(is_assigned) * task.time.float() / waits.max().map_or(cycle, |longest| longest.float().min(cycle))
    };
    if state.tasks().iter().map(share).sum::<f64>() > state.schedule().fleet() as f64 - 1.0 {
        return Vec::new();
    }
    let mut ranked: Vec<_> = state.schedule().working().map(|(id, vehicle)| (id, vehicle.usage())).collect();
    for (_, usage) in &mut ranked {
        *usage += 0.15 * state.rng().random::<f64>();
    }
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    ranked.into_iter().map(|(id, _)| id).collect()
}

/// Gives the later half of the latest vehicle's tasks to a new one, like it if there is room. Returns whether that was possible.
pub fn split_latest_route(annealer: &mut Annealer) -> bool {
    let state = &mut annealer.state;
    let Some((latest, _)) = state.schedule().working().max_by_key(|(_, vehicle)| vehicle.lateness) else {
        return false;
    };
    let (route, workload) = (state.schedule().route(latest), state.workload());
    let earlier: FxHashSet<_> =
        route.stops().take(route.stop_count() / 2).map(|stop| workload.stops[stop].task).collect();
    let is_later = |stop: &StopId| !earlier.contains(&workload.stops[*stop].task);
    let (later, schedule) = (Vec::from_iter(route.stops().filter(is_later)), state.schedule_mut());
    let others = later.iter().take(1).flat_map(|&stop| workload.round_trips(workload.stops[stop].task));
    let mut stations = [route.station].into_iter().chain(others.map(|trip| trip.station));
    let Some(station) = stations.find(|&station| schedule.census().room(station) > 0) else { return false };
    for &stop in &later {
        schedule.remove_task(workload.stops[stop].task);
    }
    let new = schedule.idle_vehicle(None);
    schedule.station(new, station, PatternId::PLAIN);
    for trip in &route.trips {
        schedule.add_trip(new, 0, &Vec::from_iter(trip.stops.iter().copied().filter(is_later)));
    }
    match state.remove_broken(&later) {
        Some(()) if !later.is_empty() => annealer.finish(ANY_COST),
        _ => state.conclude(false),
    }
}
