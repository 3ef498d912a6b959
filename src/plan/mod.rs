//! A plan, and the checks of it. Nothing here uses solver code.

mod changes;
mod check;
mod compare;
mod complaints;
mod model;
mod provenance;
mod published;
mod record;
mod recording;

pub use changes::*;
pub use check::{Violation, check, illegal_drives, verify};
pub use complaints::{Residents, complaints};
pub use model::*;
pub use provenance::*;
pub use published::*;
pub use record::*;
pub use recording::{Place, hops, place};
