//! A plan, and the checks of it. Nothing here uses solver code.

mod changes;
mod model;
mod provenance;
mod record;

pub use changes::*;
pub use model::*;
pub use provenance::*;
pub use record::*;
