//! What the planner should know about a finished plan.

use std::collections::BTreeMap;

use super::{Formulation, trace};
use crate::model::ids::{Id, MethodId, TruckId};
use crate::model::units::Metres;
use crate::model::{Diagnostic, Passage, Plan, Reason, RecordedVehicle, SourceLine, Unserved, WarningKind};
use crate::solver::previous::OldVehicle;

impl Formulation<'_> {
    /// For each row whose roads the fleet has no truck for.
    pub fn fleet_warnings(&self) -> Vec<Diagnostic> {
        self.truck_warnings(&self.unserved, "is too large, too slow or too far away")
    }

    /// `hindrance` is said of a tied truck that is available and has the method.
    pub(super) fn truck_warnings<'u>(
        &self,
        roads: impl IntoIterator<Item = &'u Unserved>,
        hindrance: &str,
    ) -> Vec<Diagnostic> {
        let mut lengths = BTreeMap::<_, Metres>::new();
        for unserved in roads {
            let road = &self.network.roads[unserved.road];
            let (Some(duty), label) = (road.duty, &self.map.labels[road.label]) else { continue };
            let (line, truck) = match unserved.reason {
                Reason::NoVehicle => (&label.method_line, None),
                Reason::TiedVehicle => (&label.vehicle_line, duty.vehicle),
                _ => continue,
            };
            *lengths.entry((line, truck, duty.method)).or_default() += road.length;
        }
        let warning = |((line, truck, method), length): ((&Option<SourceLine>, Option<TruckId>, MethodId), Metres)| {
            let name = &self.config.methods[method].name;
            let (why, remedy) = match truck.map(|truck| &self.map.fleet.trucks[truck]) {
                None => (
                    format!("no available truck has the method {name}"),
                    "Add it to a truck's methods in the fleet table, or change the method.",
                ),
                Some(truck) => {
                    let fault = if !truck.is_available() {
                        "is not available".to_owned()
                    } else if !truck.methods.contains(&method) {
                        format!("does not have the method {name}")
                    } else {
                        hindrance.to_owned()
                    };
                    let why = format!("they are tied to {}, which {fault}", truck.title());
                    (why, "Name another vehicle in this row, or none.")
                }
            };
            self.config
                .diagnose(
                    line.as_ref(),
                    format!("{:.2} km of the row's roads are unserved: {why}", length.km()),
                    remedy,
                )
                .of_kind(WarningKind::NoTruck)
                .concerning(length)
        };
        lengths.into_iter().map(warning).collect()
    }

    pub(super) fn short_cut_warning(&self, plan: &Plan) -> Option<Diagnostic> {
        let arcs = plan.vehicles.iter().flat_map(|vehicle| &vehicle.steps).map(|step| step.arc);
        let roads = arcs.filter(|&arc| self.network.passage(arc) == Passage::Exempt);
        let roads = roads.map(|arc| &self.network.roads[arc.road()]);
        let longest = roads.clone().max_by(|a, b| a.length.0.total_cmp(&b.length.0))?;
        let (length, place) = (roads.map(|road| road.length).sum::<Metres>(), longest.line[longest.line.len() / 2]);
        let message = format!(
            "the routes drive {:.2} km on restricted roads that they do not maintain, such as {} {}",
            length.km(),
            self.map.labels[longest.label].phrase(),
            self.map.villages.whereabouts(place)
        );
        let remedy = "If your vehicles are not exempt from such signs, set exempt = false under [network].";
        let warning = Diagnostic::new(&self.config.path, message, remedy);
        Some(warning.of_kind(WarningKind::Restricted).concerning(length).at_place(place))
    }

    pub(super) fn lock_warnings(&self, plan: &Plan, broken: &[OldVehicle]) -> Vec<Diagnostic> {
        let before = self.old_vehicles();
        // A locked vehicle keeps its treatments in order, but its drives between them follow today's map.
        let drives_as_far = |old: &RecordedVehicle| {
            let steps =
                plan.vehicles.iter().filter(|vehicle| vehicle.name == old.name).flat_map(|vehicle| &vehicle.steps);
            trace::is_as_long(old.steps.iter(), steps.map(|step| self.network.roads[step.arc.road()].length).sum())
        };
        let warning = |name: &String| {
            let (message, remedy) = match before.iter().position(|vehicle| vehicle.name == *name) {
                None => (
                    format!("locked vehicle {name} is not in the plan that this run starts from"),
                    "Correct or remove it under nightly.locked.",
                ),
                Some(index) if broken.contains(&OldVehicle::new(index)) || !drives_as_far(&before[index]) => (
                    format!("the route of locked vehicle {name} no longer fits the roads and rules, so it has changed"),
                    "Look at its new route; the lock holds that one from now on.",
                ),
                Some(_) => return None,
            };
            Some(Diagnostic::new(&self.config.path, message, remedy))
        };
        self.config.nightly.locked.iter().filter_map(warning).collect()
    }
}
