//! Every vehicle's shifts against the clock, and how near it comes to each of its limits.

use maud::{Markup, html};

use crate::model::ids::Id;
use crate::model::language::say;
use crate::model::units::Seconds;
use crate::model::{Step, Vehicle};
use crate::output::export::figures::{Figures, shifts};
use crate::output::export::page::swatch;
use crate::output::export::text::clock;
use crate::output::export::{Outcome, drivers};

/// The width of a whole shift in the drawing's units.
const SHIFT_WIDTH: f64 = 1000.0;

pub fn section(outcome: &Outcome, figures: &Figures) -> Markup {
    let Outcome { config, map, plan, .. } = outcome;
    let speech = &config.speech;
    let shift_of = |vehicle: &Vehicle| map.fleet.trucks[vehicle.truck].shift;
    let shift = plan.vehicles.iter().map(shift_of).reduce(Seconds::max).unwrap_or(config.vehicle.shift);
    html! {
        section #timeline {
            h2 { (speech.word("timeline")) }
            p.legend {
                span { i.swatch.treat {} (speech.word("treating")) } span { i.swatch.deadhead {} (speech.word("deadhead")) }
                span { i.swatch.load {} (speech.word("loading")) } span { i.swatch.spare {} (speech.word("shift-left")) }
            }
            div.scroll {
                table {
                    thead {
                        tr {
                            th.text { (speech.word("vehicle")) } th.text { (speech.word("depot")) } th.text { (speech.word("method-title")) }
                            th.clock {
                                div { @for part in 0..=4 { span { (clock(shift * (f64::from(part) / 4.0))) } } }
                            }
                            th { (speech.word("shift-hours")) } th { (speech.word("tightest-wait")) } th { (speech.word("fullest-load")) }
                            th { (speech.word("u-turns")) } th { (speech.word("turns-across")) } th { (speech.word("borders")) } th {}
                        }
                    }
                    @for (id, vehicle) in plan.vehicles.entries() {
                        @let totals = &figures.vehicles[id];
                        tr data-vehicle=(id.index()) {
                            td.text { a href="#routes" { (swatch(figures.colours[id])) (vehicle.name) } @if let Some(convoy) = vehicle.convoy_name() { br; span.quiet { (convoy) } } }
                            td.text { (map.depots[vehicle.depot].name) }
                            td.text { (outcome.stages().methods_of(vehicle)) }
                            td.clock { (bars(vehicle, shift)) }
                            td { (against(&clock(totals.longest_shift), &clock(shift_of(vehicle)))) }
                            td {
                                @if let Some((wait, limit)) = tightest_wait(outcome, figures, vehicle) {
                                    (against(&clock(wait), &clock(limit)))
                                }
                            }
                            td {
                                @let loads = figures.loads[id].iter().filter_map(|load| load.against_capacity(speech));
                                @if let Some(([used, limit], unit)) = loads.max_by(|(a, _), (b, _)| (a[0] / a[1]).total_cmp(&(b[0] / b[1]))) {
                                    (against(&speech.decimal(used), &say!(speech, unit, number = speech.number(limit, usize::from(limit.fract() != 0.0)))))
                                } @else { "–" }
                            }
                            td { (totals.u_turns) } td { (totals.turns_across_traffic) } td { (totals.borders.shared) }
                            td.files {
                                @let stem = drivers::stem(vehicle);
                                a href=(format!("{stem}.html")) { (speech.word("sheet-link")) } " " a href=(format!("{stem}.gpx")) { "GPX" }
                            }
                        }
                    }
                }
            }
        }
    }
}

fn against(value: &str, limit: &str) -> Markup {
    html! { (value) span.quiet { " / " (limit) } }
}

/// The wait and its limit on the road where the vehicle has the least to spare.
fn tightest_wait(outcome: &Outcome, figures: &Figures, vehicle: &Vehicle) -> Option<(Seconds, Seconds)> {
    let roads = vehicle.steps.iter().filter(|step| step.treats()).map(|step| step.arc.road());
    let waits = roads.filter_map(|road| figures.longest_waits[road].zip(outcome.stages().wait_limit(road)));
    waits.min_by(|(a, a_limit), (b, b_limit)| (*a_limit - *a).0.total_cmp(&(*b_limit - *b).0))
}

/// A bar for each shift: deadhead for its whole length, with the treating and loading drawn over it.
fn bars(vehicle: &Vehicle, limit: Seconds) -> Markup {
    let starts = [Seconds(0.0)].into_iter().chain(shifts(&vehicle.steps).map(|shift| shift[shift.len() - 1].end));
    html! { @for (shift, start) in shifts(&vehicle.steps).zip(starts) { (bar(shift, start, limit)) } }
}

fn bar(shift: &[Step], start: Seconds, limit: Seconds) -> Markup {
    let x = |time: Seconds| (SHIFT_WIDTH * (time - start).0 / limit.0).round();
    let span = |from: Seconds, to: Seconds| format!("M{} 1H{}", x(from), x(to));
    let runs = shift.chunk_by(|a, b| a.treats() == b.treats() && a.trip == b.trip).filter(|run| run[0].treats());
    let treating: String = runs.map(|run| span(run[0].start, run[run.len() - 1].end)).collect();
    let reloads =
        shift.windows(2).filter(|pair| pair[0].trip != pair[1].trip).map(|pair| span(pair[0].end, pair[1].start));
    let loading: String = [span(start, shift[0].start)].into_iter().chain(reloads).collect();
    html! {
        svg viewBox=(format!("0 0 {SHIFT_WIDTH} 2")) preserveAspectRatio="none" {
            path.deadhead d=(span(start, shift[shift.len() - 1].end)) {}
            path.treat d=(treating) {}
            path.load d=(loading) {}
        }
    }
}
