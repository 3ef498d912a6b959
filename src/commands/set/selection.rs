//! The lines that the planner has selected, and the roads under them.

use std::collections::BTreeSet;
use std::path::Path;

use crate::attributes::Underlay;
use crate::input::config::Config;
use crate::input::layer::Geometry;
use crate::input::source::{Lines, WaySegment};
use crate::input::tables::read_layer;
use crate::model::Diagnostic;
use crate::model::units::{Metres, Position};

pub struct Selection {
    pub lines: Vec<Vec<Position>>,
    /// Never empty.
    pub segments: BTreeSet<WaySegment>,
    pub warnings: Vec<Diagnostic>,
}

impl Selection {
    pub fn read(config: &Config, underlay: &Underlay, path: &Path) -> Result<Self, Diagnostic> {
        let mut layer = read_layer(path, config.input.hints())?;
        layer.keep(Geometry::Line)?;
        let lines = Vec::from_iter(layer.features.into_iter().flat_map(|feature| feature.shape.lines));
        let (segments, share) = underlay.under(&Vec::from_iter(lines.iter().map(Vec::as_slice)));
        if segments.is_empty() {
            return Err(Diagnostic::new(path, "none of the lines lies on a road", "Select roads of this plan's map."));
        }
        if share.astray > Metres(0.0) {
            let message = format!("{:.2} km of the lines lie on no road, and are left out", share.astray.km());
            layer.warnings.push(Diagnostic::new(path, message, "If a road is missing, correct the map."));
        }
        Ok(Self { lines, segments, warnings: layer.warnings })
    }

    pub fn length(&self, map: &Lines) -> Metres {
        self.segments.iter().map(|&segment| Metres::along(&map.ends(segment))).sum()
    }
}
