//! The plan's figures by method, by priority and by depot.

use maud::{Markup, html};

use crate::model::ids::{DepotId, IdVec, MethodId, PriorityId};
use crate::model::language::{Speech, phrase, say};
use crate::model::units::{Metres, Tonnes};
use crate::output::export::page::swatch;
use crate::output::export::text::clock;
use crate::output::export::{Outcome, Summary, Totals, colours};

pub fn fleet(outcome: &Outcome, summary: &Summary) -> Markup {
    let (total, speech) = (&summary.total, &outcome.config.speech);
    let bound = |totals: &Totals| totals.vehicles_lower_bound.unwrap_or(0);
    let largest = summary.by_method.values().map(|totals| totals.vehicles.max(bound(totals))).max().unwrap_or(0).max(1);
    let width = |vehicles: u32| format!("width:{:.1}%", 100.0 * f64::from(vehicles) / f64::from(largest));
    html! {
        section #fleet {
            h2 { (speech.word("fleet")) }
            div.tiles {
                div { b { (speech.long(Metres(1000.0 * total.treated_km))) } (speech.word("tile-treated")) }
                div { b { (say!(speech, "percent", number = speech.number(100.0 * total.deadhead_km / total.driven_km.max(f64::MIN_POSITIVE), 0))) } (speech.word("tile-deadhead")) }
                div { b { (speech.whole(total.complaints)) } (speech.word("tile-complaints")) }
            }
            table {
                thead {
                    tr { th.text { (speech.word("method-title")) } th.bar {} th { (speech.word("vehicles")) } th { (speech.word("lower-bound")) } (driving_headers(speech)) }
                }
                @for (id, method) in outcome.config.methods.entries() {
                    @let totals = &summary.by_method[&method.name];
                    tr {
                        td.text { (swatch(colours::method(id))) (speech.say(&method.title())) }
                        td.bar { div style=(width(totals.vehicles)) {} div.bound style=(width(bound(totals))) {} }
                        td { (speech.whole(totals.vehicles)) }
                        td { (speech.whole(bound(totals))) }
                        (driving_cells(speech, totals))
                    }
                }
                tfoot {
                    tr {
                        td.text { (speech.word("all")) } td.bar {} td { (speech.whole(total.vehicles)) } td { (speech.whole(bound(total))) }
                        (driving_cells(speech, total))
                    }
                }
            }
            @if !summary.by_fleet_row.is_empty() { (trucks(outcome, summary)) }
            p.quiet {
                @if summary.by_method.values().map(|totals| totals.vehicles).sum::<u32>() > total.vehicles {
                    (speech.word("counts-for-each")) " "
                }
                (speech.word("fleet-explained"))
            }
        }
    }
}

/// The rows of the fleet table.
fn trucks(outcome: &Outcome, summary: &Summary) -> Markup {
    let (fleet, speech) = (&outcome.map.fleet, &outcome.config.speech);
    html! {
        table {
            thead { tr { th.text { (speech.word("trucks")) } th { (speech.word("in-use")) } th { (speech.word("available")) } @if summary.fleet_cost.is_some() { th { (speech.word("cost")) } } } }
            @for (name, &used) in &summary.by_fleet_row {
                @let own = || fleet.trucks.iter().filter(|truck| truck.row.as_ref().is_some_and(|row| row.name == *name));
                tr {
                    td.text { (name) }
                    td { (used) }
                    td { @if let Some(count) = own().map(|truck| truck.count).sum::<Option<u32>>() { (count) } @else { (speech.word("any-number")) } }
                    @if summary.fleet_cost.is_some() { td { (speech.decimal(own().next().map_or(0.0, |truck| truck.cost) * f64::from(used))) } }
                }
            }
        }
    }
}

pub fn materials(speech: &Speech, summary: &Summary) -> Markup {
    let cells = |tonnes: f64, cost: Option<f64>| html! { td { (speech.decimal(speech.in_weight_units(Tonnes(tonnes)))) } td { (cost.map_or("–".to_owned(), |cost| speech.whole(cost.round() as u64))) } };
    html! {
        @if let Some(tonnes) = summary.total.material_tonnes {
            section #materials {
                h2 { (speech.word("material-for-a-round")) }
                table {
                    thead { tr { th.text { (speech.word("loaded-at")) } th.text { (speech.word("method-title")) } th { (speech.word("material-weight")) } th { (speech.word("cost")) } } }
                    @for material in &summary.materials {
                        tr { td.text { (material.depot) } td.text { (speech.say(&phrase!("method", name = &material.method))) } (cells(material.tonnes, material.cost)) }
                    }
                    tfoot { tr { td.text { (speech.word("all")) } td {} (cells(tonnes, summary.total.material_cost)) } }
                }
                p.quiet { (speech.word("round-means")) " " a href="loads.csv" { "loads.csv" } }
            }
        }
    }
}

pub fn roads(outcome: &Outcome) -> Markup {
    let (config, speech) = (outcome.config, &outcome.config.speech);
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
            @for length in lengths { td { (length_cell(speech, length.km())) } }
            td { (length_cell(speech, lengths.iter().copied().sum::<Metres>().km())) }
            td.alarm[unserved.0 > 0.0] { (length_cell(speech, unserved.km())) }
        }
    };
    html! {
        section #roads {
            h2 { (speech.word("maintained-roads")) }
            table {
                thead {
                    tr {
                        th.text { (speech.word("priority")) } th.text { @if config.goal.repeats { (speech.word("wait-allowed")) } @else { (speech.word("done-in")) } }
                        @for id in config.methods.ids() { th { (say!(speech, "method-length", method = config.methods[id].title())) } }
                        th { (speech.word("all-length")) } th { (speech.word("of-which-unserved")) }
                    }
                }
                @for (id, priority) in config.priorities.entries() {
                    tr {
                        td.text { (swatch(colours::priority(id))) (priority.name) }
                        td.text {
                            (config.waits(id).iter().map(|&wait| clock(wait) + " h").reduce(|first, next| say!(speech, "way-then", first = first, last = next)).unwrap_or_default())
                        }
                        (cells(&lengths[id], unserved[id]))
                    }
                }
                tfoot { tr { td.text { (speech.word("all")) } td {} (cells(&by_method, unserved.iter().copied().sum())) } }
            }
        }
    }
}

pub fn depots(outcome: &Outcome, summary: &Summary) -> Markup {
    let Outcome { config, map, plan, .. } = outcome;
    let speech = &config.speech;
    let no_vehicles = IdVec::<MethodId, u32>::filled(0, config.methods.len());
    let mut fleets = IdVec::<DepotId, _>::filled(no_vehicles, map.depots.len());
    for vehicle in plan.vehicles.iter() {
        for method in vehicle.methods() {
            fleets[vehicle.depot][method] += 1;
        }
    }
    html! {
        section #depots {
            h2 { (speech.word("depots")) }
            div.scroll {
                table {
                    thead {
                        tr {
                            th.text { (speech.word("depot")) } th { (speech.word("vehicles")) }
                            @for id in config.methods.ids() { th { (outcome.stages().method_title(id)) } }
                            (driving_headers(speech))
                        }
                    }
                    @for (id, depot) in map.depots.entries() {
                        @let totals = &summary.by_depot[&depot.name];
                        tr {
                            td.text { (depot.name) }
                            td { b { (totals.vehicles) } @if let Some(most) = depot.max_vehicles { " / " (most) } }
                            @for &vehicles in fleets[id].iter() {
                                td { @if vehicles > 0 { (vehicles) } @else { "–" } }
                            }
                            (driving_cells(speech, totals))
                        }
                    }
                }
            }
        }
    }
}

fn driving_headers(speech: &Speech) -> Markup {
    let headers =
        ["treated-length", "deadhead-length", "hours", "u-turns", "turns-across", "borders", "side-roads-passed"];
    html! { @for header in headers { th { (speech.word(header)) } } }
}

fn driving_cells(speech: &Speech, totals: &Totals) -> Markup {
    html! {
        td { (length_cell(speech, totals.treated_km)) }
        td { (length_cell(speech, totals.deadhead_km)) }
        td { (speech.decimal(totals.cycle_hours)) }
        td { (speech.whole(totals.u_turns)) }
        td { (speech.whole(totals.turns_across_traffic)) }
        td { (speech.whole(totals.borders)) }
        td { (speech.whole(totals.complaints)) }
    }
}

fn length_cell(speech: &Speech, km: f64) -> String {
    match speech.in_long_units(Metres(1000.0 * km)) {
        ..=0.0 => "–".to_owned(),
        ..0.05 => format!("< {}", speech.decimal(0.1)),
        length => speech.decimal(length),
    }
}
