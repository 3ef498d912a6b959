//! The layers of a plan. Routes, steps and depots hold nothing that differs between two runs that agree on the plan.

use super::layer::{Columns, Layer};
use super::network_layers::{self, road_columns};
use crate::model::ids::{ArcId, DepotId, IdVec, RoadId};
use crate::model::units::{Metres, Seconds};
use crate::model::{ClosedRoad, Complaint, ComplaintKind, Step, Unserved, Vehicle, VehicleId};
use crate::network::Network;
use crate::output::export::figures::{Figures, line};
use crate::output::export::text::{clock, compass};
use crate::output::export::{Outcome, Ranking, Stages, Summary};

pub fn routes<'a>(outcome: &'a Outcome, figures: &'a Figures) -> Layer<'a> {
    let (vehicles, totals) = (&outcome.plan.vehicles, &figures.vehicles);
    Columns::lines("routes", vehicles.ids(), |id: VehicleId| line(outcome.network, &vehicles[id].steps))
        .vehicle(outcome, |id| &vehicles[id], |id| vehicles[id].method_names(&outcome.config.methods))
        .integer("shifts", |id| totals[id].shifts)
        .integer("trips", |id| totals[id].trips)
        .real("cycle_hours", |id| totals[id].cycle.hours())
        .real("longest_shift_hours", |id| totals[id].longest_shift.hours())
        .km("driven_km", |id| totals[id].driven())
        .km("treated_km", |id| totals[id].treated)
        .km("deadhead_km", |id| totals[id].deadhead)
        .km("largest_load_km", |id| totals[id].largest_load)
        .real("largest_load_tonnes", |id| totals[id].heaviest_load.map(|load| load.0))
        .real("cycle_tonnes", |id| totals[id].material.map(|load| load.0))
        .integer("u_turns", |id| totals[id].u_turns)
        .integer("left_turns", |id| totals[id].left_turns)
        .integer("right_turns", |id| totals[id].right_turns)
        .integer("borders", |id| totals[id].borders.shared)
        .integer("complaints", |id| totals[id].complaints())
        .integer("forward_complaints", |id| totals[id].forward_complaints)
        .integer("backward_complaints", |id| totals[id].backward_complaints)
        .optional_text("broken_rules", |id| outcome.plan.broken_by(&vehicles[id]))
        .degrees("label_lon", |id| totals[id].heart.lon())
        .degrees("label_lat", |id| totals[id].heart.lat())
        .build()
}

pub fn steps<'a>(outcome: &'a Outcome) -> Layer<'a> {
    #[derive(Clone, Copy)]
    struct Row<'a> {
        vehicle: &'a Vehicle,
        seq: u32,
        step: &'a Step,
    }

    let (stages, network) = (outcome.stages(), outcome.network);
    let vehicles = outcome.plan.vehicles.iter();
    let rows =
        vehicles.flat_map(|vehicle| (1..).zip(&vehicle.steps).map(move |(seq, step)| Row { vehicle, seq, step }));
    Columns::lines("steps", rows, |row| network.line(row.step.arc).collect())
        .vehicle(outcome, |row| row.vehicle, |row| outcome.config.methods[row.step.method].name.clone())
        .integer("shift", |row| row.step.shift)
        .integer("trip", |row| row.step.trip)
        .text("from_depot", |row| &outcome.map.depots[row.step.from_depot].name)
        .integer("seq", |row| row.seq)
        .text("action", |row| if row.step.treats() { "treat" } else { "deadhead" })
        .integer("pass", |row| row.step.pass.map(u32::from))
        .real("start_minutes", |row| row.step.start.minutes())
        .real("end_minutes", |row| row.step.end.minutes())
        .km("length_km", |row| network.roads[row.step.arc.road()].length)
        .named(move |row| stages.label(row.step.arc.road()))
        .optional_text("priority", move |row| stages.priority_name(network.roads[row.step.arc.road()].duty))
        .build()
}

pub fn roads<'a>(outcome: &'a Outcome, figures: &'a Figures) -> Layer<'a> {
    let Outcome { network, plan, .. } = outcome;
    let names = move |road, name: &dyn Fn(&'a Vehicle) -> &'a str| {
        let mut names: Vec<_> = figures.vehicles_of(road).map(|id| name(&plan.vehicles[id])).collect();
        names.dedup();
        (!names.is_empty()).then(|| names.join(", "))
    };
    road_columns("roads", outcome.stages(), outcome.stages().maintained().map(|(road, _)| road))
        .optional_text("vehicle", move |road| names(road, &|vehicle| &vehicle.name))
        .optional_text("depot", move |road| names(road, &|vehicle| &outcome.map.depots[vehicle.depot].name))
        .optional_text("treated_at", |road| treated_at(network, figures, road))
        .real("longest_wait_hours", |road| figures.longest_waits[road].map(Seconds::hours))
        .real("wait_limit_hours", |road| outcome.stages().wait_limit(road).map(Seconds::hours))
        .build()
}

/// Such as "heading north 0:42, 3:10; heading south 0:55". The words keep GDAL from reading the field as a time of day.
fn treated_at(network: &Network, figures: &Figures, road: RoadId) -> Option<String> {
    let direction = |arc: ArcId| {
        let treatments = figures.treatments[road].iter().filter(|treatment| treatment.arc == arc);
        let times: Vec<_> = treatments.map(|treatment| clock(treatment.start)).collect();
        let (start, end) = (network.line(arc).next()?, network.line(arc).next_back()?);
        let towards = if start == end { network.line(arc).nth(1)? } else { end };
        (!times.is_empty()).then(|| format!("heading {} {}", compass(start, towards), times.join(", ")))
    };
    let directions: Vec<_> = road.arcs().into_iter().filter_map(direction).collect();
    (!directions.is_empty()).then(|| directions.join("; "))
}

pub fn unserved<'a>(stages: Stages<'a>, unserved: &'a [Unserved]) -> Layer<'a> {
    let roads = &stages.network.roads;
    Columns::lines("unserved", unserved, |row| roads[row.road].line.clone())
        .text("reason", |row| row.reason.explanation().to_string())
        .text("reason_code", |row| row.reason.code())
        .named(move |row| stages.label(row.road))
        .km("length_km", |row| roads[row.road].length)
        .optional_text("priority", move |row| stages.priority_name(roads[row.road].duty))
        .optional_text("method", move |row| stages.method_name(roads[row.road].duty))
        .build()
}

pub fn closed(Stages { config, map, .. }: Stages) -> Layer {
    let wanted = map.closed.iter().filter(|road| road.priority.is_some() || road.closure.order().is_some());
    let order = |road: &ClosedRoad| road.closure.order().map(|id| &map.orders[id]);
    Columns::lines("closed", wanted, |road: &ClosedRoad| road.line.clone())
        .text("reason", move |road| {
            order(road).and_then(|order| order.reason.clone()).unwrap_or_else(|| road.closure.explanation().to_string())
        })
        .text("reason_code", |road| road.closure.code())
        .optional_text("first_day", move |road| Some(order(road)?.first_day?.to_string()))
        .optional_text("last_day", move |road| Some(order(road)?.last_day?.to_string()))
        .named(|road| &map.labels[road.label])
        .km("length_km", |road| Metres::along(&road.line))
        .optional_text("priority", |road| Some(&config.priorities[road.priority?].name))
        .optional_text("method", |road| Some(&config.methods[road.method?].name))
        .build()
}

pub fn depots<'a>(outcome: &'a Outcome, summary: &'a Summary) -> Layer<'a> {
    let Outcome { map, plan, .. } = outcome;
    let totals = |depot: DepotId| &summary.by_depot[&map.depots[depot].name];
    let mut fleets = IdVec::<DepotId, Vec<&str>>::filled(Vec::new(), map.depots.len());
    for vehicle in plan.vehicles.iter() {
        fleets[vehicle.depot].push(&vehicle.name);
    }
    network_layers::depots(outcome.stages())
        .integer("vehicles", move |depot| totals(depot).vehicles)
        .text("fleet", move |depot| fleets[depot].join(", "))
        .integer("missing_vehicles", |depot| {
            let shortages = plan.missing_vehicles.iter().filter(|shortage| shortage.depot == depot);
            shortages.map(|shortage| shortage.vehicles).sum::<u32>()
        })
        .real("driven_km", move |depot| totals(depot).driven_km)
        .real("treated_km", move |depot| totals(depot).treated_km)
        .real("deadhead_km", move |depot| totals(depot).deadhead_km)
        .real("material_tonnes", move |depot| totals(depot).material_tonnes)
        .real("material_cost", move |depot| totals(depot).material_cost)
        .build()
}

pub fn complaints<'a>(outcome: &'a Outcome) -> Layer<'a> {
    let Outcome { network, plan, .. } = outcome;
    Columns::points("complaints", &plan.complaints, |row: &Complaint| network.vertices[row.junction].position)
        .text("vehicle", |row| &plan.vehicles[row.vehicle].name)
        .text("kind", |row| match row.kind {
            ComplaintKind::Forward => "forward",
            ComplaintKind::Backward => "backward",
        })
        .named(|row| outcome.stages().label(row.road))
        .optional_text("road_heading", |row| {
            let exit = network.vertices[row.junction].exits.iter().find(|exit| exit.road() == row.road)?;
            let mut line = network.line(*exit);
            Some(compass(line.next()?, line.next()?))
        })
        .real("delay_minutes", |row| row.delay.minutes())
        .build()
}

pub fn changes<'a>(outcome: &'a Outcome) -> Layer<'a> {
    let moves = outcome.changes.iter().flat_map(|changes| &changes.moves);
    Columns::lines("changes", moves, |row| row.line.clone())
        .text("change", |row| match (&row.from, &row.to) {
            (None, _) => "added",
            (_, None) => "dropped",
            _ => "moved",
        })
        .optional_text("from_vehicle", |row| row.from.as_deref())
        .optional_text("to_vehicle", |row| row.to.as_deref())
        .text("road", |row| row.road.to_string())
        .km("length_km", |row| row.length)
        .build()
}

pub fn changed_roads<'a>(outcome: &'a Outcome) -> Layer<'a> {
    let changes = outcome.changes.iter().flat_map(|changes| &changes.roads);
    let rows = changes.flat_map(|change| change.hops.iter().map(move |&hop| (change, hop)));
    Columns::lines("changed_roads", rows, |(_, (from, to))| vec![from, to])
        .text("road", |(change, _)| change.road.to_string())
        .text("change", |(change, _)| change.what.to_string())
        .build()
}

pub fn ranking<'a>(stages: Stages<'a>, ranking: &'a Ranking) -> Layer<'a> {
    Columns::points("ranking", &ranking.rows, |row| stages.map.depots[row.depot].position)
        .integer("rank", |row| row.rank)
        .text("name", |row| &row.name)
        .real("unserved_km_change", |row| row.change.unserved_km())
        .real("vehicles_change", |row| row.change.vehicles as f64)
        .real("cycle_hours_change", |row| row.change.time.hours())
        .real("noise_hours", |row| row.noise.time.hours())
        .text("note", |row| row.note())
        .build()
}

impl<'a, Row: Copy + Send + Sync + 'a> Columns<'a, Row> {
    fn vehicle(
        self,
        outcome: &'a Outcome,
        vehicle: impl Fn(Row) -> &'a Vehicle + Copy + Send + Sync + 'a,
        method: impl Fn(Row) -> String + Send + Sync + 'a,
    ) -> Self {
        self.text("vehicle", move |row| &vehicle(row).name)
            .text("depot", move |row| &outcome.map.depots[vehicle(row).depot].name)
            .text("method", method)
            .optional_text("convoy", move |row| vehicle(row).convoy_name())
            .optional_text("fleet_row", move |row| {
                Some(&outcome.map.fleet.trucks[vehicle(row).truck].row.as_ref()?.name)
            })
    }
}
