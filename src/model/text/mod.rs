//! Text as people type it and as their programs save it.

mod spelling;
mod terminal;
mod wording;
mod words;

pub use spelling::{
    class_key, decimal, did_you_mean, fold, loose_key, name_key, nearest, quoted, slip, without_decimals,
};
pub use terminal::{escape_controls, is_bidi_control};
pub use wording::{count, road_title, share, whole};
pub use words::Words;
