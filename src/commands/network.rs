//! `network`: the stages before the solver, as map layers.

use std::path::Path;

use super::journal::{Journal, Observer, Stage};
use super::stages::{self, Inputs, Layout};
use crate::model::Error;
use crate::output::export;
use crate::output::publish::{Content, OutputFolder};

/// The sizes of the stages before the solver.
pub struct NetworkSizes {
    pub segments: usize,
    pub roads: usize,
    pub vertices: usize,
    pub crossings: usize,
    pub width: usize,
}

/// Stops after the decomposition and publishes the layers of the stages so far.
pub fn publish_network(config: &Path, out: &Path, observer: &dyn Observer) -> Result<NetworkSizes, Error> {
    let mut journal = Journal::start(observer);
    let config = stages::configure(config)?;
    let mut folder = OutputFolder::open(out)?;
    folder.ensure_room(Content::Network, &[])?;
    let inputs = Inputs::read(config, None, &mut journal)?;
    let layout = Layout::of(&inputs, &mut journal)?;
    let Layout { network, planar, decomposition, .. } = &layout;

    journal.begin(Stage::Export);
    let write = |dir: &Path| export::write_network(dir, layout.stages(&inputs));
    let ((), warnings) = folder.publish(Content::Network, inputs.config.nightly.keep_plans, write)?;
    journal.warn(warnings);
    Ok(NetworkSizes {
        segments: inputs.map.segments.len(),
        roads: network.roads.len(),
        vertices: network.vertices.len(),
        crossings: planar.crossings.len(),
        width: decomposition.width(),
    })
}
