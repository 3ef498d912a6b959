//! Route elimination: takes out one vehicle after another, for as long as the rest can be made legal again.

use rand::RngExt;
use rustc_hash::FxHashSet;

use super::Incumbent;
use super::parts::{self, Part};
use crate::solver::quantities::Price;
use crate::solver::route::Route;
use crate::solver::search::annealer::{Annealer, Cooling, Found, Ramp};
use crate::solver::search::budget::{Allowance, Budget, Meter};
use crate::solver::search::cost::{ANY_COST, Aim};
use crate::solver::search::state::{State, VehicleId};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{ByWorkload, StopId, TaskId, WorkloadId};

/// What one round has learnt of each workload, for the next.
pub struct Outlook(ByWorkload<Prospect>);

#[derive(Clone)]
struct Prospect {
    /// From `hopeless` to 1: how near it came to losing another vehicle.
    promise: f64,
    /// Its routes with one vehicle fewer, which are not yet legal. Only where it is all one part.
    pending: Option<Vec<Route>>,
}

impl Outlook {
    pub fn new(incumbent: &Incumbent) -> Self {
        Self(ByWorkload::filled(Prospect { promise: 1.0, pending: None }, incumbent.workloads().len()))
    }

    /// A workload that may now use laps has a new chance.
    pub fn allow_for_laps(&mut self, incumbent: &Incumbent) {
        for (prospect, workload) in self.0.iter_mut().zip(incumbent.workloads().iter()) {
            if workload.patterns().any(|pattern| pattern.repeats()) {
                prospect.promise = prospect.promise.max(TUNING.promise_of_laps);
            }
        }
    }

    pub fn pending_mut(&mut self, id: WorkloadId) -> impl Iterator<Item = &mut Route> {
        self.0[id].pending.iter_mut().flatten()
    }

    pub fn is_hopeless(&self) -> bool {
        self.0.iter().all(|prospect| prospect.promise <= TUNING.hopeless && prospect.pending.is_none())
    }
}

#[derive(Clone, Copy)]
pub struct Round {
    pub aim: Aim,
    /// See `legalise`.
    pub packing: Cooling,
    /// The share of the round that its first cooling gets. Later ones are longer.
    pub first_try: f64,
    /// No round follows straight on, so nothing may be left pending.
    pub is_last: bool,
}

impl Round {
    /// For a fleet that has not been shrunk yet, and may lose many vehicles.
    pub const ALONE: Self = Self { aim: Aim::FLEET_WITH_LAPS, packing: TUNING.press, first_try: 0.002, is_last: true };
}

struct Attempt {
    best: Found,
    pending: Option<Vec<Route>>,
    /// At the fleet that it failed to reach, the vehicles' mean use of their time. Well above 1 is hopeless.
    strain: f64,
}

/// Construction leaves many vehicles that go at the first try.
pub fn take_easy_vehicles(incumbent: &mut Incumbent, budget: &mut Budget) {
    let round = Round { aim: Aim::FLEET, ..Round::ALONE };
    minimise_fleet(incumbent, &mut Outlook::new(incumbent), round, budget.take(TUNING.shares.easy_vehicles));
}

pub fn minimise_fleet(incumbent: &mut Incumbent, outlook: &mut Outlook, round: Round, allowance: Allowance) {
    let mut parts = parts::deal(incumbent, TUNING.shrinking_part);
    for part in &mut parts {
        part.weight *= outlook.0[part.workload].promise;
    }
    let is_whole = |part: &Part| parts.iter().filter(|other| other.workload == part.workload).count() == 1;
    let results = parts::search(incumbent, &parts, allowance, |part, annealer, allowance| {
        let corner_nodes = annealer.state().workload().corners.mean_nodes();
        let terms = annealer.state_mut().terms_mut();
        round.aim.set(terms);
        terms.border_cost *= TUNING.comfort_while_shrinking / corner_nodes;
        terms.u_turn_cost *= TUNING.comfort_while_shrinking;
        let round = Round { is_last: round.is_last || !is_whole(part), ..round };
        let may_drift = !is_whole(part) && part.routes().iter().all(|route| route.old.is_none());
        let tolerance = if may_drift { TUNING.retreat_tolerance } else { 0.0 };
        shrink(annealer, outlook.0[part.workload].pending.as_deref(), round, tolerance, allowance)
    });
    outlook.0.fill(Prospect { promise: 0.0, pending: None });
    for (part, attempts) in parts.iter().zip(results) {
        let rank = |attempt: &Attempt| {
            (attempt.best.rank, if attempt.pending.is_some() { attempt.strain } else { attempt.best.cost })
        };
        let Some(attempt) =
            attempts.into_iter().min_by(|a, b| rank(a).0.cmp(&rank(b).0).then(rank(a).1.total_cmp(&rank(b).1)))
        else {
            continue;
        };
        let prospect = &mut outlook.0[part.workload];
        let promise = ((1.0 - attempt.strain) / TUNING.strain_scale).exp().clamp(TUNING.hopeless, 1.0);
        *prospect = Prospect { promise: promise.max(prospect.promise), pending: attempt.pending };
        incumbent.add(part.workload, attempt.best.routes);
    }
}

fn shrink(
    annealer: &mut Annealer,
    pending: Option<&[Route]>,
    round: Round,
    tolerance: f64,
    allowance: Allowance,
) -> Attempt {
    annealer.state_mut().terms_mut().most_price = annealer.state().schedule().census().rank().price;
    let (mut best, mut length) = (annealer.found(), round.first_try);
    if let Some(routes) = pending {
        annealer.state_mut().replace_routes(routes);
        annealer.state_mut().terms_mut().most_price = best.rank.price.just_below();
    }
    let meter = Meter::start(allowance, annealer.work());
    let reserve = if round.is_last { TUNING.retreat_share } else { 0.0 };
    let left = |annealer: &Annealer| 1.0 - reserve - meter.progress(annealer.work());
    let mut is_pending = pending.is_some();
    while left(annealer) > 0.02 {
        if !is_pending && !take_out_vehicles(annealer) {
            annealer.state_mut().terms_mut().most_price = best.rank.price;
            let eased =
                annealer.anneal(Cooling { until_legal: false, ..round.packing }, allowance.times(left(annealer)));
            return Attempt { best: eased.unwrap_or(best), pending: None, strain: f64::INFINITY };
        }
        // An easy vehicle goes in the first short cooling; a hard one gets ever longer ones.
        let share = if left(annealer) < TUNING.longer_try * length { left(annealer) } else { length };
        let found = legalise(annealer, round.packing, 1.0, allowance.times(share));
        length *= if found.is_some() { 0.7 } else { TUNING.longer_try };
        is_pending = found.is_none();
        best = found.filter(|found| found.rank < best.rank).unwrap_or(best);
    }
    let strain = strain(annealer.state());
    if !is_pending {
        return Attempt { best, pending: None, strain };
    }
    if !round.is_last {
        return Attempt { best, pending: Some(annealer.found().routes), strain };
    }
    // What the failed attempt learnt is kept: with the vehicle back, it takes little more than the excess.
    annealer.state_mut().terms_mut().most_price = best.rank.price;
    split_latest_vehicle(annealer);
    let will_do = |found: &Found| (found.rank, found.cost) < (best.rank, best.cost * (1.0 + tolerance));
    let found = legalise(annealer, round.packing, 0.25, allowance.times(reserve)).filter(will_do);
    Attempt { best: found.unwrap_or(best), pending: None, strain }
}

/// Short routes get `packing`. High penalties would freeze long ones, so for those a cooling with low ones comes first.
///
/// A `heat` below 1 keeps more of the routes as they are.
pub fn legalise(annealer: &mut Annealer, packing: Cooling, heat: f64, allowance: Allowance) -> Option<Found> {
    for penalties in annealer.state_mut().schedule_mut().penalties_mut().iter_mut() {
        penalties.relax();
    }
    if !annealer.state().has_long_routes() {
        return annealer.anneal(packing, allowance);
    }
    let fleet = annealer.state().schedule().fleet() as f64;
    let Cooling { temperature, offenders, .. } = TUNING.shorten;
    let shorten = Cooling {
        temperature: Ramp::new(temperature.start * heat, temperature.end),
        offenders: Ramp::new(offenders.start * fleet, offenders.end * fleet),
        ..TUNING.shorten
    };
    annealer.anneal(shorten, allowance.times(TUNING.shorten_share)).or_else(|| {
        // With more work than time, higher penalties would only undo what has been gained.
        let pace = if strain(annealer.state()) > 1.0 { 0.0 } else { TUNING.pack.pace };
        annealer.anneal(Cooling { pace, ..TUNING.pack }, allowance.times(1.0 - TUNING.shorten_share))
    })
}

/// Gives the later half of its tasks to a new vehicle, like it if there is room. Returns whether that was possible.
pub fn split_latest_vehicle(annealer: &mut Annealer) -> bool {
    let state = annealer.state_mut();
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
    let station = stations.find(|&station| schedule.census().room(station) > 0).unwrap_or(route.station);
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

fn strain(state: &State) -> f64 {
    let schedule = state.schedule();
    schedule.working().map(|(_, vehicle)| vehicle.usage()).sum::<f64>() / schedule.fleet().max(1) as f64
}

/// One or, in a large fleet with much slack, often several. Returns whether any could go.
fn take_out_vehicles(annealer: &mut Annealer) -> bool {
    let state = annealer.state_mut();
    let fleet = state.schedule().fleet();
    let spare = if fleet > TUNING.large_fleet { fleet as f64 * (TUNING.full_enough - strain(state)) } else { 0.0 };
    // The slack may be of no use, so fewer must often be tried too.
    let count = (1.0 + 0.6 * spare.max(0.0)).powf(state.rng().random::<f64>().sqrt()) as usize;
    (0..count).take_while(|_| take_out_a_vehicle(annealer)).count() > 0
}

/// Hands one vehicle's tasks to the others, whatever limits that breaks.
fn take_out_a_vehicle(annealer: &mut Annealer) -> bool {
    const MOST_VICTIMS_TRIED: usize = 8;
    let state = annealer.state_mut();
    let price = state.schedule().census().rank().price;
    victims(state).into_iter().take(MOST_VICTIMS_TRIED).any(|victim| {
        let state = annealer.state_mut();
        // Nothing may take its place at once. Afterwards, what it cost may go on better trucks for the others.
        state.terms_mut().most_price = Price(price.0 - state.schedule().kind(victim).price.0);
        state.disband(victim);
        let is_out = annealer.finish(ANY_COST);
        annealer.state_mut().terms_mut().most_price = price.just_below();
        is_out
    })
}

/// The lightly used vehicles first. None if the others could not even treat the roads in the time that they have.
fn victims(state: &mut State) -> Vec<VehicleId> {
    let (workload, rules) = (state.workload(), &state.workload().rules);
    let cycle = rules.shift.float() * f64::from(rules.shifts_per_cycle);
    let share = |&task: &TaskId| {
        let task = &workload.tasks[task];
        let waits = rules.waits[task.duty.priority].iter().filter(|_| rules.repeats);
        task.time.float() / waits.max().map_or(cycle, |longest| longest.float().min(cycle))
    };
    if state.tasks().iter().map(share).sum::<f64>() > state.schedule().fleet() as f64 - 1.0 {
        return Vec::new();
    }
    let mut ranked = Vec::new();
    for id in state.schedule().vehicles().ids() {
        let vehicle = *state.schedule().vehicle(id);
        if !vehicle.is_idle() {
            let overflows = state.schedule().census().room(vehicle.station) < 0;
            ranked.push((id, vehicle.usage() + state.rng().random::<f64>() * 0.15 - f64::from(overflows)));
        }
    }
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    ranked.into_iter().map(|(id, _)| id).collect()
}
