//! The result of a run, its published form, and what changed between two.

mod borders;
mod changes;
mod compare;
mod complaints;
mod model;
mod provenance;
mod published;
mod record;
mod recording;
mod scores;

pub use borders::{Borders, borders};
pub use changes::*;
pub use complaints::complaints;
pub use model::*;
pub use provenance::*;
pub use published::*;
pub use record::*;
pub use recording::{Hop, hops, place};
pub use scores::Scores;
