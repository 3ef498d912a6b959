//! Maps for printing, as SVG in tenths of a millimetre.

mod lettering;
pub mod paper;

use geo::Coord;
use maud::{Markup, html};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::FxHashSet;

use self::lettering::{Room, road_names};
use self::paper::{Paper, along, length, polyline, right_of, unit};
use super::drawing::{Extent, corners, project};
use super::outcome::Stages;
use crate::model::Step;
use crate::model::ids::RoadId;
use crate::model::units::{Metres, Position};
use crate::network::Network;

pub const STYLE: &str = include_str!("sketch.css");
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
}

/// Lines are drawn in the order in which they come. Of the lettering, what comes first gets the room.
pub struct Sketch<'a> {
    stages: Stages<'a>,
    paper: Paper,
    middle: Position,
    room: Room,
    others: Vec<RoadId>,
    drawn: Vec<RoadId>,
    lines: Vec<Markup>,
    lettering: Vec<Markup>,
}

impl<'a> Sketch<'a> {
    pub fn new(stages: Stages<'a>, backdrop: &Backdrop, shown: impl Iterator<Item = Position>, size: Coord) -> Self {
        let [min, max] = corners(shown).unwrap_or_default();
        let (paper, mut room) = (Paper::showing(Extent::around([min, max]), size), Room::new(size));
        let mut others =
            Vec::from_iter(backdrop.0.locate_in_envelope_intersecting(paper.envelope()).map(|found| found.data));
        others.sort_unstable();
        let (speech, foot) = (&stages.config.speech, size.y - 30.0);
        let (bar, bar_length) = paper.scale_bar(speech);
        room.take(Coord { x: 30.0 + bar / 2.0, y: foot - 15.0 }, bar, 60.0);
        room.take(Coord { x: size.x - 45.0, y: 35.0 }, 60.0, 40.0);
        let frame = html! {
            path.scale d=(format!("M30 {foot}m0-10v10h{bar}v-10")) {}
            text.name x=(30.0 + bar / 2.0) y=(foot - 22.0) { (bar_length) }
            text.name x=(size.x - 45.0) y="35" { "↑ " (speech.word("north-letter")) }
        };
        let lines = vec![html! { path.other d=(paper.path(stages.network, &others)) {} }];
        Self {
            stages,
            paper,
            middle: min.towards(max, 0.5),
            room,
            others,
            drawn: Vec::new(),
            lines,
            lettering: vec![frame],
        }
    }

    pub fn roads(&mut self, class: &str, colour: Option<&str>, roads: impl Iterator<Item = RoadId>) {
        let mut roads = Vec::from_iter(roads);
        // Dashes drawn twice would fill each other's gaps.
        roads.sort_unstable();
        roads.dedup();
        let (path, style) =
            (self.paper.path(self.stages.network, &roads), colour.map(|colour| format!("stroke:{colour}")));
        self.lines.push(html! { path class=(class) style=[style] d=(path) {} });
        self.drawn.append(&mut roads);
    }

    /// With arrows on the kerb side, so that there and back lie apart.
    pub fn route<'s>(&mut self, steps: impl Iterator<Item = &'s Step> + Clone) {
        const SHORTEST: f64 = 35.0;
        const SPACING: f64 = 110.0;
        for (class, treats) in [("deadhead", false), ("treat", true)] {
            self.roads(class, None, steps.clone().filter(|step| step.treats() == treats).map(|step| step.arc.road()));
        }
        let aside = if self.stages.config.fairness.keeps_left { -13.0 } else { 13.0 };
        let (mut taken, mut arrows, mut since) = (FxHashSet::default(), String::new(), 0.0);
        for step in steps {
            let line = Vec::from_iter(self.stages.network.line(step.arc).map(|position| self.paper.exact(position)));
            let half = length(&line) / 2.0;
            since += 2.0 * half;
            let ahead = unit(along(&line, half + 15.0) - along(&line, half - 15.0));
            let at = along(&line, half) + right_of(ahead) * aside;
            let quarter = (ahead.y.atan2(ahead.x) / std::f64::consts::FRAC_PI_2).round().rem_euclid(4.0);
            if (2.0 * half >= SHORTEST || since >= SPACING)
                && taken.insert([at.x / SPACING, at.y / SPACING, quarter].map(|part| part as i32))
            {
                let barbs = [-7.0, 7.0].map(|side| at - ahead * 9.0 + right_of(ahead) * side);
                arrows += &(polyline([barbs[0], at + ahead * 11.0, barbs[1]]) + "z");
                since = 0.0;
            }
        }
        self.lines.push(html! { path.arrows d=(arrows) {} });
    }

    pub fn depot(&mut self, position: Position, name: &str) {
        let at = self.paper.place(position);
        if self.room.take(at, 36.0, 36.0) {
            self.lettering.push(html! { rect.depot x=(at.x - 17.0) y=(at.y - 17.0) width="34" height="34" {} });
            if !name.is_empty() {
                self.name("depot", position, name);
            }
        }
    }

    /// At a place, or just beside it.
    pub fn name(&mut self, class: &str, position: Position, name: &str) {
        let mut places = [0.0, -44.0, 44.0].into_iter().map(|y| self.paper.place(position) + Coord { x: 0.0, y });
        if let Some(at) = places.find(|&at| self.room.take_text(at, name)) {
            self.lettering.push(html! { text class=(format!("name {class}")) x=(at.x) y=(at.y) { (name) } });
        }
    }

    /// A number or a time in the nearest free place to where a step begins, by choice ahead and on the right.
    pub fn mark(&mut self, step: &Step, text: &str) {
        let network = self.stages.network;
        let start = network.vertices[network.start(step.arc)].position;
        let (turn, ahead) =
            (self.paper.place(start), self.paper.exact(network.glance(step.arc)) - self.paper.exact(start));
        let half = MARK_RADIUS.max(6.0 * text.len() as f64 + 3.0);
        let mut places = [2.0, 4.0, 6.0].into_iter().flat_map(|radii| {
            [45.0f64, 90.0, 135.0, -45.0, -90.0, -135.0].map(|degrees| {
                let (aside, along) = degrees.to_radians().sin_cos();
                let at = turn + (unit(ahead) * along + right_of(ahead) * aside) * radii * half;
                Coord { x: at.x.round(), y: at.y.round() }
            })
        });
        if let Some(at) = places.find(|&at| self.room.take(at, 1.8 * half, 1.8 * MARK_RADIUS)) {
            self.lines.push(html! { path.leader d=(polyline([turn, at])) {} });
            self.lettering.push(html! {
                rect.mark x=(at.x - half) y=(at.y - MARK_RADIUS) width=(2.0 * half) height=(2.0 * MARK_RADIUS) rx=(MARK_RADIUS) {}
                text.number x=(at.x) y=(at.y) { (text) }
            });
        }
    }

    /// Adds the names of villages and roads, where there is room left.
    pub fn finish(mut self) -> Markup {
        const MOST_VILLAGES: usize = 80;
        let (size, speech) = (self.paper.size, &self.stages.config.speech);
        let reach = Metres(size.x.hypot(size.y) / 2.0 * self.paper.metres_per_unit());
        let mut villages = Vec::from_iter(self.stages.map.villages.around(self.middle, reach));
        villages.sort_by_cached_key(|village| (village.position.chord(self.middle).millimetres(), *village));
        for village in villages.into_iter().take(MOST_VILLAGES) {
            self.name("village", village.position, &village.name);
        }
        let names = road_names(self.stages, &self.paper, [self.drawn, self.others], &mut self.room);
        html! {
            svg.page viewBox=(format!("0 0 {} {}", size.x, size.y)) role="img" aria-label=(speech.word("map-label")) {
                @for part in self.lines.iter().chain([&names]).chain(&self.lettering) { (part) }
            }
        }
    }
}
