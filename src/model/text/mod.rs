//! Text as people type it and as their programs save it.

mod hints;
mod spelling;
mod terminal;
mod wording;
mod words;

pub use hints::{did_you_mean, hint, is_distance, nearest};
pub use spelling::{class_key, decimal, fold, loose_key, name_key, quoted, slip, without_decimals};
pub use terminal::{escape_controls, is_bidi_control};
pub use wording::{count, natural_key, road_title, whole};
pub use words::Words;
