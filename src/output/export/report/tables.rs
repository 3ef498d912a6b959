//! The plan's figures by method, by priority and by depot.

use maud::{Markup, html};

use super::swatch;
use crate::model::ids::{DepotId, IdVec, MethodId, PriorityId};
use crate::model::units::Metres;
use crate::output::export::text::{clock, decimal, whole};
use crate::output::export::{Outcome, Summary, Totals, colours};

pub fn fleet(outcome: &Outcome, summary: &Summary) -> Markup {
    let total = &summary.total;
    let bound = |totals: &Totals| totals.vehicles_lower_bound.unwrap_or(0);
    let largest = summary.by_method.values().map(|totals| totals.vehicles.max(bound(totals))).max().unwrap_or(0).max(1);
    let width = |vehicles: u32| format!("width:{:.1}%", 100.0 * f64::from(vehicles) / f64::from(largest));
    html! {
        section #fleet {
            h2 { "Fleet" }
            div.tiles {
                div { b { (decimal(total.treated_km)) " km" } "treated, every pass counted" }
                div { b { (percent(total.deadhead_km, total.driven_km)) } "of the driving is deadhead" }
                div { b { (whole(total.complaints)) } "side roads passed while they wait" }
            }
            table {
                thead {
                    tr { th.text { "Method" } th.bar {} th { "Vehicles" } th { "Lower bound" } (driving_headers()) }
                }
                @for (id, method) in outcome.config.methods.entries() {
                    @let totals = &summary.by_method[&method.name];
                    tr {
                        td.text { (swatch(colours::method(id))) (method.name) }
                        td.bar { div style=(width(totals.vehicles)) {} div.bound style=(width(bound(totals))) {} }
                        td { (whole(totals.vehicles)) }
                        td { (whole(bound(totals))) }
                        (driving_cells(totals))
                    }
                }
                tfoot {
                    tr {
                        td.text { "All" } td.bar {} td { (whole(total.vehicles)) } td { (whole(bound(total))) }
                        (driving_cells(total))
                    }
                }
            }
            @if !summary.by_fleet_row.is_empty() { (trucks(outcome, summary)) }
            p.quiet {
                @if summary.by_method.values().map(|totals| totals.vehicles).sum::<u32>() > total.vehicles {
                    "A truck counts for each of its methods. "
                }
                "No plan that keeps the rules and serves these roads has fewer vehicles than the lower bound, "
                "the dark part of each bar. The best possible fleet may be larger than the bound. "
                "Distances, hours and turns are for one cycle of every vehicle. "
                "A border is a place where two vehicles' roads of one method meet. "
                "A side road is passed when its own truck drives by and treats it only later. "
                "The data files call that a complaint, though nobody has made one."
            }
        }
    }
}

/// The rows of the fleet table.
fn trucks(outcome: &Outcome, summary: &Summary) -> Markup {
    let fleet = &outcome.map.fleet;
    html! {
        table {
            thead { tr { th.text { "Trucks" } th { "In use" } th { "Available" } @if summary.fleet_cost.is_some() { th { "Cost" } } } }
            @for (name, &used) in &summary.by_fleet_row {
                @let own = || fleet.trucks.iter().filter(|truck| truck.row.as_ref().is_some_and(|row| row.name == *name));
                tr {
                    td.text { (name) }
                    td { (used) }
                    td { @if let Some(count) = own().map(|truck| truck.count).sum::<Option<u32>>() { (count) } @else { "any" } }
                    @if summary.fleet_cost.is_some() { td { (decimal(own().next().map_or(0.0, |truck| truck.cost) * f64::from(used))) } }
                }
            }
        }
    }
}

pub fn materials(summary: &Summary) -> Markup {
    let cells = |tonnes: f64, cost: Option<f64>| html! { td { (decimal(tonnes)) } td { (cost.map_or("–".to_owned(), |cost| whole(cost.round() as u64))) } };
    html! {
        @if let Some(tonnes) = summary.total.material_tonnes {
            section #materials {
                h2 { "Material for one round" }
                table {
                    thead { tr { th.text { "Loaded at" } th.text { "Method" } th { "Tonnes" } th { "Cost" } } }
                    @for material in &summary.materials {
                        tr { td.text { (material.depot) } td.text { (material.method) } (cells(material.tonnes, material.cost)) }
                    }
                    tfoot { tr { td.text { "All" } td {} (cells(tonnes, summary.total.material_cost)) } }
                }
                p.quiet { "A round makes every pass once. " a href="loads.csv" { "loads.csv" } " has the load of each trip." }
            }
        }
    }
}

pub fn roads(outcome: &Outcome) -> Markup {
    let config = outcome.config;
    let no_roads = IdVec::<MethodId, _>::filled(Metres(0.0), config.methods.len());
    let mut lengths = IdVec::<PriorityId, _>::filled(no_roads.clone(), config.priorities.len());
    let mut by_method = no_roads;
    for (road, duty) in outcome.stages().maintained() {
        lengths[duty.priority][duty.method] += outcome.network.roads[road].length;
        by_method[duty.method] += outcome.network.roads[road].length;
    }
    let mut unserved = IdVec::<PriorityId, _>::filled(Metres(0.0), config.priorities.len());
    for road in outcome.plan.unserved.iter().map(|unserved| &outcome.network.roads[unserved.road]) {
        if let Some(duty) = road.duty {
            unserved[duty.priority] += road.length;
        }
    }
    let cells = |lengths: &[Metres], unserved: Metres| {
        html! {
            @for length in lengths { td { (km(length.km())) } }
            td { (km(lengths.iter().copied().sum::<Metres>().km())) }
            td.alarm[unserved.0 > 0.0] { (km(unserved.km())) }
        }
    };
    html! {
        section #roads {
            h2 { "Maintained roads" }
            table {
                thead {
                    tr {
                        th.text { "Priority" } th.text { @if config.goal.repeats { "Longest wait allowed" } @else { "To be done in" } }
                        @for method in config.methods.iter() { th { (method.name) " km" } }
                        th { "All km" } th { "Of which unserved" }
                    }
                }
                @for (id, priority) in config.priorities.entries() {
                    tr {
                        td.text { (swatch(colours::priority(id))) (priority.name) }
                        td.text {
                            (config.waits(id).iter().map(|&wait| clock(wait) + " h").collect::<Vec<_>>().join(", then "))
                        }
                        (cells(&lengths[id], unserved[id]))
                    }
                }
                tfoot { tr { td.text { "All" } td {} (cells(&by_method, unserved.iter().copied().sum())) } }
            }
        }
    }
}

pub fn depots(outcome: &Outcome, summary: &Summary) -> Markup {
    let Outcome { config, map, plan, .. } = outcome;
    let no_vehicles = IdVec::<MethodId, u32>::filled(0, config.methods.len());
    let mut fleets = IdVec::<DepotId, _>::filled(no_vehicles, map.depots.len());
    for vehicle in plan.vehicles.iter() {
        for method in vehicle.methods() {
            fleets[vehicle.depot][method] += 1;
        }
    }
    html! {
        section #depots {
            h2 { "Depots" }
            div.scroll {
                table {
                    thead {
                        tr {
                            th.text { "Depot" } th { "Vehicles" }
                            @for method in config.methods.iter() { th { (method.name) } }
                            (driving_headers())
                        }
                    }
                    @for (id, depot) in map.depots.entries() {
                        @let totals = &summary.by_depot[&depot.name];
                        tr {
                            td.text { (depot.name) }
                            td { b { (totals.vehicles) } @if let Some(most) = depot.max_vehicles { " of " (most) } }
                            @for &vehicles in fleets[id].iter() {
                                td { @if vehicles > 0 { (vehicles) } @else { "–" } }
                            }
                            (driving_cells(totals))
                        }
                    }
                }
            }
        }
    }
}

fn driving_headers() -> Markup {
    html! { th { "Treated km" } th { "Deadhead km" } th { "Hours" } th { "U-turns" } th { "Turns across traffic" } th { "Borders" } th { "Side roads passed" } }
}

fn driving_cells(totals: &Totals) -> Markup {
    html! {
        td { (km(totals.treated_km)) }
        td { (km(totals.deadhead_km)) }
        td { (decimal(totals.cycle_hours)) }
        td { (whole(totals.u_turns)) }
        td { (whole(totals.turns_across_traffic)) }
        td { (whole(totals.borders)) }
        td { (whole(totals.complaints)) }
    }
}

fn km(km: f64) -> String {
    match km {
        ..=0.0 => "–".to_owned(),
        ..0.05 => "< 0.1".to_owned(),
        _ => decimal(km),
    }
}

fn percent(part: f64, whole: f64) -> String {
    format!("{:.0}%", if whole > 0.0 { 100.0 * part / whole } else { 0.0 })
}
