//! A sentence that has yet to be put into a language.

use std::borrow::Cow;
use std::fmt;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::Speech;
use crate::model::units::{Metres, Tonnes};

/// The name of a message in the catalogues, and what fills its gaps. Plans store some, so a name never changes.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Phrase {
    pub id: Cow<'static, str>,
    pub values: Vec<(Cow<'static, str>, Value)>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Value {
    Text(String),
    /// A catalogue may choose a plural form by it.
    Count(u64),
    /// In millimetres, and rounded when it is said.
    Distance(u64),
    /// In millimetres, and said to the centimetre.
    Size(u64),
    Kilograms(u64),
    /// Year, month and day.
    Date([i16; 3]),
    /// With commas between them.
    Phrases(Vec<Phrase>),
}

/// `phrase!("ordinal", n = 2)`
macro_rules! phrase {
    ($id:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::model::language::Phrase { id: $id.into(), values: vec![$((stringify!($name).into(), $value.into())),*] }
    };
}

/// The same, put into words at once.
macro_rules! say {
    ($speech:expr, $($phrase:tt)*) => {
        $speech.say(&$crate::model::language::phrase!($($phrase)*))
    };
}
pub(crate) use {phrase, say};

/// As the terminal and the data files have it: in English, and metric.
impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Speech::english().say(self))
    }
}

macro_rules! values_from {
    ($($source:ty => $convert:expr,)*) => {
        $(impl From<$source> for Value {
            fn from(value: $source) -> Self {
                $convert(value)
            }
        })*
    };
}

values_from! {
    String => Value::Text,
    &String => |text: &String| Value::Text(text.clone()),
    &str => |text: &str| Value::Text(text.to_owned()),
    usize => |count| Value::Count(count as u64),
    u32 => |count| Value::Count(u64::from(count)),
    Metres => |length: Metres| Value::Distance(length.millimetres()),
    Tonnes => |weight: Tonnes| Value::Kilograms((1000.0 * weight.0).round() as u64),
    Date => |date: Date| Value::Date([date.year(), date.month().into(), date.day().into()]),
    Phrase => |phrase| Value::Phrases(vec![phrase]),
    &Phrase => |phrase: &Phrase| Value::Phrases(vec![phrase.clone()]),
    Vec<Phrase> => Value::Phrases,
}
