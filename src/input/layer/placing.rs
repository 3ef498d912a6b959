//! Moves a layer's features into WGS 84.

use std::path::Path;

use rayon::prelude::*;

use super::{Crs, Feature};
use crate::model::Diagnostic;

const STATE_IT: &str = "State it under [input], such as crs = \"EPSG:27700\", or to init with --crs. Or in QGIS, export the layer as EPSG:4326.";

/// The file's own system wins over the one that the planner states.
pub(super) fn to_wgs_84(
    path: &Path,
    mut features: Vec<Feature<[f64; 2]>>,
    own: Result<Crs, String>,
    stated: Option<&Crs>,
) -> Result<Vec<Feature>, Diagnostic> {
    const CHUNK: usize = 256;
    let crs = own.or_else(|why| stated.cloned().ok_or(why)).map_err(|why| Diagnostic::new(path, why, STATE_IT))?;
    let chunks = features.par_chunks_mut(CHUNK).flat_map_iter(|chunk| {
        let place = crs.placer();
        let placed = chunk.iter_mut().map(|feature| {
            let shape = std::mem::take(&mut feature.shape).placed(&place).ok_or(feature.number)?;
            Ok(Feature { number: feature.number, values: std::mem::take(&mut feature.values), shape })
        });
        placed.collect::<Vec<Result<_, u64>>>()
    });
    chunks.collect::<Vec<_>>().into_iter().collect::<Result<_, _>>().map_err(|number| {
        let remedy = "Check the layer against a base map in QGIS, and assign it the right system.";
        Diagnostic::new(
            path,
            "its coordinates do not fit its coordinate system, or lie where its datum has no known shift",
            remedy,
        )
        .at_line(number)
    })
}
