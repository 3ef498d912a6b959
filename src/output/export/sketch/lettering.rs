//! The names on a map, none of which covers another.

use geo::Coord;
use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::paper::{Paper, along, length, right_of, unit};
use crate::model::ids::RoadId;
use crate::output::export::outcome::Stages;

/// Letters take up the squares of a grid.
const SQUARE: f64 = 12.0;
const LETTER_WIDTH: f64 = 13.5;
const LINE_HEIGHT: f64 = 26.0;

/// The parts of the map that are taken.
pub struct Room {
    size: Coord,
    taken: FxHashSet<[i32; 2]>,
}

impl Room {
    pub fn new(size: Coord) -> Self {
        Self { size, taken: FxHashSet::default() }
    }

    /// Takes a level box round `centre`, if it is free.
    pub fn take(&mut self, centre: Coord, width: f64, height: f64) -> bool {
        self.take_slanted(centre, Coord { x: 1.0, y: 0.0 }, width, height)
    }

    /// The same for a line of text.
    pub fn take_text(&mut self, centre: Coord, text: &str) -> bool {
        self.take(centre, 1.15 * text_width(text), 1.15 * LINE_HEIGHT)
    }

    fn take_slanted(&mut self, centre: Coord, direction: Coord, width: f64, height: f64) -> bool {
        let spread = |size: f64| {
            let count = (size / SQUARE).ceil();
            (0..=count as u32).map(move |step| size * (f64::from(step) / count - 0.5))
        };
        let points =
            spread(width).flat_map(|x| spread(height).map(move |y| centre + direction * x + right_of(direction) * y));
        let square = |at: Coord| [at.x, at.y].map(|value| (value / SQUARE) as i32);
        let is_on_paper = |at: Coord| (0.0..self.size.x).contains(&at.x) && (0.0..self.size.y).contains(&at.y);
        let is_free = points.clone().all(|at| is_on_paper(at) && !self.taken.contains(&square(at)));
        if is_free {
            self.taken.extend(points.map(square));
        }
        is_free
    }
}

fn text_width(text: &str) -> f64 {
    LETTER_WIDTH * text.chars().count() as f64 + 8.0
}

/// Each number or name once, along the longest of its roads that has room for it. The first list goes first.
pub fn road_names(stages: Stages, paper: &Paper, lists: [Vec<RoadId>; 2], room: &mut Room) -> Markup {
    const MOST_NAMES: usize = 60;
    const MOST_TRIED: usize = 250;
    let (network, mut named, mut placed) = (stages.network, FxHashSet::default(), Vec::new());
    for mut roads in lists {
        roads.sort_by(|&a, &b| network.roads[b].length.0.total_cmp(&network.roads[a].length.0).then(a.cmp(&b)));
        for road in roads.into_iter().take(MOST_TRIED) {
            let label = stages.label(road);
            let Some(name) = label.number.as_deref().or(label.name.as_deref()) else { continue };
            if placed.len() == MOST_NAMES || named.contains(name) {
                continue;
            }
            let line = Vec::from_iter(network.roads[road].line.iter().map(|&position| paper.exact(position)));
            let (half, width) = (length(&line) / 2.0, text_width(name));
            // A name that is far longer than its road would seem to belong to others.
            if 8.0 * half < width {
                continue;
            }
            let chord = along(&line, half + width / 2.0) - along(&line, half - width / 2.0);
            let direction = unit(if chord.x < 0.0 { -chord } else { chord });
            let mut sides =
                [-1.0, 1.0].into_iter().map(|side| along(&line, half) + right_of(direction) * side * LINE_HEIGHT);
            if let Some(at) = sides.find(|&at| room.take_slanted(at, direction, width, 0.8 * LINE_HEIGHT)) {
                named.insert(name);
                placed.push((name, at, direction.y.atan2(direction.x).to_degrees()));
            }
        }
    }
    html! {
        @for (name, at, degrees) in placed {
            text.name transform=(format!("translate({:.0} {:.0})rotate({degrees:.0})", at.x, at.y)) { (name.replace(';', "/")) }
        }
    }
}
