//! From the map to the paper, in tenths of a millimetre.

use std::fmt::Write;

use geo::Coord;
use rstar::AABB;

use crate::model::ids::RoadId;
use crate::model::language::Speech;
use crate::model::units::Position;
use crate::network::Network;
use crate::output::export::drawing::{Extent, ground_scale, on_grid, project};

pub struct Paper {
    centre: Coord,
    /// Units of the drawing for each projected metre.
    scale: f64,
    pub size: Coord,
}

impl Paper {
    pub fn showing(extent: Extent, size: Coord) -> Self {
        Self { centre: extent.centre(), scale: (size.x / extent.size().x).min(size.y / extent.size().y), size }
    }

    pub fn envelope(&self) -> AABB<[f64; 2]> {
        let reach = self.size / (2.0 * self.scale);
        AABB::from_corners((self.centre - reach).into(), (self.centre + reach).into())
    }

    pub fn draw(&self, projected: Coord) -> Coord {
        let offset = (projected - self.centre) * self.scale;
        Coord { x: self.size.x / 2.0 + offset.x, y: self.size.y / 2.0 - offset.y }
    }

    pub fn exact(&self, position: Position) -> Coord {
        self.draw(project(position))
    }

    pub fn place(&self, position: Position) -> Coord {
        let point = self.exact(position);
        Coord { x: point.x.round(), y: point.y.round() }
    }

    pub fn path(&self, network: &Network, roads: &[RoadId]) -> String {
        let drawn = |&road: &RoadId| {
            let points = on_grid(network.roads[road].line.iter().copied(), |point| self.draw(point));
            polyline(points.into_iter().map(|[x, y]| Coord { x: x as f64, y: y as f64 }))
        };
        roads.iter().map(drawn).collect()
    }

    pub fn metres_per_unit(&self) -> f64 {
        ground_scale(self.centre) / self.scale
    }

    /// A round length, and its width on the paper.
    pub fn scale_bar(&self, speech: &Speech) -> (f64, String) {
        const LONGEST: f64 = 350.0;
        let bars = speech.round_lengths().map(|(length, words)| ((length.0 / self.metres_per_unit()).round(), words));
        bars.filter(|&(bar, _)| bar <= LONGEST).last().unwrap_or_default()
    }
}

pub fn unit(vector: Coord) -> Coord {
    vector / vector.x.hypot(vector.y).max(f64::MIN_POSITIVE)
}

/// On paper, where y runs downwards.
pub fn right_of(vector: Coord) -> Coord {
    unit(Coord { x: -vector.y, y: vector.x })
}

pub fn polyline(points: impl IntoIterator<Item = Coord>) -> String {
    let mut path = String::new();
    for Coord { x, y } in points {
        // Writing to a string cannot fail.
        let _ = write!(path, "{}{} {}", if path.is_empty() { 'M' } else { ' ' }, x.round() as i64, y.round() as i64);
    }
    path
}

/// The point so far along a line, and no further than its ends.
pub fn along(line: &[Coord], mut distance: f64) -> Coord {
    for hop in line.windows(2) {
        let length = norm(hop[1] - hop[0]);
        if distance < length {
            return hop[0] + unit(hop[1] - hop[0]) * distance.max(0.0);
        }
        distance -= length;
    }
    line.last().copied().unwrap_or_default()
}

pub fn length(line: &[Coord]) -> f64 {
    line.windows(2).map(|hop| norm(hop[1] - hop[0])).sum()
}

fn norm(vector: Coord) -> f64 {
    vector.x.hypot(vector.y)
}
