//! Places on a flat map, for the project's extent, the report and the sheets.

use geo::{Coord, LineString, Simplify};

use crate::model::units::Position;

const EQUATOR_RADIUS_M: f64 = 6_378_137.0;

/// Web Mercator, in its metres, with north up.
pub fn project(position: Position) -> Coord {
    const LAST_LATITUDE: f64 = 89.0;
    let latitude = position.lat().clamp(-LAST_LATITUDE, LAST_LATITUDE).to_radians();
    Coord { x: position.lon().to_radians(), y: latitude.tan().asinh() } * EQUATOR_RADIUS_M
}

/// The metres on the ground that one projected metre stands for.
pub fn ground_scale(place: Coord) -> f64 {
    1.0 / (place.y / EQUATOR_RADIUS_M).cosh()
}

/// A line on the whole-number grid that `to_grid` leads to, without the bends too small to show there.
pub fn on_grid(line: impl Iterator<Item = Position>, to_grid: impl Fn(Coord) -> Coord) -> Vec<[i64; 2]> {
    let line: LineString = line.map(|position| to_grid(project(position))).collect();
    line.simplify(1.0).coords().map(|point| [point.x.round() as i64, point.y.round() as i64]).collect()
}

/// The south-west and north-east corners of the box round some places.
pub fn corners(positions: impl IntoIterator<Item = Position>) -> Option<[Position; 2]> {
    positions.into_iter().map(|position| [position; 2]).reduce(|[min, max], [next, _]| {
        [
            Position { lon_e7: min.lon_e7.min(next.lon_e7), lat_e7: min.lat_e7.min(next.lat_e7) },
            Position { lon_e7: max.lon_e7.max(next.lon_e7), lat_e7: max.lat_e7.max(next.lat_e7) },
        ]
    })
}

/// A projected rectangle that always has an area.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub min: Coord,
    pub max: Coord,
}

impl Extent {
    pub fn around(positions: impl IntoIterator<Item = Position>) -> Self {
        const MARGIN_M: f64 = 100.0;
        let [min, max] = corners(positions).unwrap_or_default().map(project);
        let margin = MARGIN_M + 0.04 * (max.x - min.x).max(max.y - min.y);
        let margin = Coord { x: margin, y: margin };
        Self { min: min - margin, max: max + margin }
    }

    pub fn centre(self) -> Coord {
        (self.min + self.max) / 2.0
    }

    pub fn size(self) -> Coord {
        self.max - self.min
    }
}
