//! `report.html`: one page that works offline. Only its map needs a script.

mod attention;
mod changes;
mod map;
mod overview;
mod season;
mod tables;
mod timeline;

use std::path::Path;

use maud::{Markup, PreEscaped, html};

use super::figures::Figures;
use super::text::{count, credit, decimal};
use super::{Outcome, Summary, file, page};
use crate::model::Error;

pub fn write(dir: &Path, outcome: &Outcome, figures: &Figures, summary: &Summary) -> Result<(), Error> {
    let total = &summary.total;
    let subject = if summary.imported { "Today's winter routes" } else { "Winter maintenance plan" };
    let body = html! {
        header {
            h1 { (outcome.config.title()) }
            p {
                (subject) ": " (count(total.vehicles as usize, "vehicle")) " for "
                (decimal(total.maintained_km - total.unserved_km)) " km of road"
                @if let Some(date) = &outcome.provenance.extract_date {
                    " · map of " (date.split('T').next().unwrap_or(date))
                }
            }
            nav {
                a href="#routes" { "Map" }
                a href="#overview" { "At a glance" }
                a href="#attention" { "Attention" }
                @if season::has_section(outcome) { a href="#season" { "Today" } }
                @if outcome.changes.is_some() { a href="#changes" { "Changes" } }
                a href="#fleet" { "Fleet" }
                a href="#roads" { "Roads" }
                a href="#depots" { "Depots" }
                a href="#timeline" { "Timeline" }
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
            (tables::materials(summary))
            (timeline::section(outcome, figures))
        }
        (footer(outcome))
        script { (PreEscaped(include_str!("map.js"))) }
    };
    file::write_markup(
        &dir.join("report.html"),
        page::with_report_style(&format!("{}: {subject}", outcome.config.title()), body),
    )
}

fn footer(outcome: &Outcome) -> Markup {
    let provenance = outcome.provenance;
    html! {
        footer {
            p {
                "Made by plowplan " (provenance.version) " with seed " (provenance.seed) " and "
                @if let Some(limit) = provenance.time_limit_seconds {
                    "a limit of " (limit) " s"
                } @else {
                    (provenance.effort) " effort"
                }
                ", from "
                @for (index, input) in provenance.inputs.iter().enumerate() {
                    @if index > 0 { ", " }
                    span title=(format!("SHA-256 {}", input.sha256)) { (input.file) }
                }
                "."
            }
            @if let Some(credit) = credit(outcome.config) { p { "Map data " (credit) "." } }
        }
    }
}

/// A short line in a colour of the map.
fn swatch(colour: &str) -> Markup {
    html! { i.swatch style=(format!("background:{colour}")) {} }
}

/// The figures of two plans side by side.
fn comparison([earlier, later]: [&str; 2], rows: impl IntoIterator<Item = [String; 4]>) -> Markup {
    html! {
        table.comparison {
            thead { tr { th.text {} th { (earlier) } th { (later) } th { "Change" } } }
            @for [title, was, is, change] in rows { tr { td.text { (title) } td { (was) } td { (is) } td { (change) } } }
        }
    }
}

/// The first few of a long list, and how many more there are.
fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 5;
    let more = names.len().saturating_sub(SHOWN);
    let shown = names.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{shown} and {more} more") } else { shown }
}
