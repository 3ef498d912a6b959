//! What the maps of a plan's report and of a review share: their grid, their frame, and the script that pans and zooms.

use geo::Coord;
use maud::{Markup, PreEscaped, html};
use serde::Serialize;

use super::drawing::{Extent, ground_scale, on_grid, project};
use super::outcome::Stages;
use super::text::{credit, script_json};
use crate::model::units::Position;

pub const SCRIPT: &str = include_str!("canvas_map.js");
/// The projected metres in one unit of the grid.
const GRID_M: f64 = 2.0;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Grid {
    #[serde(skip)]
    extent: Extent,
    metres_per_unit: f64,
    /// Of the part to show first, which starts at the origin.
    size: [f64; 2],
    /// Which way to shift an arc from the middle of its road: 1 to the right.
    kerb_side: i8,
    /// The lengths that the scale bar may have, in metres and in words, from the shortest.
    scale_bars: Vec<(f64, String)>,
}

impl Grid {
    pub fn new(stages: Stages) -> Self {
        let extent = stages.extent();
        Self {
            extent,
            metres_per_unit: GRID_M * ground_scale(extent.centre()),
            size: (extent.size() / GRID_M).into(),
            kerb_side: if stages.config.fairness.keeps_left { -1 } else { 1 },
            scale_bars: stages.config.speech.round_lengths().map(|(length, words)| (length.0, words)).collect(),
        }
    }

    fn of(&self, point: Coord) -> Coord {
        Coord { x: point.x - self.extent.min.x, y: self.extent.max.y - point.y } / GRID_M
    }

    pub fn place(&self, position: Position) -> [f64; 2] {
        <[f64; 2]>::from(self.of(project(position))).map(f64::round)
    }

    /// The x and y of a line's first point, and then the step to each next one.
    pub fn encode(&self, line: &[Position]) -> Vec<i64> {
        let points = on_grid(line.iter().copied(), |point| self.of(point));
        let previous = [[0, 0]].into_iter().chain(points.iter().copied());
        points.iter().zip(previous).flat_map(|([x, y], [last_x, last_y])| [x - last_x, y - last_y]).collect()
    }
}

/// `overlay` lies on the map.
pub fn frame(stages: Stages, data: &impl Serialize, overlay: Markup) -> Markup {
    let speech = &stages.config.speech;
    html! {
        div.map {
            canvas #map tabindex="0" role="img" aria-label=(speech.word("map-keys")) {}
            div.zoom {
                button #zoom-in aria-label=(speech.word("zoom-in")) { "+" }
                button #zoom-out aria-label=(speech.word("zoom-out")) { "−" }
                button #zoom-all aria-label=(speech.word("zoom-all")) { "⌂" }
            }
            (overlay)
            p #tip hidden {}
            @if let Some(credit) = credit(stages.config) { p.credit { (credit) } }
        }
        script #map-data type="application/json" { (PreEscaped(script_json(data))) }
    }
}
