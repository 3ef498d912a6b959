//! Stage 3: the map contracted to a planar graph of roads.

mod graph;
mod planar;

pub use graph::*;
pub use planar::*;
