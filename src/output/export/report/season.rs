//! Today beside the approved plan: who drives something else, why, and what to hand out. Also what is closed.

use maud::{Markup, html};

use crate::output::changes::{Approval, Departure};
use crate::output::export::text::count;
use crate::output::export::{Outcome, drivers};

const MOST_REASONS: usize = 3;

pub fn has_section(outcome: &Outcome) -> bool {
    outcome.approval.is_some() || !outcome.map.orders.is_empty()
}

pub fn section(outcome: &Outcome) -> Markup {
    html! {
        section #season {
            @if let Some(approval) = outcome.approval { (departures(outcome, approval)) }
            @if !outcome.map.orders.is_empty() {
                h2 { "Closures on " (outcome.config.day()) }
                ul { @for order in outcome.map.orders.iter() { li { (order) } } }
            }
        }
    }
}

fn departures(outcome: &Outcome, Approval { plan_id, plan_date, departures, returned }: &Approval) -> Markup {
    html! {
        h2 { "Beside the approved plan" }
        p {
            @if departures.is_empty() { "Every driver has the route of plan " }
            @else { b { (count(departures.len(), "vehicle")) } " will not drive as in plan " }
            (plan_id) " of " (plan_date) "."
        }
        @if !departures.is_empty() || !returned.is_empty() {
            table {
                thead { tr { th.text { "Vehicle" } th.text { "Why" } th.text { "Hand out" } } }
                @for departure in departures {
                    tr {
                        td.text { (departure.vehicle) }
                        td.text {
                            @for reason in departure.reasons.iter().take(MOST_REASONS) { (reason) ". " }
                            @if departure.reasons.len() > MOST_REASONS { "And " (departure.reasons.len() - MOST_REASONS) " more." }
                        }
                        td.text { (handout(outcome, departure)) }
                    }
                }
                @for name in returned {
                    tr { td.text { (name) } td.text { "Back on the approved route." } td.text { (sheet(outcome, name, "The approved sheet")) } }
                }
            }
        }
    }
}

fn handout(outcome: &Outcome, Departure { vehicle, is_working, .. }: &Departure) -> Markup {
    let is_new = outcome.changes.is_none_or(|changes| changes.new_sheets().contains(vehicle));
    match (is_working, is_new) {
        (false, _) => html! { "Nothing" },
        (true, true) => html! { b { (sheet(outcome, vehicle, "A new sheet")) } },
        (true, false) => sheet(outcome, vehicle, "The same sheet as last time"),
    }
}

fn sheet(outcome: &Outcome, name: &str, words: &str) -> Markup {
    let vehicle = outcome.plan.vehicles.iter().find(|vehicle| vehicle.name == name);
    html! { a href=[vehicle.map(|vehicle| format!("{}.html", drivers::stem(vehicle)))] { (words) } }
}
