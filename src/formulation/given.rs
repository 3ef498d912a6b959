//! The routes that an authority drives today, as they lie on the network.

use crate::model::ids::{ArcId, MethodId, RoadId};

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
