//! A plan in figures, and `summary.json`.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use serde::Serialize;
use serde_json::{Value, json};

use super::figures::{Figures, VehicleFigures, middle, nearest};
use super::materials::{Material, materials};
use super::text::{credit, round};
use super::{Outcome, file};
use crate::model::ids::{DepotId, Id, IdVec, MethodId, RoadId};
use crate::model::language::Speech;
use crate::model::units::Seconds;
use crate::model::{Error, Plan, Scores, StageTime};
use crate::network::Road;
use crate::output::changes::Changes;

/// Rises when a key of an output file is removed or changes its meaning.
const FORMAT_VERSION: u32 = 1;

/// A plan in figures: the main part of its `summary.json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The whole plan.
    #[serde(flatten)]
    pub total: Totals,
    /// Whether it is proven that no valid plan serves the same roads with fewer vehicles.
    pub optimal: bool,
    /// No valid plan treats the served roads in fewer `cycle_hours`.
    pub cycle_hours_lower_bound: f64,
    /// The share of the treated length that lies in windows which Roadnet(o) has decided.
    pub exact_percent: f64,
    /// What is proven of the fleet and the time, in words and with what it assumes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<String>,
    /// With a given fleet, the least factor on all priorities' hours that the plan keeps, rounded up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait_factor: Option<f64>,
    /// What the trucks in use cost for the season, where a fleet table gives any a cost of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fleet_cost: Option<f64>,
    /// How many trucks of each row of the fleet table are in use.
    pub by_fleet_row: BTreeMap<String, u32>,
    /// For one round, by depot and method.
    pub materials: Vec<Material>,
    /// Every method, by its name. A vehicle counts for each that it treats by.
    pub by_method: BTreeMap<String, Totals>,
    /// Every depot, by its name. An unserved road counts for the depot that it is tied to, or else the nearest.
    pub by_depot: BTreeMap<String, Totals>,
    /// The vehicles that would serve the roads left out for want of trucks, or of room at the depots.
    pub missing_vehicles: Vec<MissingVehicles>,
    /// The longest that any treated road waits, by its priority's name.
    pub longest_wait_hours: BTreeMap<String, f64>,
    /// When every served road of a priority has been treated once, from the start.
    pub done_hours: BTreeMap<String, f64>,
    /// How much of each layer of lines lies on roads, by its file's name.
    pub matched_percent: BTreeMap<String, f64>,
    /// The length that would be maintained, but for the closures in force.
    pub closed_km: f64,
    /// Whether the routes are an authority's own.
    pub imported: bool,
    /// How many faults they have. Only imported routes have any.
    pub broken_rules: u32,
}

/// The figures of a plan, or of one method's or depot's part of it. Driving is counted over one cycle of each vehicle.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Totals {
    /// The fleet.
    pub vehicles: u32,
    /// No valid plan treats the served roads with fewer vehicles. A depot has no bound of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vehicles_lower_bound: Option<u32>,
    /// The length of the roads to be maintained, served or not, each counted once.
    pub maintained_km: f64,
    /// The part of `maintained_km` that no vehicle treats.
    pub unserved_km: f64,
    /// All driving.
    pub driven_km: f64,
    /// Driving while treating.
    pub treated_km: f64,
    /// Driving without treating.
    pub deadhead_km: f64,
    /// The time of all cycles together.
    pub cycle_hours: f64,
    /// The material that one round takes, where a method has a rate. A depot counts what is loaded there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_tonnes: Option<f64>,
    /// Its cost, where a method has a price.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub material_cost: Option<f64>,
    /// Turns in a depot do not count.
    pub u_turns: u32,
    /// At junctions, by more than 45°.
    pub left_turns: u32,
    /// Likewise.
    pub right_turns: u32,
    /// The left turns where traffic keeps right, and otherwise the right turns.
    pub turns_across_traffic: u32,
    /// One at a node for each vehicle beyond the first that treats roads of one method there.
    pub borders: u32,
    /// Forward and backward complaints together.
    pub complaints: u32,
    /// Roads passed over that come next after the one that the vehicle arrived by.
    pub forward_complaints: u32,
    /// Roads passed over that come just before the one that the vehicle left by.
    pub backward_complaints: u32,
}

/// Vehicles that the fleet lacks, or that a depot has no room for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MissingVehicles {
    /// The depot's name.
    pub depot: String,
    /// The method's name.
    pub method: String,
    /// How many more it would take.
    pub vehicles: u32,
}

impl Summary {
    pub(super) fn new(outcome: &Outcome, figures: &Figures) -> Self {
        let Outcome { config, map, network, plan, .. } = outcome;
        let mut total = Totals::default();
        let mut methods = IdVec::<MethodId, _>::filled(Totals::default(), config.methods.len());
        let mut depots = IdVec::<DepotId, _>::filled(Totals::default(), map.depots.len());
        let materials = materials(outcome);
        for (id, vehicle) in plan.vehicles.entries() {
            for totals in [&mut total, &mut depots[vehicle.depot]] {
                totals.add_vehicle(&figures.vehicles[id]);
            }
            for (&method, part) in &figures.parts[id] {
                methods[method].add_vehicle(part);
            }
        }
        let mut add = |method: MethodId, depot: Option<DepotId>, change: &dyn Fn(&mut Totals)| {
            change(&mut total);
            change(&mut methods[method]);
            if let Some(depot) = depot {
                change(&mut depots[depot]);
            }
        };
        for material in &materials {
            if let Some(method) = config.method_named(&material.method) {
                add(method, map.depot_named(&material.depot), &|totals| totals.add_material(material));
            }
        }
        for (id, duty) in outcome.stages().maintained() {
            let road = &network.roads[id];
            let served_from = figures.vehicles_of(id).next().map(|vehicle| plan.vehicles[vehicle].depot);
            let yards = map.depots.entries().map(|(id, depot)| (depot.position, id));
            let depot = served_from.or(duty.depot).or_else(|| nearest(middle(road), yards));
            add(duty.method, depot, &|totals| totals.add_road(road, served_from.is_some()));
        }
        for method in config.methods.ids() {
            methods[method].vehicles_lower_bound = Some(plan.lower_bounds.get(method.index()).copied().unwrap_or(0));
        }
        total.vehicles_lower_bound = Some(plan.lower_bound);
        let missing_vehicles = plan.missing_vehicles.iter().map(|shortage| MissingVehicles {
            depot: map.depots[shortage.depot].name.clone(),
            method: config.methods[shortage.method].name.clone(),
            vehicles: shortage.vehicles,
        });
        let longest = |times: &IdVec<RoadId, Option<Seconds>>| {
            let mut hours = BTreeMap::<_, f64>::new();
            for (duty, time) in outcome.stages().maintained().filter_map(|(road, duty)| Some((duty, times[road]?))) {
                let longest = hours.entry(config.priorities[duty.priority].name.clone()).or_default();
                *longest = longest.max(round(time.hours(), 3));
            }
            hours
        };
        let trucks = || plan.vehicles.iter().map(|vehicle| &map.fleet.trucks[vehicle.truck]);
        let rows = map.fleet.trucks.iter().filter_map(|truck| truck.row.as_ref());
        let in_use = |row| trucks().filter(|truck| truck.row.as_ref() == Some(row)).count() as u32;
        let has_costs = map.fleet.trucks.iter().any(|truck| truck.cost != 1.0);
        Self {
            longest_wait_hours: longest(&figures.longest_waits),
            done_hours: longest(&figures.done),
            wait_factor: plan.wait_factor,
            fleet_cost: has_costs.then(|| round(trucks().map(|truck| truck.cost).sum(), 3)),
            by_fleet_row: rows.map(|row| (row.name.clone(), in_use(row))).collect(),
            materials,
            matched_percent: map.shares.iter().map(|(file, share)| (file.clone(), round(share.percent(), 2))).collect(),
            closed_km: round(map.closed_by_order().km(), 3),
            imported: plan.is_imported,
            broken_rules: plan.breaches.len() as u32,
            total: total.rounded(),
            optimal: plan.optimal,
            cycle_hours_lower_bound: (plan.least_time.hours() * 1000.0).floor() / 1000.0,
            exact_percent: if plan.drives_least { 100.0 } else { round(100.0 * plan.pieces.decided_share, 1) },
            proof: proof(plan, Speech::english()),
            by_method: methods.entries().map(|(id, part)| (config.methods[id].name.clone(), part.rounded())).collect(),
            by_depot: depots.entries().map(|(id, part)| (map.depots[id].name.clone(), part.rounded())).collect(),
            missing_vehicles: missing_vehicles.collect(),
        }
    }

    pub(crate) fn scores(&self) -> Scores {
        serde_json::to_value(self).and_then(serde_json::from_value).unwrap_or_default()
    }

    pub(super) fn write(&self, dir: &Path, outcome: &Outcome, export_time: Duration) -> Result<(), Error> {
        #[derive(Serialize)]
        struct SummaryFile<'a> {
            format_version: u32,
            #[serde(flatten)]
            summary: &'a Summary,
            #[serde(flatten)]
            run: Value,
        }

        let Outcome { plan, provenance, findings, .. } = outcome;
        let mut provenance = (*provenance).clone();
        provenance.stages.push(StageTime { stage: "export".to_owned(), seconds: round(export_time.as_secs_f64(), 3) });
        let run = json!({
            "unmatched_rows": findings.unmatched_rows.len(),
            "warnings": findings.warnings.len(),
            "decomposition_width": outcome.decomposition.width(),
            "pieces": {
                "tried": plan.pieces.tried,
                "improved": plan.pieces.improved,
                "proven_tight": plan.pieces.proven_tight,
                "undecided": plan.pieces.undecided,
            },
            "moves": Value::from_iter(plan.moves.iter().map(|count| (count.name, json!({ "tried": count.tried, "kept": count.kept })))),
            "changed_roads_km": round(outcome.changes.iter().flat_map(|changes| &changes.roads).map(|road| road.length.km()).sum(), 3),
            "new_sheets": outcome.changes.map(Changes::new_sheets),
            "approved_plan_id": outcome.approval.map_or(&provenance.plan_id, |approval| &approval.plan_id),
            "displaced_vehicles": Value::from_iter(outcome.approval.iter().flat_map(|it| &it.departures).map(|it| it.vehicle.as_str())),
            "rules_hash": plan.rules_hash,
            "provenance": provenance,
            "attribution": credit(outcome.config),
        });
        file::write(&dir.join("summary.json"), |out| {
            serde_json::to_writer_pretty(
                &mut *out,
                &SummaryFile { format_version: FORMAT_VERSION, summary: self, run },
            )?;
            writeln!(out)
        })
    }
}

pub(super) fn proof(plan: &Plan, speech: &Speech) -> Option<String> {
    let time = plan.pieces.is_whole.then_some("proof-time").or(plan.drives_least.then_some("proof-driving"));
    let proofs = plan.optimal.then_some("proof-fleet").into_iter().chain(time);
    proofs.map(|id| speech.word(id)).reduce(|fleet, time| format!("{fleet} {time}"))
}

impl Totals {
    fn add_vehicle(&mut self, vehicle: &VehicleFigures) {
        self.vehicles += 1;
        self.driven_km += vehicle.driven().km();
        self.treated_km += vehicle.treated.km();
        self.deadhead_km += vehicle.deadhead.km();
        self.cycle_hours += vehicle.cycle.hours();
        self.u_turns += vehicle.u_turns;
        self.left_turns += vehicle.left_turns;
        self.right_turns += vehicle.right_turns;
        self.turns_across_traffic += vehicle.turns_across_traffic;
        self.borders += vehicle.borders.counted;
        self.complaints += vehicle.complaints();
        self.forward_complaints += vehicle.forward_complaints;
        self.backward_complaints += vehicle.backward_complaints;
    }

    fn add_material(&mut self, material: &Material) {
        *self.material_tonnes.get_or_insert(0.0) += material.tonnes;
        if let Some(cost) = material.cost {
            *self.material_cost.get_or_insert(0.0) += cost;
        }
    }

    fn add_road(&mut self, road: &Road, served: bool) {
        self.maintained_km += road.length.km();
        if !served {
            self.unserved_km += road.length.km();
        }
    }

    fn rounded(&self) -> Self {
        Self {
            maintained_km: round(self.maintained_km, 3),
            unserved_km: round(self.unserved_km, 3),
            driven_km: round(self.driven_km, 3),
            treated_km: round(self.treated_km, 3),
            deadhead_km: round(self.deadhead_km, 3),
            cycle_hours: round(self.cycle_hours, 3),
            material_tonnes: self.material_tonnes.map(|tonnes| round(tonnes, 3)),
            material_cost: self.material_cost.map(|cost| round(cost, 2)),
            ..*self
        }
    }
}
