//! A plan, and the checks of it. Nothing here uses solver code.

mod model;
mod record;

pub use model::*;
pub use record::*;
