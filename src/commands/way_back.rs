//! The way back to the approved plan, wherever the change that displaced its routes has gone.

use std::time::Instant;

use super::stages::{Inputs, Layout};
use crate::formulation::{Formulation, input_digests};
use crate::input::published::Published;
use crate::model::{Diagnostic, Plan, Reason, Record};
use crate::output::changes::{Group, differing, road_changes};
use crate::solver::{Progress, Request};

pub enum WayBack {
    /// The inputs are those that the approved plan was made from, in all that matters.
    Whole,
    /// The live plan, with the approved routes of the vehicles that tonight's change concerns.
    Part { start: Record, vehicles_left: usize },
}

impl WayBack {
    /// `None` if nothing that bears on a displaced route has changed since the live plan.
    pub fn find(inputs: &Inputs, layout: &Layout, approved: &Published, live: &Published) -> Option<Self> {
        let groups = Group::all(&approved.record, &live.record);
        if groups.is_empty() {
            return None;
        }
        let [rules, quotas] = input_digests(&inputs.config, &inputs.map);
        let has_digest = |plan: &Published, index, digest| plan.record.rules_hash.split('-').nth(index) == Some(digest);
        let has_same_rules = |plan: &Published| has_digest(plan, 0, &*rules) && has_digest(plan, 1, &*quotas);
        let has_same_files = |plan: &Published| plan.provenance.inputs == inputs.files;
        let changes_since = |plan: &Published| Some(road_changes(plan.roads.as_ref()?, layout.road_states(inputs)));
        let tonight = changes_since(live).unwrap_or_default();
        if tonight.is_empty() && has_same_rules(live) && (has_same_files(live) || !has_same_files(approved)) {
            return None;
        }
        let is_locked =
            |group: &Group| inputs.config.nightly.locked.iter().any(|name| group.vehicles.contains_key(name.as_str()));
        let has_same_roads = || changes_since(approved).map_or(has_same_files(approved), |changes| changes.is_empty());
        if has_same_rules(approved) && !groups.iter().any(is_locked) && has_same_roads() {
            return Some(Self::Whole);
        }
        let is_concerned = |group: &Group| {
            !has_digest(live, 0, &*rules)
                || !has_digest(live, 1, &*quotas) && group.has_other_vehicles()
                || group.is_touched_by(&tonight)
        };
        let (returning, staying): (Vec<_>, Vec<_>) =
            groups.iter().partition(|group| !is_locked(group) && is_concerned(group));
        let mut start = if staying.is_empty() { &approved.record } else { &live.record }.clone();
        for (name, [was, _]) in returning.iter().flat_map(|group| &group.vehicles).filter(|_| !staying.is_empty()) {
            start.vehicles.retain(|vehicle| vehicle.name != *name);
            start.vehicles.extend(was.cloned());
        }
        start.vehicles.sort_by(|a, b| a.name.cmp(&b.name));
        let vehicles_left = staying.iter().map(|group| group.vehicles.len()).sum();
        (!returning.is_empty()).then_some(Self::Part { start, vehicles_left })
    }
}

/// Plans both from the live plan and from a start nearer to the approved one.
pub struct Race<'a> {
    pub inputs: &'a Inputs,
    pub layout: &'a Layout,
    pub approved: &'a Record,
    pub request: &'a Request<'a>,
}

impl Race<'_> {
    /// The way back wins if it serves as much and displaces fewer drivers. It may need a truck more only where every
    /// route that was to come back has, since the planner has approved those.
    pub fn run(
        &self,
        live: Formulation,
        start: &Record,
        vehicles_left: usize,
        progress: &dyn Fn(Progress),
    ) -> (Plan, Vec<Diagnostic>) {
        let (Inputs { config, map, .. }, layout) = (self.inputs, self.layout);
        let halfway =
            self.request.deadline.map(|end| Instant::now() + end.saturating_duration_since(Instant::now()) / 2);
        let back =
            layout.formulate(config, map, Some(start)).solve(&Request { deadline: halfway, ..*self.request }, progress);
        let displaced = |plan: &Plan| differing(self.approved, &Record::of(config, map, &layout.network, plan)).len();
        let displaced_by_back = displaced(&back.0);
        let has_returned = displaced_by_back <= vehicles_left;
        if has_returned && back.0.unserved.iter().all(|road| road.reason != Reason::FleetUsedUp) {
            return back;
        }
        let onward = live.solve(self.request, progress);
        let unserved = |plan: &Plan| layout.unserved_by_priority(config, &plan.unserved);
        let cost = |plan: &Plan| plan.vehicles.iter().map(|vehicle| map.fleet.trucks[vehicle.truck].cost).sum::<f64>();
        let price = |plan: &Plan| (unserved(plan), plan.wait_factor, cost(plan));
        let is_as_good =
            if has_returned { unserved(&back.0) <= unserved(&onward.0) } else { price(&back.0) <= price(&onward.0) };
        if is_as_good && displaced_by_back < displaced(&onward.0) { back } else { onward }
    }
}
