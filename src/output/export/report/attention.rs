//! What a planner has to act on: unserved roads, missing vehicles, and rows that match nothing.

use std::collections::BTreeMap;

use maud::{Markup, html};

use crate::model::ids::{Id, PriorityId, RoadId};
use crate::model::language::{Speech, phrase, say};
use crate::model::units::Metres;
use crate::model::{Diagnostic, Reason, WarningGroup, WarningKind, file_name};
use crate::output::export::{Outcome, Summary};

/// A list stops here, so that a sheet of a hundred thousand wrong rows still gives a page that opens.
const MOST_ROWS: usize = 500;

/// A list longer than this starts folded.
const FEW: usize = 6;

pub fn section(outcome: &Outcome, summary: &Summary) -> Markup {
    let Outcome { plan, findings, .. } = outcome;
    let speech = &outcome.config.speech;
    let all_well = plan.unserved.is_empty() && findings.unmatched_rows.is_empty() && plan.breaches.is_empty();
    html! {
        section #attention {
            h2 { (speech.word("needs-attention")) }
            @if let Some(factor) = summary.wait_factor.filter(|&factor| factor > 1.0) {
                p.notice.warning { (say!(speech, "waits-stretched", factor = speech.number(factor, 2))) }
            } @else if all_well && summary.total.maintained_km > 0.0 {
                p.notice.good { (speech.word("all-well")) }
            }
            @if summary.total.maintained_km == 0.0 {
                p.notice.warning { (speech.word("nothing-maintained")) }
            }
            @if !plan.breaches.is_empty() {
                details.notice.bad open[plan.breaches.len() <= FEW] {
                    summary { h3 { (say!(speech, "imported-faults", count = plan.breaches.len())) } }
                    ul { @for breach in plan.breaches.iter().take(MOST_ROWS) { li { (breach.text) } } }
                    @if plan.breaches.len() > MOST_ROWS { p { (say!(speech, "rest-by", command = "plowplan verify")) } }
                }
            }
            @if !plan.unserved.is_empty() { (unserved(outcome, summary)) }
            @for group in WarningGroup::gather(findings.unmatched_rows.iter().chain(&findings.warnings)) { (warnings(speech, &group)) }
        }
    }
}

/// Unserved roads of one name, priority and reason.
#[derive(Default)]
struct Group {
    roads: Vec<RoadId>,
    length: Metres,
}

fn unserved(outcome: &Outcome, summary: &Summary) -> Markup {
    let (stages, speech) = (outcome.stages(), &outcome.config.speech);
    let mut reasons = BTreeMap::<Reason, BTreeMap<(Option<PriorityId>, String), Group>>::new();
    for unserved in &outcome.plan.unserved {
        let road = &outcome.network.roads[unserved.road];
        let key = (road.duty.map(|duty| duty.priority), stages.title(unserved.road));
        let group = reasons.entry(unserved.reason).or_default().entry(key).or_default();
        group.roads.push(unserved.road);
        group.length += road.length;
    }
    html! {
        div.notice.bad {
            h3 { (say!(speech, "left-unserved", length = Metres(1000.0 * summary.total.unserved_km))) }
            @for missing in &summary.missing_vehicles {
                @let method = phrase!("method", name = &missing.method);
                p { (say!(speech, "depot-lacks", depot = &missing.depot, count = missing.vehicles, method = method)) }
            }
            @for (reason, groups) in &reasons {
                details open[reasons.values().map(BTreeMap::len).sum::<usize>() <= FEW] {
                    summary {
                        b { (speech.distance(groups.values().map(|group| group.length).sum())) }
                        " " (speech.say(&reason.explanation())) ". "
                        span.quiet { (speech.word(remedy(*reason))) }
                    }
                    table {
                        thead { tr { th.text { (speech.word("road")) } th { (speech.word("priority")) } th { (speech.word("length-title")) } th {} } }
                        @for ((priority, title), group) in groups.iter().take(MOST_ROWS) {
                            tr {
                                td.text { (title) }
                                td { @if let Some(priority) = priority { (outcome.config.priorities[*priority].name) } }
                                td { (speech.distance(group.length)) }
                                td { a href="#routes" data-roads=(numbers(&group.roads)) { (speech.word("show-on-map")) } }
                            }
                        }
                    }
                    @if groups.len() > MOST_ROWS { p { (say!(speech, "rest-in", file = "unserved.geojson")) } }
                }
            }
        }
    }
}

fn numbers(roads: &[RoadId]) -> String {
    roads.iter().map(|road| road.index().to_string()).collect::<Vec<_>>().join(" ")
}

fn remedy(reason: Reason) -> &'static str {
    match reason {
        Reason::TooSmall => "remedy-too-small",
        Reason::CutOff => "remedy-cut-off",
        Reason::NoWayBack => "remedy-no-way-back",
        Reason::NoMaterial => "remedy-no-material",
        Reason::TiedDepot => "remedy-tied-depot",
        Reason::NoConvoy => "remedy-no-convoy",
        Reason::NoVehicle => "remedy-no-vehicle",
        Reason::TiedVehicle => "remedy-tied-vehicle",
        Reason::TooFarForShift => "remedy-too-far-for-shift",
        Reason::TooFarForPriority => "remedy-too-far-for-priority",
        Reason::TooLongForLoad => "remedy-too-long-for-load",
        Reason::TooManyPasses => "remedy-too-many-passes",
        Reason::FleetUsedUp => "remedy-fleet-used-up",
        Reason::NoRoute => "remedy-no-route",
    }
}

fn warnings(speech: &Speech, group: &WarningGroup) -> Markup {
    let WarningGroup { kind, warnings } = group;
    let tone = if *kind == WarningKind::UnmatchedRow { "notice warning" } else { "notice plain" };
    if let (WarningKind::Other | WarningKind::Restricted, [only]) = (kind, &warnings[..]) {
        return html! { p class=(tone) { (sentence(only)) } };
    }
    html! {
        details class=(tone) open[warnings.len() <= FEW && !kind.is_of_the_map()] {
            summary { h3 { (group.heading()) } }
            ul { @for warning in warnings.iter().take(MOST_ROWS) { li { (sentence(warning)) } } }
            @if warnings.len() > MOST_ROWS { p { (say!(speech, "rest-by", command = "plowplan check --all-warnings")) } }
        }
    }
}

fn sentence(warning: &Diagnostic) -> Markup {
    html! {
        // The folder is the planner's own business, and the report is passed on.
        b { (file_name(&warning.file)) @if let Some(line) = warning.line { ", " (warning.row_word()) " " (line) } ": " }
        (warning.message) ". " span.quiet { (warning.remedy) }
    }
}
