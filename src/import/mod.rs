//! The routes that an authority drives today: read from its layers, and laid on the network.

mod lay;
mod ordered;
mod read;
mod review;

use std::path::PathBuf;

pub use self::lay::lay;
pub use self::read::read;
pub use self::review::review;
use crate::ids::{ArcId, MethodId, RoadId};

/// The files, and the columns that say what.
pub struct Request {
    pub files: Vec<PathBuf>,
    pub by: Option<String>,
    pub order: Option<String>,
    pub action: Option<String>,
}

pub struct Route {
    pub name: String,
    pub method: MethodId,
    pub work: Work,
}

pub enum Work {
    /// Sorted. Some may not be maintained by its method.
    Roads(Vec<RoadId>),
    /// In driving order, each with the pass that it treats. They may have gaps.
    Drives(Vec<(ArcId, Option<u8>)>),
}
