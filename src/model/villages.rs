//! The settlements of a map, by which people say where something is.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use serde::{Deserialize, Serialize};

use super::units::{Metres, Position};

/// Further from a village than this, a place is not near it.
const NEAR: Metres = Metres(5000.0);

/// Anything from a hamlet to a city.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Village {
    pub name: String,
    pub position: Position,
}

#[derive(Clone, Debug, Default)]
pub struct Villages(RTree<GeomWithData<[f64; 3], Village>>);

impl Villages {
    pub fn new(villages: Vec<Village>) -> Self {
        let placed = villages.into_iter().map(|village| GeomWithData::new(village.position.on_sphere(), village));
        Self(RTree::bulk_load(placed.collect()))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Village> {
        self.0.iter().map(|placed| &placed.data)
    }

    /// The name of the village that a place is near, if any.
    pub fn near(&self, place: Position) -> Option<&str> {
        self.within(place, NEAR)
    }

    /// The name of the nearest village, if its middle is no further than this.
    pub fn within(&self, place: Position, reach: Metres) -> Option<&str> {
        let nearest = &self.0.nearest_neighbor(place.on_sphere())?.data;
        (nearest.position.chord(place) <= reach).then_some(&nearest.name)
    }

    pub fn around(&self, place: Position, reach: Metres) -> impl Iterator<Item = &Village> {
        self.0.locate_within_distance(place.on_sphere(), reach.0 * reach.0).map(|placed| &placed.data)
    }

    /// Such as `near Salisbury (lon -73.15577 lat 43.96995)`, or the coordinates alone.
    pub fn whereabouts(&self, place: Position) -> String {
        self.near(place).map_or_else(|| format!("near {place}"), |village| format!("near {village} ({place})"))
    }
}
