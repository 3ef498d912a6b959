//! Takes something from one vehicle after another, for as long as the fleet can be made legal again: its laps, which
//! lengthen its cycle, or its truck, for a cheaper one.

use rand::RngExt;

use super::minimise_fleet::legalise;
use super::{Incumbent, parts};
use crate::model::ids::KindId;
use crate::solver::problem::Station;
use crate::solver::route::Route;
use crate::solver::search::annealer::{Annealer, Found};
use crate::solver::search::budget::{Allowance, Meter};
use crate::solver::search::cost::ANY_COST;
use crate::solver::search::moves::{ChangeKind, ChangePattern};
use crate::solver::search::state::{State, VehicleId};
use crate::solver::search::tuning::TUNING;
use crate::solver::workload::Workload;

#[derive(Clone, Copy)]
pub enum Economy {
    DropLaps,
    CheaperTruck,
}

impl Economy {
    pub fn applies_to(self, workload: &Workload, route: &Route) -> bool {
        match self {
            Self::DropLaps => route.pattern(workload).repeats(),
            Self::CheaperTruck => workload.problem.kinds[route.station.kind].price > workload.least_price,
        }
    }

    pub fn is_possible(self, incumbent: &Incumbent) -> bool {
        incumbent.each_route().any(|(id, route)| self.applies_to(&incumbent.workloads()[id], route))
    }

    /// Begins a move.
    fn begin(self, state: &mut State) -> Option<()> {
        match self {
            Self::DropLaps => take_laps_from_one(state),
            Self::CheaperTruck => give_one_a_cheaper_truck(state),
        }
    }
}

pub fn economise(incumbent: &mut Incumbent, economy: Economy, allowance: Allowance) {
    let workloads = incumbent.workloads();
    let (parts, others): (Vec<_>, Vec<_>) = parts::deal(incumbent, TUNING.shrinking_part)
        .into_iter()
        .partition(|part| part.routes().iter().any(|route| economy.applies_to(&workloads[part.workload], route)));
    for part in others {
        incumbent.add(part.workload, part.routes().to_vec());
    }
    let results =
        parts::search(incumbent, &parts, allowance, |_, annealer, allowance| in_part(annealer, economy, allowance));
    for (part, found) in parts.iter().zip(results) {
        let time = |routes: &[Route]| routes.iter().map(|route| route.time(&workloads[part.workload]).0).sum::<i64>();
        let best = found.into_iter().min_by_key(|found| (found.rank, time(&found.routes)));
        incumbent.add(part.workload, best.into_iter().flat_map(|found| found.routes));
    }
}

fn in_part(annealer: &mut Annealer, economy: Economy, allowance: Allowance) -> Found {
    annealer.state_mut().terms_mut().allows_laps = false;
    let (meter, workload) = (Meter::start(allowance, annealer.work()), annealer.state().workload());
    let (mut best, mut length) = (annealer.found(), 0.01f64);
    while best.routes.iter().any(|route| economy.applies_to(workload, route)) {
        let left = 1.0 - meter.progress(annealer.work());
        if left <= 0.0 {
            break;
        }
        let is_begun = match economy.begin(annealer.state_mut()) {
            Some(()) => annealer.finish(ANY_COST),
            None => annealer.state_mut().conclude(false),
        };
        let price = annealer.state().schedule().census().rank().price;
        annealer.state_mut().terms_mut().most_price = price;
        if let Some(found) =
            is_begun.then(|| legalise(annealer, TUNING.squeeze, 0.33, allowance.times(length.min(left)))).flatten()
        {
            best = found;
        } else {
            annealer.state_mut().replace_routes(&best.routes);
            annealer.state().schedule().count_work(1000);
            length *= if is_begun { 1.5 } else { 1.0 };
        }
    }
    best
}

/// From a vehicle that has little work besides what it repeats.
fn take_laps_from_one(state: &mut State) -> Option<()> {
    let workload = state.workload();
    let mut ranked = Vec::new();
    for id in state.schedule().vehicles().ids() {
        if !state.schedule().vehicle(id).is_idle() && state.schedule().pattern(id).repeats() {
            let (route, pattern) = (state.schedule().route(id), state.schedule().pattern(id));
            let tasks = route.tasks(workload).into_iter().map(|task| &workload.tasks[task]);
            let others = tasks.filter(|task| pattern.passes[task.duty.priority] < pattern.laps);
            let other_work: f64 = others.map(|task| task.time.float()).sum();
            ranked.push((id, (other_work + workload.grain) * state.rng().random_range(1.0..3.0)));
        }
    }
    let &(victim, _) = ranked.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let (shifts, kind) = (state.schedule().pattern(victim).shifts, state.schedule().vehicle(victim).station.kind);
    let mut patterns = workload.kinds[kind].patterns.entries();
    let (plain, _) = patterns.find(|(_, pattern)| pattern.shifts == shifts && !pattern.repeats())?;
    ChangePattern::apply(state, victim, plain)
}

/// Of the vehicles and cheaper kinds with room, the pair that would be the least overworked.
fn give_one_a_cheaper_truck(state: &mut State) -> Option<()> {
    let (workload, schedule) = (state.workload(), state.schedule());
    let mut pairs: Vec<(VehicleId, KindId)> = Vec::new();
    for (id, vehicle) in schedule.working() {
        let is_cheaper = |&&kind: &&KindId| workload.problem.kinds[kind].price < schedule.kind(id).price;
        let has_room = |&&kind: &&KindId| schedule.census().room(Station { kind, ..vehicle.station }) >= 0;
        pairs.extend(workload.own_kinds.iter().filter(is_cheaper).filter(has_room).map(|&kind| (id, kind)));
    }
    let mut ranked = Vec::new();
    for (id, kind) in pairs {
        let is_whole = ChangeKind::apply(state, id, kind).is_some() && state.removed().len() <= 2;
        state.schedule_mut().settle();
        let (usage, overflow) = (state.schedule().vehicle(id).usage(), state.rank().overflow);
        state.conclude(false);
        if is_whole && overflow <= state.rank().overflow {
            ranked.push((id, kind, usage + 0.1 * state.rng().random::<f64>()));
        }
    }
    let &(id, kind, _) = ranked.iter().min_by(|a, b| a.2.total_cmp(&b.2))?;
    ChangeKind::apply(state, id, kind)
}
