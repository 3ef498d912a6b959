//! A driver's printable sheet: pages of instructions, each with a map of just those.

use std::collections::BTreeSet;

use maud::{Markup, html};

use super::notices::{convoy_notice, notices};
use super::sheet_map::{Backdrop, inset};
use super::timetable::{Activity, Instruction};
use super::wording::verb;
use crate::model::Vehicle;
use crate::model::units::Metres;
use crate::output::export::Outcome;
use crate::output::export::figures::VehicleFigures;
use crate::output::export::page::page;
use crate::output::export::text::{clock, count, credit, distance, file_stem};

pub fn sheet(
    outcome: &Outcome,
    vehicle: &Vehicle,
    totals: &VehicleFigures,
    timetable: &[Instruction],
    backdrop: &Backdrop,
) -> Markup {
    let (depot, method) = (&outcome.map.depots[vehicle.depot].name, vehicle.method_names(&outcome.config.methods));
    let trips: Vec<_> = timetable.chunk_by(|a, b| a.trip == b.trip).collect();
    let notices = [Vec::from_iter(convoy_notice(vehicle)), notices(outcome, vehicle)].concat();
    let taken_mm = |trip: &[Instruction]| if trip[0].trip == timetable[0].trip { notices_mm(&notices) } else { 0.0 };
    let pages: Vec<_> =
        trips.iter().flat_map(|&trip| pages(trip, taken_mm(trip)).into_iter().map(move |page| (trip, page))).collect();
    let body = html! {
        @for (index, (trip, lines)) in pages.into_iter().enumerate() {
            @let verbs = verbs(outcome, trip);
            section {
                header {
                    h1 { (vehicle.name) }
                    p {
                        b { (depot) " · " (method) @if let Some(level) = &outcome.config.level { " · " (level) } } br; (cycle(totals)) br;
                        "Plan " (outcome.provenance.plan_id) " of " (outcome.provenance.plan_date)
                        @if let Some(rules) = outcome.plan.broken_by(vehicle) { br; strong { "Imported, and not valid: " (rules) } }
                    }
                    p.trip {
                        b {
                            @if totals.shifts > 1 { "Shift " (trip[0].shift) " · " }
                            "Trip " (trip[0].trip) " of " (totals.trips)
                        }
                        br; (trip_totals(trip, &verbs))
                        br; "Lines " (lines[0].number) " to " (lines[lines.len() - 1].number) " of " (timetable.len())
                    }
                }
                @for notice in notices.iter().filter(|_| index == 0) { p.notice { (notice) } }
                (backdrop.map(outcome.stages(), lines))
                p.key {
                    span { i.treat {} (verbs) }
                    span { i.deadhead {} "drive only" }
                    span { mark { "1" } " priority" }
                    span { "Times run from the start of the shift." }
                    @if let Some(credit) = credit(outcome.config) { span.credit { (credit) } }
                }
                ol { @for line in lines { (instruction(outcome, line)) } }
            }
        }
    };
    // Loose pages still say whose they are.
    let margin =
        format!("@page {{ @bottom-left {{ content: '{}'; font: bold 9pt sans-serif; }} }}", file_stem(&vehicle.name));
    page(&format!("{}, {depot}", vehicle.name), &[include_str!("sheet.css"), &margin].concat(), body)
}

fn notices_mm(notices: &[String]) -> f64 {
    // They take the width of both columns.
    notices.iter().map(|notice| 2.0 * (3.0 + 4.0 * notice.chars().count().div_ceil(100) as f64)).sum()
}

/// Cuts a trip into pages that are about equally full. Some of the first may be taken.
fn pages<'t, 'a>(trip: &'t [Instruction<'a>], taken_mm: f64) -> Vec<&'t [Instruction<'a>]> {
    /// Two columns under the map, less some for a line that does not break well.
    const ROOM_MM: f64 = 235.0;
    let total = taken_mm + trip.iter().map(height_mm).sum::<f64>();
    let each = total / (total / ROOM_MM).ceil();
    let (mut pages, mut start, mut filled) = (Vec::new(), 0, taken_mm);
    for (index, line) in trip.iter().enumerate() {
        let is_full = filled + height_mm(line) / 2.0 > each * (pages.len() + 1) as f64;
        // A page needs something to draw.
        if is_full && !line.steps.is_empty() && trip[start..index].iter().any(|line| !line.steps.is_empty()) {
            pages.push(&trip[start..index]);
            start = index;
        }
        filled += height_mm(line);
    }
    pages.push(&trip[start..]);
    pages
}

fn height_mm(line: &Instruction) -> f64 {
    const ROW_MM: f64 = 4.0;
    const INSET_MM: f64 = 20.0;
    let has_inset = line.junction_steps > 0;
    let rows =
        line.sentence().chars().count().div_ceil(if has_inset { 27 } else { 41 }) + usize::from(!line.note.is_empty());
    1.6 + (ROW_MM * rows as f64).max(if has_inset { INSET_MM } else { 0.0 })
}

fn cycle(totals: &VehicleFigures) -> String {
    format!(
        "{} in {} h, {} in all",
        count(totals.trips as usize, "trip"),
        clock(totals.cycle),
        distance(totals.driven())
    )
}

/// Such as `salt or plough`.
fn verbs(outcome: &Outcome, trip: &[Instruction]) -> String {
    let methods: BTreeSet<_> = trip.iter().flat_map(|line| line.steps).map(|step| step.method).collect();
    Vec::from_iter(methods.into_iter().map(|method| verb(&outcome.config.methods[method].name))).join(" or ")
}

fn trip_totals(trip: &[Instruction], verb: &str) -> String {
    let sum = |length: fn(&Instruction) -> Metres| distance(trip.iter().map(length).sum());
    format!("{}, {verb} {}", sum(|line| line.length), sum(|line| line.treated))
}

fn instruction(outcome: &Outcome, line: &Instruction) -> Markup {
    html! {
        li class=(line.activity.word()) {
            small { (line.number) } " "
            time { (clock(line.time)) } " "
            // The selector keeps phones from drawing an arrow as an emoji.
            i { (line.arrow) "\u{fe0e}" } " "
            span {
                @if !line.note.is_empty() && line.activity != Activity::Finish { q { (line.note) } " " }
                (line.way)
                @if line.activity == Activity::Treat { ", " b { (line.work) } }
                @if line.activity == Activity::Deadhead { ", " em { (line.work) } }
                @if line.activity == Activity::Finish { ": " (line.note) }
                @if let Some(class) = line.priority { " " mark { (outcome.config.priorities[class].name) } }
            }
            @if line.junction_steps > 0 { (inset(outcome.stages(), line)) }
        }
    }
}
