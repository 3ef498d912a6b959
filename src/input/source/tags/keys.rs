//! The tags that matter to a plough. All others are dropped as they are read.

use serde::{Deserialize, Serialize};

macro_rules! topics {
    ($($topic:ident = $text:literal,)*) => {
        /// The part of a key before its first colon.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Topic { $($topic,)* }

        impl Topic {
            pub const ALL: &[&str] = &[$($text,)*];

            pub fn name(self) -> &'static str {
                Self::ALL[self as usize]
            }

            fn parse(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$topic),)*
                    _ => None,
                }
            }
        }
    };
}

topics! {
    Highway = "highway",
    Ref = "ref",
    Name = "name",
    AltName = "alt_name",
    OfficialName = "official_name",
    Destination = "destination",
    Area = "area",
    Oneway = "oneway",
    Junction = "junction",
    Tunnel = "tunnel",
    Bridge = "bridge",
    Incline = "incline",
    Access = "access",
    Vehicle = "vehicle",
    MotorVehicle = "motor_vehicle",
    Motorcar = "motorcar",
    Hgv = "hgv",
    Seasonal = "seasonal",
    WinterService = "winter_service",
    SnowPlowing = "snowplowing",
    Ford = "ford",
    IceRoad = "ice_road",
    MaxWeight = "maxweight",
    MaxWeightRating = "maxweightrating",
    MaxAxleLoad = "maxaxleload",
    MaxHeight = "maxheight",
    MaxWidth = "maxwidth",
    MaxLength = "maxlength",
    MaxSpeed = "maxspeed",
    Lanes = "lanes",
    Barrier = "barrier",
    Kerb = "kerb",
    Locked = "locked",
    Type = "type",
    Route = "route",
    Restriction = "restriction",
    Except = "except",
    Place = "place",
    Distance = "distance",
    Pk = "pk",
}

/// Whom a tag addresses, from the most specific.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Traffic {
    Hgv,
    MotorVehicle,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Form {
    Plain,
    Conditional,
    /// What a bridge measures, whatever its sign says.
    Physical,
    /// A name in one language, or for one side of the street.
    Translated,
    /// `destination:ref` and `junction:ref`.
    Number,
}

/// Such as `maxweight:hgv:forward:conditional`, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key {
    pub topic: Topic,
    pub traffic: Traffic,
    /// 0 along the way and 1 against it.
    pub direction: Option<u8>,
    pub form: Form,
}

impl Key {
    pub fn parse(text: &[u8]) -> Option<Self> {
        let mut parts = str::from_utf8(text).ok()?.split(':');
        let mut key = Self::from(Topic::parse(parts.next()?)?);
        let is_name = matches!(key.topic, Topic::Name | Topic::AltName | Topic::OfficialName);
        for part in parts {
            match part {
                _ if is_name && (is_language(part) || matches!(part, "left" | "right")) => key.form = Form::Translated,
                "hgv" => key.traffic = Traffic::Hgv,
                "motor_vehicle" | "vehicle" => key.traffic = Traffic::MotorVehicle,
                "forward" => key.direction = Some(0),
                "backward" => key.direction = Some(1),
                "conditional" => key.form = Form::Conditional,
                "physical" => key.form = Form::Physical,
                "ref" => key.form = Form::Number,
                _ => return None,
            }
        }
        Some(key)
    }
}

/// Such as `de`, `hsb` or `sr-Latn`.
fn is_language(code: &str) -> bool {
    let language = code.split(['-', '_']).next().unwrap_or_default();
    (2..=3).contains(&language.len()) && language.bytes().all(|letter| letter.is_ascii_lowercase())
}

impl Topic {
    /// Its values are people's own words, and not keywords or numbers.
    pub fn is_free_text(self) -> bool {
        matches!(self, Self::Name | Self::AltName | Self::OfficialName | Self::Ref | Self::Destination)
    }
}

impl From<Topic> for Key {
    fn from(topic: Topic) -> Self {
        Self { topic, traffic: Traffic::All, direction: None, form: Form::Plain }
    }
}

/// Sorted by key.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Tags(Box<[(Key, Box<str>)]>);

impl Tags {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// With every keyword in lower case, as `No` and `2.8M` mean just what they seem to.
    pub fn normalised(&self) -> Self {
        let is_kept = |key: Key| key.topic.is_free_text() || key.form == Form::Number;
        self.iter()
            .map(|(key, value)| (key, if is_kept(key) { value.into() } else { value.trim().to_lowercase() }))
            .collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &str)> {
        self.0.iter().map(|(key, value)| (*key, &**value))
    }

    pub fn get(&self, key: impl Into<Key>) -> Option<&str> {
        let key = key.into();
        self.iter().find(|(own, _)| *own == key).map(|(_, value)| value)
    }

    /// The values of a tag such as `seasonal=spring;summer`.
    pub fn list(&self, topic: Topic) -> impl Iterator<Item = &str> + Clone {
        values(self.get(topic).unwrap_or_default())
    }

    /// The most specific tag of a topic that binds a lorry driving in one direction.
    pub fn binding(&self, topic: Topic, form: Form, direction: usize) -> Option<(Key, &str)> {
        let binds = |key: &Key| {
            key.topic == topic && key.form == form && key.direction.is_none_or(|own| usize::from(own) == direction)
        };
        self.iter().filter(|(key, _)| binds(key)).min_by_key(|(key, _)| (key.traffic, key.direction.is_none()))
    }

    /// Whether a tag such as `tunnel` or `ford` is there and does not say no, in OSM's way or in a centreline's.
    pub fn affirms(&self, topic: Topic) -> bool {
        self.get(topic).is_some_and(|value| !matches!(value, "no" | "n" | "false" | "0"))
    }
}

/// The parts of a value that mappers have made a list of.
pub fn values(list: &str) -> impl Iterator<Item = &str> + Clone {
    list.split([';', ',']).map(str::trim).filter(|part| !part.is_empty())
}

impl<V: Into<Box<str>>> FromIterator<(Key, V)> for Tags {
    fn from_iter<I: IntoIterator<Item = (Key, V)>>(tags: I) -> Self {
        let mut tags: Box<[_]> = tags.into_iter().map(|(key, value)| (key, value.into())).collect();
        tags.sort_unstable();
        Self(tags)
    }
}
