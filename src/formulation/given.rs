//! The routes that an authority drives today, as they lie on the network.

use crate::model::Lanes;
use crate::model::ids::{ArcId, MethodId, RoadId};

pub struct Route {
    pub name: String,
    /// The names of the routes that are driven together with it.
    pub followers: Vec<String>,
    pub method: MethodId,
    pub work: Work,
}

impl Route {
    /// The leader's first.
    pub fn names(&self) -> impl Iterator<Item = &String> {
        [&self.name].into_iter().chain(&self.followers)
    }
}

pub enum Work {
    /// Sorted. Some may not be maintained by its method.
    Roads(Vec<RoadId>),
    /// In driving order, each with the lanes that it treats. They may have gaps.
    Drives(Vec<(ArcId, Option<Lanes>)>),
}
