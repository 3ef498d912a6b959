//! A driver's printable sheet: pages of instructions, each with a map of just those.

use std::collections::BTreeSet;

use geo::Coord;
use maud::{Markup, html};

use super::heading::{Driver, key};
use super::inset::inset;
use super::timetable::{Activity, Instruction};
use crate::model::language::{Speech, Units, say};
use crate::model::units::Metres;
use crate::output::export::page::page;
use crate::output::export::sketch::{self, Backdrop, Sketch};
use crate::output::export::text::file_stem;
use crate::output::export::{Outcome, Stages};

const PAGE_MAP: Coord = Coord { x: 1860.0, y: 1100.0 };

pub fn sheet(driver: &Driver, backdrop: &Backdrop) -> Markup {
    let Driver { outcome, vehicle, totals, timetable, notices } = driver;
    let speech = &outcome.config.speech;
    let pages = timetable.chunk_by(|a, b| a.trip == b.trip).flat_map(|trip| {
        let taken_mm = if trip[0].trip == timetable[0].trip { notices_mm(notices) } else { 0.0 };
        pages(speech, trip, taken_mm).into_iter().map(move |page| (trip, page))
    });
    let body = html! {
        @for (index, (trip, lines)) in pages.enumerate() {
            @let verbs = verbs(outcome, trip);
            @let sum = |length: fn(&Instruction) -> Metres| trip.iter().map(length).sum::<Metres>();
            section {
                header {
                    (driver.heading())
                    p.trip {
                        b {
                            @if totals.shifts > 1 { (say!(speech, "sheet-shift", shift = trip[0].shift)) " · " }
                            (say!(speech, "sheet-trip", trip = trip[0].trip, trips = totals.trips))
                        }
                        br; (say!(speech, "sheet-trip-totals", length = sum(|line| line.length), verb = &verbs, treated = sum(|line| line.treated)))
                        br; (say!(speech, "sheet-lines", first = lines[0].number, last = lines[lines.len() - 1].number, all = timetable.len()))
                    }
                }
                @for notice in notices.iter().filter(|_| index == 0) { p.notice { (notice) } }
                (map(outcome.stages(), backdrop, lines))
                (key(outcome.config, &verbs, html! { span { mark { "1" } " " (speech.word("key-priority")) } }))
                ol { @for line in lines { (instruction(outcome, line)) } }
            }
        }
    };
    // Loose pages still say whose they are.
    let margin =
        format!("@page {{ @bottom-left {{ content: '{}'; font: bold 9pt sans-serif; }} }}", file_stem(&vehicle.name));
    let title = format!("{}, {}", vehicle.name, outcome.map.depots[vehicle.depot].name);
    page(speech, &title, &[sketch::STYLE, include_str!("sheet.css"), &margin].concat(), body)
}

fn map(stages: Stages, backdrop: &Backdrop, lines: &[Instruction]) -> Markup {
    let steps = lines.iter().flat_map(|line| line.steps);
    let mut sketch =
        Sketch::new(stages, backdrop, steps.clone().flat_map(|step| stages.network.line(step.arc)), PAGE_MAP);
    sketch.route(steps);
    for line in lines.iter().filter(|line| line.steps.is_empty()) {
        sketch.depot(line.place, "");
    }
    for (line, step) in lines.iter().filter_map(|line| Some((line, line.steps.first()?))) {
        sketch.mark(step, &line.number.to_string());
    }
    sketch.finish()
}

fn notices_mm(notices: &[String]) -> f64 {
    // They take the width of both columns.
    notices.iter().map(|notice| 2.0 * (3.0 + 4.0 * notice.chars().count().div_ceil(100) as f64)).sum()
}

/// Cuts a trip into pages that are about equally full. Some of the first may be taken.
fn pages<'t, 'a>(speech: &Speech, trip: &'t [Instruction<'a>], taken_mm: f64) -> Vec<&'t [Instruction<'a>]> {
    // Two columns under the map, less some for a line that does not break well.
    let room_mm = if speech.units == Units::Us { 200.0 } else { 235.0 };
    let heights = Vec::from_iter(trip.iter().map(|line| height_mm(speech, line)));
    let total = taken_mm + heights.iter().sum::<f64>();
    let each = total / (total / room_mm).ceil();
    let (mut pages, mut start, mut filled) = (Vec::new(), 0, taken_mm);
    for (index, line) in trip.iter().enumerate() {
        let is_full = filled + heights[index] / 2.0 > each * (pages.len() + 1) as f64;
        // A page needs something to draw.
        if is_full && !line.steps.is_empty() && trip[start..index].iter().any(|line| !line.steps.is_empty()) {
            pages.push(&trip[start..index]);
            start = index;
        }
        filled += heights[index];
    }
    pages.push(&trip[start..]);
    pages
}

fn height_mm(speech: &Speech, line: &Instruction) -> f64 {
    const ROW_MM: f64 = 4.0;
    const INSET_MM: f64 = 20.0;
    let has_inset = line.junction_steps > 0;
    let said = [line.sentence()].into_iter().chain(line.cue.clone()).map(|phrase| speech.say(&phrase).chars().count());
    let letters = said.chain(line.notes.iter().map(|note| note.chars().count()));
    let rows: usize = letters.map(|count| count.div_ceil(if has_inset { 27 } else { 41 })).sum();
    1.6 + (ROW_MM * rows as f64).max(if has_inset { INSET_MM } else { 0.0 })
}

/// Such as `salt / plough`.
fn verbs(outcome: &Outcome, trip: &[Instruction]) -> String {
    let methods: BTreeSet<_> = trip.iter().flat_map(|line| line.steps).map(|step| step.method).collect();
    super::heading::verbs(outcome.config, methods)
}

fn instruction(outcome: &Outcome, line: &Instruction) -> Markup {
    let speech = &outcome.config.speech;
    let [cue, work] = [&line.cue, &line.work].map(|phrase| phrase.as_ref().map(|phrase| speech.say(phrase)));
    html! {
        li class=(line.activity.word()) {
            small { (line.number) } " "
            time { (line.time) } " "
            // The selector keeps phones from drawing an arrow as an emoji.
            i { (line.arrow()) "\u{fe0e}" } " "
            span {
                @if let Some(cue) = cue.as_ref().filter(|_| line.activity != Activity::Finish) { q { (cue) } " " }
                (speech.say(&line.way))
                @if let Some(work) = work { ", " @if line.activity == Activity::Treat { b { (work) } } @else { em { (work) } } }
                @if let Some(next) = cue.filter(|_| line.activity == Activity::Finish) { ": " (next) }
                @if let Some(class) = line.priority { " " mark { (outcome.config.priorities[class].name) } }
                @for note in &line.notes { " " strong { (note) } }
            }
            @if line.junction_steps > 0 { (inset(outcome.stages(), line)) }
        }
    }
}
