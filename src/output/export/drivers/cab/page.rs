//! The cab's one page, with its words and its script.

use std::collections::BTreeMap;

use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use super::Choice;
use crate::model::language::{Speech, say};
use crate::model::units::Metres;
use crate::output::export::Outcome;
use crate::output::export::page::{one_script, with_head};
use crate::output::export::text::{credit, date, script_json};

/// A browser refuses every request to another server.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'self' 'unsafe-inline'; \
    img-src 'self' data:; manifest-src 'self'; worker-src 'self'";

/// Each comes after those that it imports.
const MODULES: [&str; 11] = [
    include_str!("geometry.js"),
    include_str!("words.js"),
    include_str!("route.js"),
    include_str!("follower.js"),
    include_str!("drive.js"),
    include_str!("way_back.js"),
    include_str!("voice.js"),
    include_str!("log.js"),
    include_str!("map.js"),
    include_str!("screen.js"),
    include_str!("main.js"),
];

pub fn page(outcome: &Outcome, choices: &[Choice]) -> Markup {
    let (config, provenance, speech) = (outcome.config, outcome.provenance, &outcome.config.speech);
    let button = |id: &str, message| html! { button id=(id) { (speech.word(message)) } };
    let sign = |id: &str, sign: &str, message| html! { button id=(id) aria-label=(speech.word(message)) { (sign) "\u{fe0e}" } };
    let body = html! {
        button #new-plan hidden { (speech.word("cab-new-plan")) }
        section #trucks {
            h1 { (config.title()) @if let Some(level) = &config.level { " · " (level) } }
            p { (say!(speech, "plan-of", id = &provenance.plan_id, date = date(speech, &provenance.plan_date))) }
            p #kept {}
            h2 { (speech.word("cab-choose")) }
            div #choices {}
        }
        section #guide hidden {
            header { i #arrow {} div { b #distance {} " " q #cue {} p #way {} p #work {} strong #notes {} } }
            p #job {}
            div.map {
                canvas #map role="img" aria-label=(speech.word("map-label")) {}
                div #alerts {
                    p #status hidden {}
                    button #carry-on hidden { (speech.word("cab-carry-on")) }
                    button #sound hidden { (speech.word("cab-sound")) }
                    button #show-skipped hidden {}
                    button #again hidden { (speech.word("cab-again")) }
                }
                @if let Some(credit) = credit(config) { small { (credit) } }
            }
            nav {
                (sign("back", "◀", "cab-back")) (sign("night", "☾", "cab-night"))
                (sign("open-menu", "☰", "cab-menu")) (sign("forward", "▶", "cab-forward"))
            }
        }
        section #menu hidden {
            h1 #name {}
            p #facts {}
            div #notices {}
            (button("close-menu", "cab-drive"))
            (button("save-log", "cab-save-log")) (button("clear-log", "cab-clear-log")) (button("other-truck", "cab-other-truck"))
            div #skipped hidden { h2 { (speech.word("cab-skipped-title")) } div #skipped-list {} }
            h2 { (speech.word("cab-start-at")) }
            div #lines {}
        }
        script { "self.plowplanPage = " (PreEscaped(script_json(&json!({ "choices": choices, "words": words(speech) })))) ";" }
        script src="roads.js" {}
        script { (one_script(&MODULES)) }
    };
    let head = html! { meta http-equiv="Content-Security-Policy" content=(POLICY); };
    with_head(speech, &config.title(), head, include_str!("cab.css"), body)
}

/// The script fills the gaps `{0}` and `{1}`.
fn words(speech: &Speech) -> Value {
    let plain = [
        "key-deadhead",
        "cab-kept",
        "cab-not-kept",
        "cab-no-position",
        "cab-off-route",
        "cab-on-route",
        "cab-to-route",
        "cab-log-full",
        "cab-clear-log-sure",
    ];
    let mut messages = BTreeMap::from(plain.map(|id| (id, speech.word(id))));
    messages.insert("cab-ahead", say!(speech, "cab-ahead", length = "{0}", way = "{1}"));
    messages.insert("cab-skipped", say!(speech, "cab-skipped", length = "{0}"));
    let (unit, step, most) = speech.short_unit();
    let lengths = |speech: &Speech| speech.distance_messages().map(|id| say!(speech, id, number = "{0}"));
    json!({
        "messages": messages,
        "shortUnit": { "metres": unit.0, "step": step, "most": most },
        "longUnitMetres": 1.0 / speech.in_long_units(Metres(1.0)),
        "decimalMark": speech.word("decimal-mark"),
        "written": lengths(speech),
        "spoken": lengths(&speech.spoken()),
    })
}
