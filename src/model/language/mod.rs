//! What drivers and directors read: phrases as data, and the catalogues that put them into a language.

mod catalogue;
mod phrase;
mod speech;

pub use catalogue::Catalogue;
pub use phrase::{Phrase, Value};
pub(crate) use phrase::{phrase, say};
pub use speech::{Speech, Units};
