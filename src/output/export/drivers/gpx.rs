//! A vehicle's cycle as GPX 1.1: one track, its turns in OsmAnd's form, and a waypoint wherever treating starts or stops.

use geo::{LineString, Simplify};
use maud::{Markup, PreEscaped, html};

use super::junction::{Manoeuvre, Side};
use super::timetable::Instruction;
use crate::model::Vehicle;
use crate::model::language::say;
use crate::model::units::{Metres, Position};
use crate::network::Network;
use crate::output::export::Outcome;
use crate::output::export::drawing::project;
use crate::output::export::figures::{length, line};
use crate::output::export::text::credit;

/// What common navigation devices take in one track, and of waypoints.
const MOST_TRACK_POINTS: usize = 10_000;
const MOST_WAYPOINTS: usize = 1_000;

pub fn track(outcome: &Outcome, vehicle: &Vehicle, timetable: &[Instruction]) -> Markup {
    let (Outcome { config, network, .. }, depot) = (outcome, &outcome.map.depots[vehicle.depot]);
    let speech = &config.speech;
    let verbs = Vec::from_iter(vehicle.methods().into_iter().map(|method| config.methods[method].verb()));
    let (mut turns, mut legs) = (Vec::new(), Vec::new());
    for instruction in timetable {
        let mut rest = instruction.steps;
        for (index, &(manoeuvre, count)) in instruction.manoeuvres.iter().enumerate() {
            let steps = rest.split_off(..count).unwrap_or_default();
            turns.push((
                manoeuvre,
                steps[count - 1].end - steps[0].start,
                (index == 0).then(|| instruction.sentence()),
            ));
            legs.push(line(network, steps));
        }
    }
    let (legs, mut points, mut offsets) = (thinned(legs), Vec::new(), Vec::new());
    for leg in legs {
        points.pop();
        offsets.push(points.len());
        points.extend(leg);
    }
    html! {
        (PreEscaped(r#"<?xml version="1.0" encoding="UTF-8"?>"#)) "\n"
        // OsmAnd reads the turns of no other creator.
        gpx version="1.1" creator="OsmAndRouter" xmlns="http://www.topografix.com/GPX/1/1" {
            metadata { name { (vehicle.name) } @if let Some(credit) = credit(config) { desc { (credit) } } }
            wpt lat=(depot.position.lat()) lon=(depot.position.lon()) { name { (depot.name) } }
            @for (number, [start, stop]) in (1usize..).zip(stretches(network, vehicle)) {
                "\n" wpt lat=(start.lat()) lon=(start.lon()) { name { (say!(speech, "gpx-start", number = number, verb = verbs.clone())) } sym { "Flag, Green" } }
                "\n" wpt lat=(stop.lat()) lon=(stop.lon()) { name { (say!(speech, "gpx-stop", number = number)) } sym { "Flag, Red" } }
            }
            rte {
                @for ((manoeuvre, time, sentence), &offset) in turns.iter().zip(&offsets) {
                    "\n" rtept lat=(points[offset].lat()) lon=(points[offset].lon()) {
                        @if let Some(sentence) = sentence { desc { (speech.say(sentence)) } }
                        extensions { time { (time.0.round()) } turn { (turn(*manoeuvre, config.fairness.keeps_left)) } offset { (offset) } }
                    }
                }
            }
            trk {
                name { (vehicle.name) }
                desc { (outcome.stages().methods_of(vehicle)) " · " (depot.name) }
                // OsmAnd may skip a segment that touches another, so there is one for all trips.
                trkseg { @for position in &points { "\n" trkpt lat=(position.lat()) lon=(position.lon()) {} } }
            }
        }
    }
}

fn turn(manoeuvre: Manoeuvre, keeps_left: bool) -> String {
    let side = |side| if side == Side::Left { 'L' } else { 'R' };
    match manoeuvre {
        Manoeuvre::LeaveDepot | Manoeuvre::Continue | Manoeuvre::EnterRoundabout => "C".to_owned(),
        Manoeuvre::Keep(to) => format!("K{}", side(to)),
        Manoeuvre::Exit(to) => format!("TSL{}", side(to)),
        Manoeuvre::LeaveRoundabout => if keeps_left { "TSLL" } else { "TSLR" }.to_owned(),
        Manoeuvre::Turn(to) => format!("T{}", side(to)),
        Manoeuvre::TurnSharp(to) => format!("TSH{}", side(to)),
        Manoeuvre::MiniRoundabout(angle) if angle.abs() < 45.0 => "C".to_owned(),
        Manoeuvre::MiniRoundabout(angle) if angle.abs() < 150.0 => format!("T{}", side(Side::of(angle))),
        Manoeuvre::TurnRound | Manoeuvre::CrossMedian | Manoeuvre::MiniRoundabout(_) => {
            if keeps_left { "TRU" } else { "TU" }.to_owned()
        }
        Manoeuvre::CrossRoundabout { exit, .. } => format!("{}{exit}", if keeps_left { "RNLB" } else { "RNDB" }),
    }
}

/// Where each treated stretch begins and ends. If they are too many, the shortest gaps between them go unmarked.
fn stretches(network: &Network, vehicle: &Vehicle) -> Vec<[Position; 2]> {
    let place = |vertex| network.vertices[vertex].position;
    let mut shortest_gap = Metres(0.0);
    loop {
        let (mut stretches, mut gap) = (Vec::<[Position; 2]>::new(), Metres(0.0));
        for run in vehicle.steps.chunk_by(|a, b| a.treats() == b.treats()) {
            if !run[0].treats() {
                gap = length(network, run);
                continue;
            }
            let ends = [place(network.start(run[0].arc)), place(network.end(run[run.len() - 1].arc))];
            match stretches.last_mut() {
                Some(last) if gap < shortest_gap => last[1] = ends[1],
                _ => stretches.push(ends),
            }
        }
        if 2 * stretches.len() < MOST_WAYPOINTS {
            return stretches;
        }
        shortest_gap = shortest_gap * 1.5 + Metres(10.0);
    }
}

/// Leaves out the slightest bends, as far as it must.
fn thinned(mut lines: Vec<Vec<Position>>) -> Vec<Vec<Position>> {
    let mut tolerance_m = 0.5;
    // Each line keeps its two ends.
    while lines.iter().map(Vec::len).sum::<usize>() > MOST_TRACK_POINTS.max(2 * lines.len()) {
        for line in &mut lines {
            let kept = line.iter().map(|&position| project(position)).collect::<LineString>().simplify_idx(tolerance_m);
            *line = kept.into_iter().map(|index| line[index]).collect();
        }
        tolerance_m *= 2.0;
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_track_loses_its_slightest_bends_and_keeps_its_turning_point() {
        let out: Vec<_> = (0..8000).map(|step| Position { lon_e7: 1000 * step, lat_e7: 10 * (step % 2) }).collect();
        let there_and_back: Vec<_> = out.iter().chain(out.iter().rev().skip(1)).copied().collect();
        let thin = thinned(vec![there_and_back]).concat();
        assert!(thin.len() <= MOST_TRACK_POINTS && thin.contains(&out[7999]));
        assert_eq!(thinned(vec![out.clone()]), [out]);
    }
}
