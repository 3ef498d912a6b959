//! What differs from the plan published before.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};

use super::{comparison, some_of};
use crate::model::units::Metres;
use crate::output::changes::Changes;
use crate::output::export::text::{count, decimal, distance};
use crate::output::export::{Outcome, Summary, drivers};

/// The longest moves that are listed.
const MOST_ROWS: usize = 200;

pub fn section(outcome: &Outcome, changes: &Changes, summary: &Summary) -> Markup {
    let Changes { inputs, roads, before, after, scores_before, added, removed, moves, kept_share, .. } = changes;
    let new_sheets = changes.new_sheets();
    html! {
        section #changes {
            h2 { @if scores_before.imported { "Changes to today's routes" } @else { "Since the last plan" } }
            p {
                @if inputs.is_empty() {
                    "No input has changed. "
                } @else {
                    "Changed inputs: " b { (inputs.join(", ")) } ". "
                }
                @if new_sheets.is_empty() && removed.is_empty() { "Every route is as it was." }
            }
            @if !roads.is_empty() {
                details open[roads.len() <= 8] {
                    summary { b { (distance(roads.iter().map(|road| road.length).sum())) } " of road changed in the map or the tables" }
                    ul { @for road in roads.iter().take(MOST_ROWS) { li { (road) "." } } }
                    @if roads.len() > MOST_ROWS { p { "The rest are in changed_roads.geojson." } }
                }
            }
            @if !new_sheets.is_empty() || !removed.is_empty() {
                div.tiles {
                    div { b { (before.vehicles) " → " (after.vehicles) } "vehicles" }
                    div {
                        b { (signed(after.driven - before.driven)) " km" }
                        "driven, now " (decimal(after.driven.km()))
                    }
                    div {
                        b { (signed(after.treated - before.treated)) " km" }
                        "treated, now " (decimal(after.treated.km()))
                    }
                    div { b { (decimal(100.0 * kept_share)) "%" } "stays with its vehicle" }
                }
                @if outcome.today != Some(scores_before) {
                    (comparison(["Before", "Now"], scores_before.beside(&summary.scores())))
                }
            }
            @if !new_sheets.is_empty() {
                p {
                    b { (count(new_sheets.len(), "new sheet")) " to hand out:" }
                    @for vehicle in outcome.plan.vehicles.iter().filter(|vehicle| new_sheets.contains(&vehicle.name)) {
                        " " a href=(format!("{}.html", drivers::stem(vehicle))) { (vehicle.name) }
                    }
                }
            }
            @for fate in &changes.convoys { p { (fate) } }
            @if !added.is_empty() { p { b { "New vehicles: " } (added.join(" ")) } }
            @if !removed.is_empty() { p { b { "No longer needed: " } (removed.join(" ")) } }
            @if !moves.is_empty() { (handovers(changes)) }
        }
    }
}

fn signed(difference: Metres) -> String {
    let sign = match difference.km() {
        ..=-0.05 => "−",
        0.05.. => "+",
        _ => "",
    };
    format!("{sign}{}", decimal(difference.km().abs()))
}

/// The moves, one row for each pair of vehicles.
fn handovers(changes: &Changes) -> Markup {
    let mut pairs = BTreeMap::<_, (Metres, BTreeSet<&str>)>::new();
    for moved in &changes.moves {
        let (length, roads) = pairs.entry((moved.from.as_deref(), moved.to.as_deref())).or_default();
        *length += moved.length;
        roads.insert(moved.road.as_str());
    }
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    pairs.sort_by(|(_, (a, _)), (_, (b, _))| b.0.total_cmp(&a.0));
    html! {
        details open[pairs.len() <= 8] {
            summary { b { (distance(changes.moves.iter().map(|moved| moved.length).sum())) } " of road changed hands" }
            table {
                thead { tr { th.text { "From" } th.text { "To" } th.text { "Roads" } th { "Length" } } }
                @for ((from, to), (length, roads)) in pairs.iter().take(MOST_ROWS) {
                    tr {
                        td.text { (from.unwrap_or("not treated")) }
                        td.text { (to.unwrap_or("not treated")) }
                        td.text { (some_of(roads.iter().copied())) }
                        td { (distance(*length)) }
                    }
                }
            }
            @if pairs.len() > MOST_ROWS { p { "The rest are in changes.geojson." } }
        }
    }
}
