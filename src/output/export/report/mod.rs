//! `report.html`: one page that works offline. Only its map needs a script.

mod attention;
mod changes;
mod map;
mod overview;
mod season;
mod tables;
mod timeline;

use std::path::Path;

use maud::{Markup, html};

use super::figures::Figures;
use super::text::{credit, date};
use super::{Outcome, Summary, canvas_map, file, page};
use crate::model::Error;
use crate::model::language::{Speech, say};
use crate::model::units::Metres;

pub fn write(dir: &Path, outcome: &Outcome, figures: &Figures, summary: &Summary) -> Result<(), Error> {
    let (total, speech) = (&summary.total, &outcome.config.speech);
    let subject = speech.word(if summary.imported { "imported-title" } else { "plan-title" });
    let served = Metres(1000.0 * (total.maintained_km - total.unserved_km));
    let body = html! {
        header {
            h1 { (outcome.config.title()) }
            p {
                (say!(speech, "report-subtitle", subject = &subject, vehicles = total.vehicles, length = speech.long(served)))
                @if let Some(day) = &outcome.provenance.extract_date { " · " (say!(speech, "map-of", date = date(speech, day))) }
            }
            nav {
                a href="#routes" { (speech.word("map")) }
                a href="#overview" { (speech.word("at-a-glance")) }
                a href="#attention" { (speech.word("attention")) }
                @if season::has_section(outcome) { a href="#season" { (speech.word("today")) } }
                @if outcome.changes.is_some() { a href="#changes" { (speech.word("changes")) } }
                a href="#fleet" { (speech.word("fleet")) }
                a href="#roads" { (speech.word("roads")) }
                a href="#depots" { (speech.word("depots")) }
                a href="#timeline" { (speech.word("timeline")) }
            }
        }
        main {
            (map::section(outcome, figures))
            (overview::section(outcome, summary))
            (attention::section(outcome, summary))
            @if season::has_section(outcome) { (season::section(outcome)) }
            @if let Some(changes) = outcome.changes { (changes::section(outcome, changes, summary)) }
            (tables::fleet(outcome, summary))
            (tables::roads(outcome))
            (tables::depots(outcome, summary))
            (tables::materials(speech, summary))
            (timeline::section(outcome, figures))
        }
        (footer(outcome))
        script { (page::one_script(&[canvas_map::SCRIPT, include_str!("map.js")])) }
    };
    file::write_markup(
        &dir.join("report.html"),
        page::with_report_style(speech, &format!("{}: {subject}", outcome.config.title()), body),
    )
}

fn footer(outcome: &Outcome) -> Markup {
    let (provenance, speech) = (outcome.provenance, &outcome.config.speech);
    let (version, seed) = (provenance.version.to_string(), provenance.seed.to_string());
    let made = match provenance.time_limit_seconds {
        Some(limit) => say!(speech, "made-in-time", version = version, seed = seed, seconds = limit.to_string()),
        None => {
            say!(speech, "made-with-effort", version = version, seed = seed, effort = provenance.effort.to_string())
        }
    };
    html! {
        footer {
            p {
                (made) " "
                @for (index, input) in provenance.inputs.iter().enumerate() {
                    @if index > 0 { ", " }
                    span title=(format!("SHA-256 {}", input.sha256)) { (input.file) }
                }
                "."
            }
            @if let Some(credit) = credit(outcome.config) { p { (say!(speech, "map-credit", credit = credit)) } }
        }
    }
}

/// The figures of two plans side by side.
fn comparison(
    speech: &Speech,
    [earlier, later]: [&'static str; 2],
    rows: impl IntoIterator<Item = [String; 4]>,
) -> Markup {
    html! {
        table.comparison {
            thead { tr { th.text {} th { (speech.word(earlier)) } th { (speech.word(later)) } th { (speech.word("change-title")) } } }
            @for [title, was, is, change] in rows { tr { td.text { (title) } td { (was) } td { (is) } td { (change) } } }
        }
    }
}

/// The first few of a long list, and how many more there are.
fn some_of(speech: &Speech, names: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 5;
    let more = names.len().saturating_sub(SHOWN);
    let shown = names.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more > 0 { say!(speech, "some-and-more", some = shown, count = more) } else { shown }
}
