//! What the planner should know about imported routes, besides the rules that they break.

use std::collections::{BTreeMap, BTreeSet};

use crate::formulation::{Route, Work};
use crate::input::config::Config;
use crate::model::ids::RoadId;
use crate::model::text::{count, quoted};
use crate::model::units::Metres;
use crate::model::{Diagnostic, Doubt, DoubtKind, Plan, RoadMap};
use crate::network::Network;

/// Notes the roads in doubt on the map, and returns the warnings.
pub fn review(
    config: &Config,
    map: &mut RoadMap,
    network: &Network,
    routes: &[Route],
    plan: &Plan,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    const MAINTAIN: &str = "Check that the roads tables maintain its roads, by its method.";
    if plan.vehicles.is_empty() {
        return Err(Diagnostic::new(&config.path, "no route lies on a maintained road that a depot reaches", MAINTAIN));
    }
    let mut warnings = Vec::new();
    let idle: Vec<_> =
        routes.iter().filter(|route| plan.vehicles.iter().all(|vehicle| vehicle.name != route.name)).collect();
    if !idle.is_empty() {
        let names: Vec<_> = idle
            .iter()
            .map(|route| format!("{} ({})", quoted(&route.name), config.methods[route.method].name))
            .collect();
        let message =
            format!("{} with no road to treat cannot be imported: {}", count(idle.len(), "route"), names.join(", "));
        warnings.push(Diagnostic::new(&config.path, message, MAINTAIN));
    }

    let mut crews = BTreeMap::<_, BTreeSet<&str>>::new();
    for vehicle in plan.vehicles.iter() {
        for step in vehicle.steps.iter().filter(|step| step.treats()) {
            let direction = (network.roads[step.arc.road()].directions_needed() > 1).then_some(step.arc.direction());
            crews.entry((step.arc.road(), direction, step.pass)).or_default().insert(&vehicle.name);
        }
    }
    let shared = crews.iter().filter(|(_, crew)| crew.len() > 1);
    let twice: BTreeMap<_, _> =
        shared.map(|(&(road, ..), crew)| (road, Vec::from_iter(crew.iter().copied()).join(", "))).collect();
    let treated: BTreeSet<_> =
        crews.iter().flat_map(|(&(road, ..), crew)| crew.iter().map(move |&name| (road, name))).collect();
    let mut untreated = BTreeMap::new();
    for route in routes {
        if let Work::Roads(roads) = &route.work {
            untreated.extend(
                roads
                    .iter()
                    .filter(|&&road| !treated.contains(&(road, &route.name)))
                    .map(|&road| (road, route.name.clone())),
            );
        }
    }

    let mut note = |kind, roads: BTreeMap<RoadId, String>, what: &str| {
        let km = roads.keys().map(|&road| network.roads[road].length).sum::<Metres>().km();
        if !roads.is_empty() {
            warnings.push(Diagnostic::new(
                &config.path,
                format!("{km:.2} km of road {what}"),
                "doubts.geojson shows where.",
            ));
        }
        map.doubts.extend(roads.into_iter().map(|(road, source)| Doubt {
            kind,
            source,
            feature: None,
            line: network.roads[road].line.clone(),
        }));
    };
    note(DoubtKind::CoveredTwice, twice, "is covered twice, by several routes");
    note(
        DoubtKind::NotTreated,
        untreated,
        "is on a route that cannot reach it, or by whose method it is not maintained",
    );
    Ok(warnings)
}
