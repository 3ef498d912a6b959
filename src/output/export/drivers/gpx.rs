//! A vehicle's cycle as GPX 1.1: one track with a segment for each trip, and a waypoint wherever treating starts or stops.

use geo::{LineString, Simplify};
use maud::{Markup, PreEscaped, html};

use super::wording::verb;
use crate::model::Vehicle;
use crate::model::units::{Metres, Position};
use crate::network::Network;
use crate::output::export::Outcome;
use crate::output::export::drawing::project;
use crate::output::export::figures::{length, line, trips};
use crate::output::export::text::credit;

/// What common navigation devices take in one track, and of waypoints.
const MOST_TRACK_POINTS: usize = 10_000;
const MOST_WAYPOINTS: usize = 1_000;

pub fn track(outcome: &Outcome, vehicle: &Vehicle) -> Markup {
    let (depot, method) = (&outcome.map.depots[vehicle.depot], &vehicle.method_names(&outcome.config.methods));
    let segments = thinned(trips(&vehicle.steps).map(|trip| line(outcome.network, trip)).collect());
    html! {
        (PreEscaped(r#"<?xml version="1.0" encoding="UTF-8"?>"#)) "\n"
        gpx version="1.1" creator="plowplan" xmlns="http://www.topografix.com/GPX/1/1" {
            metadata { name { (vehicle.name) } @if let Some(credit) = credit(outcome.config) { desc { (credit) } } }
            wpt lat=(depot.position.lat()) lon=(depot.position.lon()) { name { (depot.name) } }
            @for (number, [start, stop]) in (1..).zip(stretches(outcome.network, vehicle)) {
                "\n" wpt lat=(start.lat()) lon=(start.lon()) { name { (number) " start " (verb(method)) } sym { "Flag, Green" } }
                "\n" wpt lat=(stop.lat()) lon=(stop.lon()) { name { (number) " stop" } sym { "Flag, Red" } }
            }
            trk {
                name { (vehicle.name) }
                desc { (method) " from " (depot.name) }
                @for segment in segments {
                    trkseg { @for position in segment { "\n" trkpt lat=(position.lat()) lon=(position.lon()) {} } }
                }
            }
        }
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
