//! The maps on a sheet, as SVG in tenths of a millimetre.

use std::fmt::Write;

use geo::Coord;
use maud::{Markup, html};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::junction::branches;
use super::timetable::{Activity, Instruction};
use crate::model::Step;
use crate::model::ids::RoadId;
use crate::model::units::{Metres, Position};
use crate::network::Network;
use crate::output::export::drawing::{Extent, corners, ground_scale, on_grid, project};
use crate::output::export::figures::{line, middle};
use crate::output::export::outcome::Stages;
use crate::output::export::text::distance;

const PAGE_MAP: Coord = Coord { x: 1860.0, y: 1100.0 };
const INSET: Coord = Coord { x: 200.0, y: 200.0 };
const MARK_RADIUS: f64 = 21.0;

/// Finds the roads to draw behind a trip.
pub struct Backdrop(RTree<GeomWithData<Rectangle<[f64; 2]>, RoadId>>);

impl Backdrop {
    pub fn new(network: &Network) -> Self {
        let boxes = network.roads.entries().filter_map(|(id, road)| {
            let [min, max] = corners(road.line.iter().copied())?.map(|corner| project(corner).into());
            Some(GeomWithData::new(Rectangle::from_corners(min, max), id))
        });
        Self(RTree::bulk_load(boxes.collect()))
    }

    pub fn map(&self, stages: Stages, lines: &[Instruction]) -> Markup {
        let (network, steps) = (stages.network, || lines.iter().flat_map(|line| line.steps));
        let paper = Paper::showing(Extent::around(steps().flat_map(|step| network.line(step.arc))), PAGE_MAP);
        let mut others: Vec<_> =
            self.0.locate_in_envelope_intersecting(paper.envelope()).map(|found| found.data).collect();
        others.sort_unstable();
        let [treated, deadhead] = [true, false].map(|treats| {
            let mut roads: Vec<_> =
                steps().filter(|step| step.treats() == treats).map(|step| step.arc.road()).collect();
            // Dashes drawn twice would fill each other's gaps.
            roads.sort_unstable();
            roads.dedup();
            roads
        });

        let mut room = Room::default();
        let (bar, bar_length) = paper.scale_bar();
        let foot = PAGE_MAP.y - 30.0;
        room.take(Coord { x: 30.0 + bar / 2.0, y: foot - 15.0 }, bar, 60.0);
        let yards = lines.iter().filter(|line| matches!(line.activity, Activity::Load | Activity::Finish));
        let yards: Vec<_> = yards.map(|line| paper.place(line.place)).filter(|&at| room.take(at, 40.0, 40.0)).collect();
        let marks: Vec<_> =
            lines.iter().filter_map(|line| Some((line.number, paper.mark(stages, line, &mut room)?))).collect();
        let names = road_names(stages, &paper, [&[treated.as_slice(), &deadhead].concat(), &others], &mut room);
        html! {
            svg.page viewBox=(format!("0 0 {} {}", PAGE_MAP.x, PAGE_MAP.y)) role="img" aria-label="Map of this page, north up" {
                path.other d=(paper.path(network, &others)) {}
                path.deadhead d=(paper.path(network, &deadhead)) {}
                path.treat d=(paper.path(network, &treated)) {}
                @for (name, at) in names { text.name x=(at.x) y=(at.y) { (name.replace(';', "/")) } }
                @for (number, [turn, at]) in marks {
                    path.leader d=(polyline([turn, at])) {}
                    circle.mark cx=(at.x) cy=(at.y) r=(MARK_RADIUS) {}
                    text.number x=(at.x) y=(at.y) { (number) }
                }
                @for at in yards { rect.depot x=(at.x - 17.0) y=(at.y - 17.0) width="34" height="34" {} }
                path.scale d=(format!("M30 {foot}m0-10v10h{bar}v-10")) {}
                text.name x=(30.0 + bar / 2.0) y=(foot - 22.0) { (distance(bar_length)) }
                text.name x=(PAGE_MAP.x - 45.0) y="35" { "↑ N" }
            }
        }
    }
}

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
        svg.inset viewBox=(format!("0 0 {} {}", INSET.x, INSET.y)) role="img" aria-label="The way through the junction, north up" {
            path.road d=(roads) {}
            path.way d=([polyline(track.iter().copied()), polyline([barbs[0], tip, barbs[1]])].concat()) {}
            circle cx=(track[0].x.round()) cy=(track[0].y.round()) r="8" {}
        }
    }
}

fn unit(vector: Coord) -> Coord {
    vector / vector.x.hypot(vector.y).max(f64::MIN_POSITIVE)
}

/// On paper, where y runs downwards.
fn right_of(vector: Coord) -> Coord {
    unit(Coord { x: -vector.y, y: vector.x })
}

fn polyline(points: impl IntoIterator<Item = Coord>) -> String {
    let mut path = String::new();
    for Coord { x, y } in points {
        // Writing to a string cannot fail.
        let _ = write!(path, "{}{} {}", if path.is_empty() { 'M' } else { ' ' }, x.round() as i64, y.round() as i64);
    }
    path
}

/// Each number or name once, on the longest stretch of its road that has room for it. The first list goes first.
fn road_names<'a>(stages: Stages<'a>, paper: &Paper, lists: [&[RoadId]; 2], room: &mut Room) -> Vec<(&'a str, Coord)> {
    const MOST_NAMES: usize = 45;
    let network = stages.network;
    let mut names: Vec<(&str, Coord)> = Vec::new();
    for mut roads in lists.map(<[RoadId]>::to_vec) {
        roads.sort_by(|&a, &b| network.roads[b].length.0.total_cmp(&network.roads[a].length.0));
        for road in roads {
            let label = stages.label(road);
            let Some(name) = label.number.as_deref().or(label.name.as_deref()) else { continue };
            if names.len() == MOST_NAMES {
                break;
            }
            let at = paper.place(middle(&network.roads[road]));
            if names.iter().all(|(placed, _)| *placed != name) && room.take(at, text_width(name), 34.0) {
                names.push((name, at));
            }
        }
    }
    names
}

fn text_width(text: &str) -> f64 {
    15.0 * text.chars().count() as f64 + 10.0
}

/// The parts of the map that labels have taken.
#[derive(Default)]
struct Room(Vec<(Coord, f64, f64)>);

impl Room {
    /// Takes a box round `centre`, if it is free.
    fn take(&mut self, centre: Coord, width: f64, height: f64) -> bool {
        let clear_of = |&(other, other_width, other_height): &(Coord, f64, f64)| {
            2.0 * (centre.x - other.x).abs() >= width + other_width
                || 2.0 * (centre.y - other.y).abs() >= height + other_height
        };
        let is_on_paper = (width / 2.0..PAGE_MAP.x - width / 2.0).contains(&centre.x)
            && (height / 2.0..PAGE_MAP.y - height / 2.0).contains(&centre.y);
        let free = is_on_paper && self.0.iter().all(clear_of);
        if free {
            self.0.push((centre, width, height));
        }
        free
    }
}

struct Paper {
    centre: Coord,
    /// Units of the drawing for each projected metre.
    scale: f64,
    size: Coord,
}

impl Paper {
    fn showing(extent: Extent, size: Coord) -> Self {
        Self { centre: extent.centre(), scale: (size.x / extent.size().x).min(size.y / extent.size().y), size }
    }

    fn envelope(&self) -> AABB<[f64; 2]> {
        let reach = self.size / (2.0 * self.scale);
        AABB::from_corners((self.centre - reach).into(), (self.centre + reach).into())
    }

    fn draw(&self, projected: Coord) -> Coord {
        let offset = (projected - self.centre) * self.scale;
        Coord { x: self.size.x / 2.0 + offset.x, y: self.size.y / 2.0 - offset.y }
    }

    fn exact(&self, position: Position) -> Coord {
        self.draw(project(position))
    }

    fn place(&self, position: Position) -> Coord {
        let point = self.exact(position);
        Coord { x: point.x.round(), y: point.y.round() }
    }

    /// Where a line begins, and the nearest free place for its number, by choice ahead and on the right.
    fn mark(&self, stages: Stages, line: &Instruction, room: &mut Room) -> Option<[Coord; 2]> {
        let turn = self.place(line.place);
        let ahead = self.exact(stages.network.glance(line.steps.first()?.arc)) - self.exact(line.place);
        let mut places = [2.0, 4.0, 6.0].into_iter().flat_map(|radii| {
            [45.0f64, 90.0, 135.0, -45.0, -90.0, -135.0].map(|degrees| {
                let (aside, along) = degrees.to_radians().sin_cos();
                let at = turn + (unit(ahead) * along + right_of(ahead) * aside) * radii * MARK_RADIUS;
                Coord { x: at.x.round(), y: at.y.round() }
            })
        });
        places.find(|&at| room.take(at, 2.2 * MARK_RADIUS, 2.2 * MARK_RADIUS)).map(|at| [turn, at])
    }

    fn path(&self, network: &Network, roads: &[RoadId]) -> String {
        let drawn = |&road: &RoadId| {
            let points = on_grid(network.roads[road].line.iter().copied(), |point| self.draw(point));
            polyline(points.into_iter().map(|[x, y]| Coord { x: x as f64, y: y as f64 }))
        };
        roads.iter().map(drawn).collect()
    }

    /// A round length, and its width on the paper.
    fn scale_bar(&self) -> (f64, Metres) {
        const LONGEST: f64 = 350.0;
        let metres_per_unit = ground_scale(self.centre) / self.scale;
        let most = LONGEST * metres_per_unit;
        let power = 10f64.powf(most.log10().floor());
        let metres = [5.0, 2.0].into_iter().map(|digit| digit * power).find(|&metres| metres <= most).unwrap_or(power);
        ((metres / metres_per_unit).round(), Metres(metres))
    }
}
