//! What a director asks: how many trucks, hours and tonnes, at what cost, how soon, and how that compares with today.

use maud::{Markup, html};

use super::comparison;
use crate::model::Scores;
use crate::model::language::{Speech, say};
use crate::model::units::{Metres, Seconds, Tonnes};
use crate::output::export::page::swatch;
use crate::output::export::summary::proof;
use crate::output::export::text::clock;
use crate::output::export::{Outcome, Summary, colours};

pub fn section(outcome: &Outcome, summary: &Summary) -> Markup {
    let (total, speech) = (&summary.total, &outcome.config.speech);
    let money = |amount: f64| speech.number(amount, usize::from(amount < 10.0));
    let trucks = match total.vehicles_lower_bound.filter(|&bound| bound > 0) {
        _ if summary.optimal => say!(speech, "tile-trucks-proven", count = total.vehicles),
        Some(bound) => say!(speech, "tile-trucks-bound", count = total.vehicles, bound = speech.whole(bound)),
        None => say!(speech, "tile-trucks", count = total.vehicles),
    };
    let work = match (10.0 * summary.cycle_hours_lower_bound).floor() / 10.0 {
        bound @ 0.1.. => say!(speech, "tile-work-bound", bound = speech.decimal(bound)),
        _ => speech.word("tile-work"),
    };
    html! {
        section #overview {
            h2 { (speech.word("at-a-glance")) }
            div.tiles {
                div { b { (speech.whole(total.vehicles)) } (trucks) }
                div { b { (speech.decimal(total.cycle_hours)) " h" } (work) }
                @if let Some(tonnes) = total.material_tonnes { div { b { (speech.weight(Tonnes(tonnes))) } (speech.word("tile-material")) } }
                @if let Some(cost) = total.material_cost { div { b { (money(cost)) } (speech.word("tile-material-cost")) } }
                @if let Some(cost) = summary.fleet_cost { div { b { (money(cost)) } (speech.word("tile-fleet-cost")) } }
                @if total.unserved_km > 0.0 {
                    div {
                        b.alarm { (speech.long(Metres(1000.0 * total.unserved_km.max(0.1)))) }
                        a href="#attention" { (speech.word("unserved")) } ", "
                        (say!(speech, "tile-share", share = speech.share(total.unserved_km, total.maintained_km)))
                    }
                }
            }
            div.tiles {
                @for (id, priority) in outcome.config.priorities.entries() {
                    @if let Some(hours) = summary.done_hours.get(&priority.name) {
                        div {
                            b { (clock(Seconds(3600.0 * hours))) " h" }
                            (swatch(colours::priority(id))) (say!(speech, "tile-done", priority = &priority.name))
                        }
                    }
                }
            }
            p.quiet { (speech.word("done-means")) }
            @if let Some(proof) = proof(outcome.plan, speech).filter(|_| outcome.plan.has_proven_time()) { p.quiet { (proof) } }
            @if let Some(today) = outcome.today { (beside_today(speech, today, summary)) }
        }
    }
}

fn beside_today(speech: &Speech, today: &Scores, summary: &Summary) -> Markup {
    let now = summary.total.vehicles;
    let trucks = today.vehicles.map(|was| {
        [speech.word("trucks"), was.to_string(), now.to_string(), format!("{:+}", i64::from(now) - i64::from(was))]
    });
    html! {
        h3 { (speech.word("beside-today")) }
        (comparison(speech, ["today", "this-plan"], trucks.into_iter().chain(today.beside(&summary.scores(), speech))))
    }
}
