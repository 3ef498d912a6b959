//! The small map beside a line of a sheet.

use geo::Coord;
use maud::{Markup, html};

use super::junction::branches;
use super::timetable::Instruction;
use crate::model::Step;
use crate::model::units::Position;
use crate::output::export::drawing::{Extent, corners, project};
use crate::output::export::figures::line;
use crate::output::export::outcome::Stages;
use crate::output::export::sketch::paper::{Paper, polyline, right_of, unit};

const INSET: Coord = Coord { x: 200.0, y: 200.0 };

/// The way through a small junction, drawn to the kerb side of each road so that there and back lie apart.
pub fn inset(stages: Stages, instruction: &Instruction) -> Markup {
    const STUB: f64 = 45.0;
    let (network, (inside, beyond)) = (stages.network, instruction.steps.split_at(instruction.junction_steps));
    let way = line(network, inside);
    let [min, max] = corners(way.iter().copied()).unwrap_or_default().map(project);
    let margin = 0.45 * (max.x - min.x).max(max.y - min.y).max(10.0);
    let margin = Coord { x: margin, y: margin };
    let paper = Paper::showing(Extent { min: min - margin, max: max + margin }, INSET);
    let stub = |from: Position, towards: Position| {
        let (from, towards) = (paper.exact(from), paper.exact(towards));
        [from, from + unit(towards - from) * STUB]
    };

    let mut roads = polyline(way.iter().map(|&position| paper.place(position)));
    for vertex in inside.iter().chain(&beyond[..1]).map(|step: &Step| &network.vertices[network.start(step.arc)]) {
        roads.extend(branches(stages.map, vertex.node).map(|branch| polyline(stub(vertex.position, branch.towards))));
    }
    let out = stub(way[way.len() - 1], stages.network.glance(beyond[0].arc))[1];
    let points: Vec<_> = way.iter().map(|&position| paper.exact(position)).chain([out]).collect();
    let side = if stages.config.fairness.keeps_left { -7.0 } else { 7.0 };
    let track: Vec<_> =
        points.windows(2).flat_map(|hop| [hop[0], hop[1]].map(|end| end + right_of(hop[1] - hop[0]) * side)).collect();
    let (tip, ahead) = (track[track.len() - 1], out - points[points.len() - 2]);
    let barbs = [-9.0, 9.0].map(|aside| tip - unit(ahead) * 16.0 + right_of(ahead) * aside);
    html! {
        svg.inset viewBox=(format!("0 0 {} {}", INSET.x, INSET.y)) role="img" aria-label=(stages.config.speech.word("inset-label")) {
            path.road d=(roads) {}
            path.way d=([polyline(track.iter().copied()), polyline([barbs[0], tip, barbs[1]])].concat()) {}
            circle cx=(track[0].x.round()) cy=(track[0].y.round()) r="8" {}
        }
    }
}
