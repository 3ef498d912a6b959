//! Numbers and names as people read them.

use maud::Markup;

use crate::input::config::Config;
pub use crate::model::text::{count, road_title, whole};
use crate::model::units::{Metres, Position, Seconds};

pub const OSM_CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// Whom the map data must be credited to. An authority's own centreline needs none.
pub fn credit(config: &Config) -> Option<&'static str> {
    config.input.centreline.is_none().then_some(OSM_CREDIT)
}

pub fn round(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns a negative zero, which JSON would show, into a plain one.
    (value * scale).round() / scale + 0.0
}

/// Hours and minutes, such as `0:42`.
pub fn clock(time: Seconds) -> String {
    let minutes = time.minutes().round() as u64;
    format!("{}:{:02}", minutes / 60, minutes % 60)
}

/// The nearest of the eight points of the compass.
pub fn compass(from: Position, to: Position) -> &'static str {
    const POINTS: [&str; 8] =
        ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];
    POINTS[(from.heading(to) / 45.0).round().rem_euclid(8.0) as usize]
}

/// Such as `450 m` or `7.3 km`.
pub fn distance(length: Metres) -> String {
    match (length.0 / 10.0).round().max(1.0) * 10.0 {
        metres if metres < 1000.0 => format!("{metres} m"),
        _ => format!("{} km", decimal(length.km())),
    }
}

/// Such as `2nd`.
pub fn ordinal(number: usize) -> String {
    let ending = match number % 10 {
        _ if number % 100 / 10 == 1 => "th",
        1 => "st",
        2 => "nd",
        3 => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// One decimal, and commas between the thousands.
pub fn decimal(value: f64) -> String {
    let tenths = (value.abs() * 10.0).round() as u64;
    format!("{}{}.{}", if value < 0.0 && tenths > 0 { "-" } else { "" }, whole(tenths / 10), tenths % 10)
}

/// A name as the stem of a file that every system accepts. Different names give different stems.
pub fn file_stem(name: &str) -> String {
    let stem = name.to_ascii_uppercase();
    let is_device = ["CON", "PRN", "AUX", "NUL"].contains(&&*stem)
        || stem.len() == 4 && (stem.starts_with("COM") || stem.starts_with("LPT"));
    let safe = |(index, byte): (usize, u8)| {
        let is_plain = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-' && index > 0;
        if is_plain && !(is_device && index == 0) { char::from(byte).to_string() } else { format!("~{byte:02x}") }
    };
    name.bytes().enumerate().map(safe).collect()
}

/// Text that a spreadsheet cannot take for a formula, even one that splits cells at semicolons.
pub fn text_cell(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    let mut may_start_cell = true;
    for c in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if may_start_cell && matches!(c, '=' | '+' | '-' | '@') {
            cell.push('\'');
        }
        cell.push(c);
        may_start_cell = c == ';' || may_start_cell && matches!(c, ' ' | '"');
    }
    cell
}

/// Markup without the characters that XML cannot hold even when escaped.
pub fn printable(markup: Markup) -> String {
    let forbidden = |c: char| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    let markup = markup.into_string();
    if markup.contains(forbidden) { markup.replace(forbidden, " ") } else { markup }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_round_before_they_choose_their_form() {
        assert_eq!(clock(Seconds(3590.0)), "1:00");
        assert_eq!([2.0, 454.0, 996.0, 7280.0].map(|m| distance(Metres(m))), ["10 m", "450 m", "1.0 km", "7.3 km"]);
        assert_eq!([999.96, 1_002_003.04, -0.01, -12.3].map(decimal), ["1,000.0", "1,002,003.0", "0.0", "-12.3"]);
    }

    #[test]
    fn no_cell_starts_a_formula() {
        assert_eq!(text_cell("=1+1"), "'=1+1");
        assert_eq!(text_cell("\t@SUM(A1)"), " '@SUM(A1)");
        assert_eq!(text_cell("North;-2\n=3"), "North;'-2 =3");
        assert_eq!(text_cell("Plzeň-jih"), "Plzeň-jih");
    }

    #[test]
    fn a_file_stem_cannot_leave_its_folder() {
        assert_eq!(file_stem("V012"), "V012");
        assert_eq!(["../a_~", "Aux"].map(file_stem), ["~2e~2e~2fa_~7e", "~41ux"]);
    }
}
