//! What a director asks: how many trucks, hours and tonnes, at what cost, how soon, and how that compares with today.

use maud::{Markup, html};

use super::{comparison, swatch};
use crate::model::Scores;
use crate::model::text::share;
use crate::model::units::Seconds;
use crate::output::export::text::{clock, decimal, whole};
use crate::output::export::{Outcome, Summary, colours};

pub fn section(outcome: &Outcome, summary: &Summary) -> Markup {
    let total = &summary.total;
    let money = |amount: f64| if amount < 10.0 { decimal(amount) } else { whole(amount.round() as u64) };
    html! {
        section #overview {
            h2 { "At a glance" }
            div.tiles {
                div {
                    b { (whole(total.vehicles)) }
                    @if total.vehicles == 1 { "truck" } @else { "trucks" }
                    @if summary.optimal {
                        ", proven the fewest for the roads served"
                    } @else if let Some(bound) = total.vehicles_lower_bound.filter(|&bound| bound > 0) {
                        "; these roads need at least " (whole(bound))
                    }
                }
                div { b { (decimal(total.cycle_hours)) " h" } "of work, all routes together" @if summary.cycle_hours_lower_bound >= 0.1 { "; these roads need at least " (decimal((10.0 * summary.cycle_hours_lower_bound).floor() / 10.0)) } }
                @if let Some(tonnes) = total.material_tonnes { div { b { (decimal(tonnes)) " t" } "of material for one round" } }
                @if let Some(cost) = total.material_cost { div { b { (money(cost)) } "is what that material costs" } }
                @if let Some(cost) = summary.fleet_cost { div { b { (money(cost)) } "is what the trucks cost for the season" } }
                @if total.unserved_km > 0.0 {
                    div {
                        b.alarm { (decimal(total.unserved_km.max(0.1))) " km" }
                        a href="#attention" { "unserved" } ", " (share(total.unserved_km, total.maintained_km)) " of the roads"
                    }
                }
            }
            div.tiles {
                @for (id, priority) in outcome.config.priorities.entries() {
                    @if let Some(hours) = summary.done_hours.get(&priority.name) {
                        div {
                            b { (clock(Seconds(3600.0 * hours))) " h" }
                            (swatch(colours::priority(id))) "until priority " (priority.name) " is done"
                        }
                    }
                }
            }
            p.quiet { "A priority is done when each of its served roads has been treated once, counted from the start." }
            @if let Some(proof) = summary.proof.as_ref().filter(|_| outcome.plan.has_proven_time()) { p.quiet { (proof) } }
            @if let Some(today) = outcome.today { (beside_today(today, summary)) }
        }
    }
}

fn beside_today(today: &Scores, summary: &Summary) -> Markup {
    let now = summary.total.vehicles;
    let trucks = today.vehicles.map(|was| {
        ["Trucks".to_owned(), was.to_string(), now.to_string(), format!("{:+}", i64::from(now) - i64::from(was))]
    });
    html! {
        h3 { "Beside today's routes" }
        (comparison(["Today", "This plan"], trucks.into_iter().chain(today.beside(&summary.scores()))))
    }
}
