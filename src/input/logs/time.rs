//! The times in a log, as trackers and spreadsheets write them.

use jiff::civil::{DateTime, Time, date};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use crate::input::tables::split_date;
use crate::model::text::decimal;
use crate::model::units::Seconds;

const FORM: &str = "Write it as 2027-01-31T03:15:00+01:00.";
const NO_TIME: Fault = ("has no time of day", FORM);
const NO_ZONE: Fault = ("names no time zone", "State one with --time-zone, or with time_zone under [input].");

/// What is wrong with a cell, and the remedy.
pub type Fault = (&'static str, &'static str);

/// A time since 1970, and the offset from UTC that the cell gives. One that gives none is in `zone`.
pub fn read_time(cell: &str, zone: Option<&TimeZone>) -> Result<(Seconds, Option<Offset>), Fault> {
    let (clock, offset) = match decimal(cell) {
        Some(seconds @ 1e9..1e10) => return Ok((Seconds(seconds), None)),
        Some(milliseconds @ 1e12..1e13) => return Ok((Seconds(milliseconds / 1000.0), None)),
        // A spreadsheet counts days.
        Some(days @ 3e4..1e5) => {
            let since = SignedDuration::from_millis((days * 864e5).round() as i64);
            (date(1899, 12, 30).at(0, 0, 0, 0).saturating_add(since), None)
        }
        _ => clock_and_offset(cell)?,
    };
    let moment = match offset {
        Some(offset) => offset.to_timestamp(clock),
        None => zone.ok_or(NO_ZONE)?.to_timestamp(clock),
    };
    Ok((since_1970(moment.map_err(|_| ("is not a time", FORM))?), offset))
}

/// The cell as a time of day, if it holds no more. A workbook puts one on a day long ago.
pub fn of_day(cell: &str) -> Option<&str> {
    let is_bare = cell.find(':').is_some_and(|colon| colon <= 2);
    ["1899-12-30T", "1904-01-01T"].into_iter().find_map(|day| cell.strip_prefix(day)).or(is_bare.then_some(cell))
}

pub fn without_midnight(day: &str) -> &str {
    split_date(day).map_or(day, |(_, rest)| &day[..day.len() - rest.len()])
}

fn since_1970(moment: Timestamp) -> Seconds {
    Seconds(moment.as_millisecond() as f64 / 1000.0)
}

fn clock_and_offset(cell: &str) -> Result<(DateTime, Option<Offset>), Fault> {
    let (day, rest) = split_date(cell).map_err(|fault| (fault, FORM))?;
    let rest = rest.trim_start_matches([' ', ',', 'T', 't', '_']);
    let (digits, rest) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(rest.len()));
    let parts: Vec<f64> = digits.split(':').map(decimal).collect::<Option<_>>().ok_or(NO_TIME)?;
    let (hour, minute, second) = match parts[..] {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return Err(NO_TIME),
    };
    let rest = rest.split('[').next().unwrap_or_default().replace([' ', '.'], "").to_ascii_uppercase();
    let (hour, rest) = match rest.split_at_checked(2) {
        Some(("AM", rest)) => (hour % 12.0, rest),
        Some(("PM", rest)) => (hour % 12.0 + 12.0, rest),
        _ => (hour, &*rest),
    };
    let time = Time::new(hour as i8, minute as i8, second as i8, (1e9 * second.fract()) as i32).map_err(|_| NO_TIME)?;
    let offset = match rest.trim_start_matches("UTC").trim_start_matches("GMT") {
        _ if rest.is_empty() => None,
        "" | "Z" => Some(Offset::UTC),
        signed => Some(offset(signed).ok_or(("ends in a time zone that is not an offset from UTC", FORM))?),
    };
    Ok((day.to_datetime(time), offset))
}

/// `+01`, `+0100`, `+1` or `-05:30`.
fn offset(text: &str) -> Option<Offset> {
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let number: i32 = digits.parse().ok().filter(|_| digits.len() <= 4)?;
    let minutes = if digits.len() > 2 { number / 100 * 60 + number % 100 } else { number * 60 };
    Offset::from_seconds(if text.starts_with('-') { -60 } else { 60 } * minutes).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_moment_is_read_from_every_form() {
        let zone = TimeZone::fixed(Offset::from_seconds(3600).unwrap());
        for cell in [
            "2027-01-15T12:30:00Z",
            "2027-01-15 13:30:00.000+01:00",
            "2027/01/15 12:30:00+00",
            "2027-01-15T07:00:00-0530",
            "2027-01-15T13:30:00+01:00[Europe/Prague]",
            "15.1.2027 13:30",
            "1/15/2027 1:30:00 PM",
            "1/15/2027 12:30 p.m. UTC",
            "46402.5625",
            "1800016200",
            "1800016200000",
        ] {
            assert_eq!(read_time(cell, Some(&zone)).map(|(time, _)| time), Ok(Seconds(1_800_016_200.0)), "{cell}");
        }
        assert_eq!(read_time("2027-01-15 13:30", None), Err(NO_ZONE));
        for cell in ["2027-01-15", "13:30:00", "3/4/2027 13:30", "2027-01-15 25:00", "2027-01-15 13:30 EST", "é", "7"]
        {
            assert!(read_time(cell, Some(&zone)).is_err(), "{cell}");
        }
    }
}
