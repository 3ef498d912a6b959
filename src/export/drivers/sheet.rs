//! A driver's printable sheet: for each trip, a map and its instructions.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::sheet_map::Backdrop;
use super::timetable::{Activity, Instruction, verb};
use crate::export::Outcome;
use crate::export::figures::{VehicleFigures, length, trips};
use crate::export::text::{OSM_CREDIT, clock, count, distance, file_stem};
use crate::plan::{Step, Vehicle};

/// The sheet holds no date, so that it changes only when its route or the map round it does.
pub fn sheet(
    outcome: &Outcome,
    vehicle: &Vehicle,
    totals: &VehicleFigures,
    timetable: &[Instruction],
    backdrop: &Backdrop,
) -> Markup {
    let (depot, method) = (&outcome.map.depots[vehicle.depot].name, &outcome.config.method_of(vehicle.kind).name);
    let trips = trips(&vehicle.steps).zip(timetable.chunk_by(|a, b| (a.shift, a.trip) == (b.shift, b.trip)));
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (vehicle.name) ", " (depot) }
                style {
                    (PreEscaped(include_str!("sheet.css")))
                    // Loose pages still say whose they are.
                    "@page { @bottom-left { content: '" (file_stem(&vehicle.name)) "'; font: bold 9pt sans-serif; } }"
                }
            }
            body {
                @for (index, (steps, lines)) in trips.enumerate() {
                    section {
                        header {
                            h1 { (vehicle.name) }
                            p { b { (depot) " · " (method) } br; (cycle(totals)) }
                            p.trip {
                                b {
                                    @if totals.shifts > 1 { "Shift " (steps[0].shift) " · " }
                                    "Trip " (index + 1) " of " (totals.trips)
                                }
                                br; (trip_totals(outcome, steps, verb(method)))
                            }
                        }
                        (backdrop.map(outcome.stages(), vehicle, steps, lines))
                        p.key {
                            span { i.treat {} (verb(method)) }
                            span { i.deadhead {} "drive only" }
                            span { "Times run from the start of the shift." }
                            span.credit { (OSM_CREDIT) }
                        }
                        ol { @for line in lines { (instruction(line)) } }
                    }
                }
            }
        }
    }
}

fn cycle(totals: &VehicleFigures) -> String {
    format!(
        "{} in {} h, {} in all",
        count(totals.trips as usize, "trip"),
        clock(totals.cycle),
        distance(totals.driven())
    )
}

fn trip_totals(outcome: &Outcome, steps: &[Step], verb: &str) -> String {
    let treated = length(outcome.network, steps.iter().filter(|step| step.treats));
    format!("{}, {verb} {}", distance(length(outcome.network, steps)), distance(treated))
}

fn instruction(line: &Instruction) -> Markup {
    html! {
        li class=(line.activity.word()) {
            small { (line.number) } " "
            time { (clock(line.time)) } " "
            // The selector keeps phones from drawing an arrow as an emoji.
            i { (line.arrow) "\u{fe0e}" } " "
            span {
                (line.way)
                @if line.activity == Activity::Treat { ", " b { (line.work) } }
                @if line.activity == Activity::Deadhead { ", " em { (line.work) } }
            }
        }
    }
}
