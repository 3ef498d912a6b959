//! Text as people type it and as their programs save it.

mod encoding;
mod spelling;
mod wording;

pub use encoding::{Alphabet, decode, other_readings, read_file};
pub use spelling::{class_key, decimal, did_you_mean, fold, nearest, quoted, slip, without_decimals};
pub use wording::{count, road_title, whole};
