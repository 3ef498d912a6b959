//! The tags that matter to a plough. All others are dropped as they are read.

use serde::{Deserialize, Serialize};

macro_rules! keys {
    ($($key:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Key { $($key,)* }

        impl Key {
            pub const ALL: &[&str] = &[$($text,)*];

            pub fn parse(text: &[u8]) -> Option<Self> {
                $(if text == $text.as_bytes() { return Some(Self::$key); })*
                None
            }
        }
    };
}

keys! {
    Highway = "highway",
    Ref = "ref",
    Name = "name",
    Area = "area",
    Oneway = "oneway",
    Junction = "junction",
    Access = "access",
    Vehicle = "vehicle",
    MotorVehicle = "motor_vehicle",
    AccessConditional = "access:conditional",
    VehicleConditional = "vehicle:conditional",
    MotorVehicleConditional = "motor_vehicle:conditional",
    Seasonal = "seasonal",
    WinterService = "winter_service",
    MaxWeight = "maxweight",
    MaxWeightRating = "maxweightrating",
    MaxHeight = "maxheight",
    MaxHeightPhysical = "maxheight:physical",
    MaxWidth = "maxwidth",
    MaxWidthPhysical = "maxwidth:physical",
    Barrier = "barrier",
    Type = "type",
    Restriction = "restriction",
    RestrictionHgv = "restriction:hgv",
    Except = "except",
}

/// Sorted by key.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Tags(Box<[(Key, Box<str>)]>);

impl Tags {
    pub fn get(&self, key: Key) -> Option<&str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| &*tag.1)
    }

    /// The values of a tag such as `ref=20;27`.
    pub fn list(&self, key: Key) -> impl Iterator<Item = &str> + Clone {
        self.get(key).into_iter().flat_map(|value| value.split(';')).map(str::trim).filter(|part| !part.is_empty())
    }

    /// The road's class.
    pub fn highway(&self) -> &str {
        self.get(Key::Highway).unwrap_or_default()
    }
}

impl<V: Into<Box<str>>> FromIterator<(Key, V)> for Tags {
    fn from_iter<I: IntoIterator<Item = (Key, V)>>(tags: I) -> Self {
        let mut tags: Box<[_]> = tags.into_iter().map(|(key, value)| (key, value.into())).collect();
        tags.sort_unstable();
        Self(tags)
    }
}
