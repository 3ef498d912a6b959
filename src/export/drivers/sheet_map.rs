//! The small map on a sheet, as SVG in tenths of a millimetre.

use std::fmt::Write;

use geo::Coord;
use maud::{Markup, html};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::timetable::{Activity, Instruction};
use crate::export::drawing::{Extent, corners, ground_scale, on_grid, project};
use crate::export::figures::{line, middle};
use crate::export::outcome::Stages;
use crate::export::text::distance;
use crate::ids::RoadId;
use crate::network::Network;
use crate::plan::{Step, Vehicle};
use crate::units::{Metres, Position};

const WIDTH: f64 = 1860.0;
const HEIGHTS: (f64, f64) = (800.0, 1250.0);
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

    pub fn map(&self, stages: Stages, vehicle: &Vehicle, trip: &[Step], instructions: &[Instruction]) -> Markup {
        let network = stages.network;
        let paper = Paper::showing(Extent::around(line(network, trip)));
        let mut others: Vec<_> =
            self.0.locate_in_envelope_intersecting(paper.envelope()).map(|found| found.data).collect();
        others.sort_unstable();
        let [treated, deadhead] = [true, false].map(|treats| {
            let mut roads: Vec<_> =
                trip.iter().filter(|step| step.treats == treats).map(|step| step.arc.road()).collect();
            // Dashes drawn twice would fill each other's gaps.
            roads.sort_unstable();
            roads.dedup();
            roads
        });

        let mut room = Room::default();
        let (bar, bar_length) = paper.scale_bar();
        let foot = paper.height - 30.0;
        room.take(Coord { x: 30.0 + bar / 2.0, y: foot - 15.0 }, bar, 60.0);
        let gate = paper.place(network.vertices[network.start(trip[0].arc)].position);
        let depot = &stages.map.depots[vehicle.depot].name;
        let caption = Coord { x: gate.x, y: gate.y + if gate.y < 70.0 { 42.0 } else { -42.0 } };
        room.take(gate, 40.0, 40.0);
        room.take(caption, 1.3 * text_width(depot), 36.0);
        let marks: Vec<_> = instructions
            .iter()
            .filter(|line| matches!(line.activity, Activity::Treat | Activity::Deadhead))
            .map(|line| (line.number, paper.place(line.place)))
            .filter(|&(_, at)| room.take(at, 2.8 * MARK_RADIUS, 2.8 * MARK_RADIUS))
            .collect();
        let names = road_names(stages, &paper, [treated.as_slice(), &deadhead].concat(), &mut room);
        html! {
            svg viewBox=(format!("0 0 {WIDTH} {}", paper.height)) role="img" aria-label="Map of the trip, north up" {
                path.other d=(paper.path(network, &others)) {}
                path.deadhead d=(paper.path(network, &deadhead)) {}
                path.treat d=(paper.path(network, &treated)) {}
                @for (name, at) in names { text.name x=(at.x) y=(at.y) { (name) } }
                @for (number, at) in marks {
                    circle.mark cx=(at.x) cy=(at.y) r=(MARK_RADIUS) {}
                    text.number x=(at.x) y=(at.y) { (number) }
                }
                rect.depot x=(gate.x - 17.0) y=(gate.y - 17.0) width="34" height="34" {}
                text.name.depot x=(caption.x) y=(caption.y) { (depot) }
                path.scale d=(format!("M30 {foot}m0-10v10h{bar}v-10")) {}
                text.name x=(30.0 + bar / 2.0) y=(foot - 22.0) { (distance(bar_length)) }
                text.name x=(WIDTH - 45.0) y="35" { "↑ N" }
            }
        }
    }
}

/// Each number or name once, beside the longest stretch of its road that has room for it.
fn road_names<'a>(stages: Stages<'a>, paper: &Paper, mut roads: Vec<RoadId>, room: &mut Room) -> Vec<(&'a str, Coord)> {
    let network = stages.network;
    roads.sort_by(|&a, &b| network.roads[b].length.0.total_cmp(&network.roads[a].length.0));
    let mut names: Vec<(&str, Coord)> = Vec::new();
    for road in roads {
        let label = stages.label(road);
        let Some(name) = label.number.as_deref().or(label.name.as_deref()) else { continue };
        let (at, width) = (paper.place(middle(&network.roads[road])), text_width(name));
        let on_paper = width / 2.0 < at.x && at.x < WIDTH - width / 2.0;
        if on_paper && names.iter().all(|(placed, _)| *placed != name) && room.take(at, width, 34.0) {
            names.push((name, at));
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
        let free = self.0.iter().all(clear_of);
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
    height: f64,
}

impl Paper {
    fn showing(extent: Extent) -> Self {
        let size = extent.size();
        let height = (WIDTH * size.y / size.x).clamp(HEIGHTS.0, HEIGHTS.1).round();
        Self { centre: extent.centre(), scale: (WIDTH / size.x).min(height / size.y), height }
    }

    fn envelope(&self) -> AABB<[f64; 2]> {
        let reach = Coord { x: WIDTH, y: self.height } / (2.0 * self.scale);
        AABB::from_corners((self.centre - reach).into(), (self.centre + reach).into())
    }

    fn draw(&self, projected: Coord) -> Coord {
        let offset = (projected - self.centre) * self.scale;
        Coord { x: WIDTH / 2.0 + offset.x, y: self.height / 2.0 - offset.y }
    }

    fn place(&self, position: Position) -> Coord {
        let point = self.draw(project(position));
        Coord { x: point.x.round(), y: point.y.round() }
    }

    fn path(&self, network: &Network, roads: &[RoadId]) -> String {
        let mut path = String::new();
        for &road in roads {
            let points = on_grid(network.roads[road].line.iter().copied(), |point| self.draw(point));
            for (index, [x, y]) in points.into_iter().enumerate() {
                // Writing to a string cannot fail.
                let _ = write!(path, "{}{x} {y}", if index == 0 { 'M' } else { ' ' });
            }
        }
        path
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
