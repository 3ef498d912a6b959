//! What differs from the plan published before.

use std::collections::{BTreeMap, BTreeSet};

use maud::{Markup, html};

use super::{comparison, some_of};
use crate::model::language::{Phrase, Speech, say};
use crate::model::units::Metres;
use crate::output::changes::Changes;
use crate::output::export::{Outcome, Summary, drivers};

/// The longest moves that are listed.
const MOST_ROWS: usize = 200;

pub fn section(outcome: &Outcome, changes: &Changes, summary: &Summary) -> Markup {
    let Changes { inputs, roads, before, after, scores_before, added, removed, moves, kept_share, .. } = changes;
    let (new_sheets, speech) = (changes.new_sheets(), &outcome.config.speech);
    let signed =
        |difference| say!(speech, "in-long-units", number = speech.signed(speech.in_long_units(difference), 1));
    html! {
        section #changes {
            h2 { @if scores_before.imported { (speech.word("changes-to-today")) } @else { (speech.word("since-last-plan")) } }
            p {
                @if inputs.is_empty() {
                    (speech.word("no-input-changed")) " "
                } @else {
                    (speech.word("changed-inputs")) " " b { (inputs.join(", ")) } ". "
                }
                @if new_sheets.is_empty() && removed.is_empty() { (speech.word("routes-unchanged")) }
            }
            @if !roads.is_empty() {
                details open[roads.len() <= 8] {
                    summary { b { (say!(speech, "roads-changed", length = roads.iter().map(|road| road.length).sum::<Metres>())) } }
                    ul { @for road in roads.iter().take(MOST_ROWS) { li { (speech.say(&road.sentence())) "." } } }
                    @if roads.len() > MOST_ROWS { p { (say!(speech, "rest-in", file = "changed_roads.geojson")) } }
                }
            }
            @if !new_sheets.is_empty() || !removed.is_empty() {
                div.tiles {
                    div { b { (before.vehicles) " → " (after.vehicles) } (speech.word("tile-vehicles")) }
                    div {
                        b { (signed(after.driven - before.driven)) }
                        (say!(speech, "tile-driven-now", length = speech.long(after.driven)))
                    }
                    div {
                        b { (signed(after.treated - before.treated)) }
                        (say!(speech, "tile-treated-now", length = speech.long(after.treated)))
                    }
                    div { b { (speech.share(*kept_share, 1.0)) } (speech.word("tile-kept")) }
                }
                @if outcome.today != Some(scores_before) {
                    (comparison(speech, ["before", "now"], scores_before.beside(&summary.scores(), speech)))
                }
            }
            @if !new_sheets.is_empty() {
                p {
                    b { (say!(speech, "new-sheets", count = new_sheets.len())) }
                    @for vehicle in outcome.plan.vehicles.iter().filter(|vehicle| new_sheets.contains(&vehicle.name)) {
                        " " a href=(format!("{}.html", drivers::stem(vehicle))) { (vehicle.name) }
                    }
                }
            }
            @for fate in &changes.convoys { p { (speech.say(fate)) } }
            @if !added.is_empty() { p { b { (speech.word("new-vehicles")) " " } (added.join(" ")) } }
            @if !removed.is_empty() { p { b { (speech.word("vehicles-gone")) " " } (removed.join(" ")) } }
            @if !moves.is_empty() { (handovers(speech, changes)) }
        }
    }
}

/// The moves, one row for each pair of vehicles.
fn handovers(speech: &Speech, changes: &Changes) -> Markup {
    let mut pairs = BTreeMap::<_, (Metres, BTreeSet<&Phrase>)>::new();
    for moved in &changes.moves {
        let (length, roads) = pairs.entry((moved.from.as_deref(), moved.to.as_deref())).or_default();
        *length += moved.length;
        roads.insert(&moved.road);
    }
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    let nobody = speech.word("not-treated");
    pairs.sort_by(|(_, (a, _)), (_, (b, _))| b.0.total_cmp(&a.0));
    html! {
        details open[pairs.len() <= 8] {
            summary { b { (say!(speech, "roads-moved", length = changes.moves.iter().map(|moved| moved.length).sum::<Metres>())) } }
            table {
                thead { tr { th.text { (speech.word("from")) } th.text { (speech.word("to")) } th.text { (speech.word("roads")) } th { (speech.word("length-title")) } } }
                @for ((from, to), (length, roads)) in pairs.iter().take(MOST_ROWS) {
                    tr {
                        td.text { (from.unwrap_or(&nobody)) }
                        td.text { (to.unwrap_or(&nobody)) }
                        td.text { (some_of(speech, roads.iter().map(|road| speech.say(road)))) }
                        td { (speech.distance(*length)) }
                    }
                }
            }
            @if pairs.len() > MOST_ROWS { p { (say!(speech, "rest-in", file = "changes.geojson")) } }
        }
    }
}
