//! What a planner has to act on: unserved roads, missing vehicles, and rows that match nothing.

use std::collections::BTreeMap;

use maud::{Markup, html};

use crate::model::ids::{Id, PriorityId, RoadId};
use crate::model::units::Metres;
use crate::model::{Diagnostic, Reason, WarningGroup, WarningKind, file_name};
use crate::output::export::text::{count, distance};
use crate::output::export::{Outcome, Summary};

/// A list stops here, so that a sheet of a hundred thousand wrong rows still gives a page that opens.
const MOST_ROWS: usize = 500;

/// A list longer than this starts folded.
const FEW: usize = 6;

pub fn section(outcome: &Outcome, summary: &Summary) -> Markup {
    let Outcome { plan, findings, .. } = outcome;
    let all_well = plan.unserved.is_empty() && findings.unmatched_rows.is_empty() && plan.breaches.is_empty();
    html! {
        section #attention {
            h2 { "Needs attention" }
            @if let Some(factor) = summary.wait_factor.filter(|&factor| factor > 1.0) {
                p.notice.warning { "With this fleet, roads wait up to " (format!("{factor:.2}")) " times as long as their priority allows." }
            } @else if all_well && summary.total.maintained_km > 0.0 {
                p.notice.good { "Nothing. Every maintained road is treated in time, and every row matches a road." }
            }
            @if summary.total.maintained_km == 0.0 {
                p.notice.warning { "No road is maintained. Give some a priority in the roads table." }
            }
            @if !plan.breaches.is_empty() {
                details.notice.bad open[plan.breaches.len() <= FEW] {
                    summary { h3 { "The imported routes have " (count(plan.breaches.len(), "fault")) } }
                    ul { @for breach in plan.breaches.iter().take(MOST_ROWS) { li { (breach.text) } } }
                    @if plan.breaches.len() > MOST_ROWS { p { code { "plowplan verify" } " lists the rest." } }
                }
            }
            @if !plan.unserved.is_empty() { (unserved(outcome, summary)) }
            @for group in WarningGroup::gather(findings.unmatched_rows.iter().chain(&findings.warnings)) { (warnings(&group)) }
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
    let stages = outcome.stages();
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
            h3 { (distance(Metres(1000.0 * summary.total.unserved_km))) " of maintained road left unserved" }
            @for missing in &summary.missing_vehicles {
                p {
                    "Depot " b { (missing.depot) } " lacks "
                    (count(missing.vehicles as usize, "vehicle")) " for " (missing.method) "."
                }
            }
            @for (reason, groups) in &reasons {
                details open[reasons.values().map(BTreeMap::len).sum::<usize>() <= FEW] {
                    summary {
                        b { (distance(groups.values().map(|group| group.length).sum())) }
                        " " (reason.explanation()) ". "
                        span.quiet { (remedy(*reason)) }
                    }
                    table {
                        thead { tr { th.text { "Road" } th { "Priority" } th { "Length" } th {} } }
                        @for ((priority, title), group) in groups.iter().take(MOST_ROWS) {
                            tr {
                                td.text { (title) }
                                td { @if let Some(priority) = priority { (outcome.config.priorities[*priority].name) } }
                                td { (distance(group.length)) }
                                td { a href="#routes" data-roads=(numbers(&group.roads)) { "show on the map" } }
                            }
                        }
                    }
                    @if groups.len() > MOST_ROWS { p { "The rest are in unserved.geojson." } }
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
        Reason::TooSmall => "Add a smaller truck to the fleet, or check the limit in the map.",
        Reason::CutOff => "Use a wider extract, or allow the class of the road that leads there.",
        Reason::NoWayBack => "Use a wider extract, or check the one-way tags.",
        Reason::NoMaterial => "Stock the material at a nearer depot, or change the method.",
        Reason::TiedDepot => "Tie it to another depot, or to none.",
        Reason::NoConvoy => "Add trucks with its method at one depot, or lower abreast in the roads table.",
        Reason::NoVehicle => "Give a truck that method in the fleet table.",
        Reason::TiedVehicle => "Tie it to another vehicle, or to none.",
        Reason::TooFarForShift => "Add a nearer depot, or lengthen the shift.",
        Reason::TooFarForPriority => "Add a nearer depot, or lower the priority.",
        Reason::TooLongForLoad => "Raise the method's capacity, or add a nearer depot.",
        Reason::TooManyPasses => "Raise max_passes.",
        Reason::FleetUsedUp => "Add trucks, or allow the depots more of them.",
        Reason::NoRoute => "Draw it into a route, or plan on this folder to have it added.",
    }
}

fn warnings(group: &WarningGroup) -> Markup {
    let WarningGroup { kind, warnings } = group;
    let tone = if *kind == WarningKind::UnmatchedRow { "notice warning" } else { "notice plain" };
    if let (WarningKind::Other | WarningKind::Restricted, [only]) = (kind, &warnings[..]) {
        return html! { p class=(tone) { (sentence(only)) } };
    }
    html! {
        details class=(tone) open[warnings.len() <= FEW && !kind.is_of_the_map()] {
            summary { h3 { (group.heading()) } }
            ul { @for warning in warnings.iter().take(MOST_ROWS) { li { (sentence(warning)) } } }
            @if warnings.len() > MOST_ROWS { p { code { "plowplan check --all-warnings" } " lists the rest." } }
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
