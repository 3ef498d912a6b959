//! Numbers and names as people read them.

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};
use maud::Markup;

use crate::input::config::Config;
use crate::model::language::{Speech, say};
pub use crate::model::text::road_title;
use crate::model::units::{Position, Seconds};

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

/// A time since the start of a plan: of the day where the config gives that start, and otherwise since `origin`.
pub fn time_of(config: &Config, time: Seconds, origin: Seconds) -> String {
    const DAY_MINUTES: f64 = 1440.0;
    clock(
        config
            .goal
            .start
            .map_or(time - origin, |start| Seconds(60.0 * ((start + time).minutes().round() % DAY_MINUTES))),
    )
}

/// The nearest of the eight points of the compass.
pub fn compass(from: Position, to: Position) -> &'static str {
    const POINTS: [&str; 8] =
        ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];
    POINTS[(from.heading(to) / 45.0).round().rem_euclid(8.0) as usize]
}

/// A day as a plan's provenance has it, or the start of a timestamp.
pub fn date(speech: &Speech, iso: &str) -> String {
    let day = iso.get(..10).and_then(|day| day.parse::<jiff::civil::Date>().ok());
    day.map_or_else(|| iso.to_owned(), |day| say!(speech, "day", day = day))
}

/// A time since 1970, to the second, as a clock shows it there.
pub fn zoned(time: Seconds, zone: &TimeZone) -> ZonedDateTime {
    Timestamp::from_second(time.0.round() as i64).unwrap_or_default().to_zoned_datetime(zone.clone())
}

/// Data for a script element. Without a `<`, no name can end that.
pub fn script_json(data: &impl serde::Serialize) -> String {
    serde_json::to_string(data).unwrap_or_default().replace('<', "\\u003c")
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
