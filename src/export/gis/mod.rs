//! Map layers, and the formats that they are written in.

mod geojson;
mod layer;
mod network_layers;
mod plan_layers;

use std::path::Path;

use super::figures::Figures;
use super::outcome::Stages;
use super::{Outcome, Summary};
use crate::error::Error;

pub fn write_plan(dir: &Path, outcome: &Outcome, figures: &Figures, summary: &Summary) -> Result<(), Error> {
    let layers = [
        plan_layers::routes(outcome, figures),
        plan_layers::steps(outcome),
        plan_layers::roads(outcome, figures),
        plan_layers::unserved(outcome),
        plan_layers::depots(outcome, summary),
        plan_layers::complaints(outcome),
    ];
    layers.iter().try_for_each(|layer| geojson::write(dir, layer))
}

pub fn write_network(dir: &Path, stages: Stages) -> Result<(), Error> {
    let layers = [
        network_layers::segments(stages),
        network_layers::contracted(stages),
        network_layers::depots(stages).build(),
        network_layers::graph_edges(stages),
        network_layers::graph_vertices(stages),
        network_layers::bags(stages),
    ];
    layers.iter().try_for_each(|layer| geojson::write(dir, layer))
}
