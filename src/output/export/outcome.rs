//! What the earlier stages hand over.

use super::drawing::Extent;
use super::text::road_title;
use crate::decomposition::TreeDecomposition;
use crate::input::config::Config;
use crate::model::ids::{MethodId, RoadId};
use crate::model::language::say;
use crate::model::units::{Seconds, Tonnes};
use crate::model::{Duty, Findings, Label, Plan, Provenance, RoadMap, Scores, Step, Vehicle};
use crate::network::{Network, PlanarGraph};
use crate::output::changes::{Approval, Changes};

/// A plan, with everything that it was made from.
#[derive(Clone, Copy)]
pub struct Outcome<'a> {
    pub config: &'a Config,
    pub map: &'a RoadMap,
    pub network: &'a Network,
    pub planar: &'a PlanarGraph,
    pub decomposition: &'a TreeDecomposition,
    pub plan: &'a Plan,
    /// The warnings of every stage.
    pub findings: &'a Findings,
    /// `None` where no plan was published before.
    pub changes: Option<&'a Changes>,
    /// `None` where this plan is the first, and so the approved one.
    pub approval: Option<&'a Approval>,
    /// The routes that are driven today, where they are known.
    pub today: Option<&'a Scores>,
    pub provenance: &'a Provenance,
}

/// The results of the stages before the solver.
#[derive(Clone, Copy)]
pub struct Stages<'a> {
    pub config: &'a Config,
    pub map: &'a RoadMap,
    pub network: &'a Network,
    pub planar: &'a PlanarGraph,
    pub decomposition: &'a TreeDecomposition,
}

impl<'a> Outcome<'a> {
    pub(super) fn stages(&self) -> Stages<'a> {
        let Self { config, map, network, planar, decomposition, .. } = *self;
        Stages { config, map, network, planar, decomposition }
    }
}

impl<'a> Stages<'a> {
    pub fn label(self, road: RoadId) -> &'a Label {
        &self.map.labels[self.network.roads[road].label]
    }

    /// What a list calls a road, even one with no number or name.
    pub fn title(self, road: RoadId) -> String {
        let Label { number, name, highway, .. } = self.label(road);
        road_title(number.as_deref(), name.as_deref())
            .unwrap_or_else(|| say!(self.config.speech, "road-of-class", class = highway))
    }

    /// Those that a vehicle treats by, in the config's language.
    pub fn methods_of(self, vehicle: &Vehicle) -> String {
        Vec::from_iter(vehicle.methods().into_iter().map(|method| self.method_title(method))).join(", ")
    }

    pub fn method_title(self, method: MethodId) -> String {
        self.config.speech.say(&self.config.methods[method].title())
    }

    pub fn priority_name(self, duty: Option<Duty>) -> Option<&'a str> {
        duty.map(|duty| self.config.priorities[duty.priority].name.as_str())
    }

    pub fn method_name(self, duty: Option<Duty>) -> Option<&'a str> {
        duty.map(|duty| self.config.methods[duty.method].name.as_str())
    }

    /// What a step spreads, where its method has a rate.
    pub fn material(self, step: &Step) -> Option<Tonnes> {
        let length = self.network.roads[step.arc.road()].length * f64::from(step.treats());
        self.config.methods[step.method].material(length, self.network.driving(step.arc).spread)
    }

    /// The longest of the waits that a road's priority allows.
    pub fn wait_limit(self, road: RoadId) -> Option<Seconds> {
        let waits = self.config.waits(self.network.roads[road].duty?.priority);
        waits.iter().map(|wait| wait.0).reduce(f64::max).map(Seconds)
    }

    /// Takes in the maintained roads and the depots.
    pub(super) fn extent(self) -> Extent {
        let roads = self.maintained().flat_map(|(road, _)| self.network.roads[road].line.iter().copied());
        Extent::around(roads.chain(self.map.depots.iter().map(|depot| depot.position)))
    }

    pub fn maintained(self) -> impl Iterator<Item = (RoadId, Duty)> + 'a {
        self.network.roads.entries().filter_map(|(id, road)| Some((id, road.duty?)))
    }
}
