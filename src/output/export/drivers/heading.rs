//! What a driver's sheet and card have in common.

use maud::{Markup, html};

use super::timetable::Instruction;
use crate::input::config::Config;
use crate::model::Vehicle;
use crate::model::ids::MethodId;
use crate::model::language::say;
use crate::output::export::Outcome;
use crate::output::export::figures::VehicleFigures;
use crate::output::export::text::{clock, credit, date};

/// All that one driver is told.
pub struct Driver<'a> {
    pub outcome: &'a Outcome<'a>,
    pub vehicle: &'a Vehicle,
    pub totals: &'a VehicleFigures,
    pub timetable: Vec<Instruction<'a>>,
    pub notices: Vec<String>,
}

impl Driver<'_> {
    pub fn heading(&self) -> Markup {
        let Self { outcome, vehicle, totals, .. } = self;
        let (speech, provenance) = (&outcome.config.speech, outcome.provenance);
        html! {
            h1 { (vehicle.name) }
            p {
                b {
                    (outcome.map.depots[vehicle.depot].name) " · " (outcome.stages().methods_of(vehicle))
                    @if let Some(level) = &outcome.config.level { " · " (level) }
                }
                br; (say!(speech, "cycle", trips = totals.trips, time = clock(totals.cycle), length = totals.driven()))
                br; (say!(speech, "plan-of", id = &provenance.plan_id, date = date(speech, &provenance.plan_date)))
                @if let Some(rules) = outcome.plan.broken_by(vehicle) { br; strong { (say!(speech, "sheet-invalid", rules = rules)) } }
            }
        }
    }
}

pub fn verbs(config: &Config, methods: impl IntoIterator<Item = MethodId>) -> String {
    Vec::from_iter(methods.into_iter().map(|method| config.speech.say(&config.methods[method].verb()))).join(" / ")
}

/// The key under a map.
pub fn key(config: &Config, verbs: &str, more: Markup) -> Markup {
    html! {
        p.key {
            span { i.treat {} (verbs) }
            span { i.deadhead {} (config.speech.word("key-deadhead")) }
            (more)
            @if config.goal.start.is_none() { span { (config.speech.word("key-times")) } }
            @if let Some(credit) = credit(config) { span.credit { (credit) } }
        }
    }
}
