//! Today beside the approved plan: who drives something else, why, and what to hand out. Also what is closed.

use maud::{Markup, html};

use crate::model::language::say;
use crate::output::changes::{Approval, Departure};
use crate::output::export::text::date;
use crate::output::export::{Outcome, drivers};

const MOST_REASONS: usize = 3;

pub fn has_section(outcome: &Outcome) -> bool {
    outcome.approval.is_some() || !outcome.map.orders.is_empty()
}

pub fn section(outcome: &Outcome) -> Markup {
    let speech = &outcome.config.speech;
    html! {
        section #season {
            @if let Some(approval) = outcome.approval { (departures(outcome, approval)) }
            @if !outcome.map.orders.is_empty() {
                h2 { (say!(speech, "closures-on", day = outcome.config.day())) }
                ul { @for order in outcome.map.orders.iter() { li { (speech.say(&order.notice())) } } }
            }
        }
    }
}

fn departures(outcome: &Outcome, Approval { plan_id, plan_date, departures, returned }: &Approval) -> Markup {
    let speech = &outcome.config.speech;
    html! {
        h2 { (speech.word("beside-approved")) }
        p { (say!(speech, "departures", count = departures.len(), id = plan_id, date = date(speech, plan_date))) }
        @if !departures.is_empty() || !returned.is_empty() {
            table {
                thead { tr { th.text { (speech.word("vehicle")) } th.text { (speech.word("why")) } th.text { (speech.word("hand-out")) } } }
                @for departure in departures {
                    tr {
                        td.text { (departure.vehicle) }
                        td.text {
                            @for reason in departure.reasons.iter().take(MOST_REASONS) { (speech.say(reason)) ". " }
                            @if departure.reasons.len() > MOST_REASONS { (say!(speech, "and-more", count = departure.reasons.len() - MOST_REASONS)) }
                        }
                        td.text { (handout(outcome, departure)) }
                    }
                }
                @for name in returned {
                    tr { td.text { (name) } td.text { (speech.word("back-on-approved")) } td.text { (sheet(outcome, name, "hand-out-approved")) } }
                }
            }
        }
    }
}

fn handout(outcome: &Outcome, Departure { vehicle, is_working, .. }: &Departure) -> Markup {
    let is_new = outcome.changes.is_none_or(|changes| changes.new_sheets().contains(vehicle));
    match (is_working, is_new) {
        (false, _) => html! { (outcome.config.speech.word("hand-out-nothing")) },
        (true, true) => html! { b { (sheet(outcome, vehicle, "hand-out-new")) } },
        (true, false) => sheet(outcome, vehicle, "hand-out-same"),
    }
}

fn sheet(outcome: &Outcome, name: &str, message: &'static str) -> Markup {
    let vehicle = outcome.plan.vehicles.iter().find(|vehicle| vehicle.name == name);
    html! { a href=[vehicle.map(|vehicle| format!("{}.html", drivers::stem(vehicle)))] { (outcome.config.speech.word(message)) } }
}
