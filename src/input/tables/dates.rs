//! Dates as spreadsheets and GIS programs save them.

use jiff::civil::Date;
use jiff::tz::TimeZone;

const NOT_A_DATE: &str = "is not a date";
const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// Any time of day is dropped. Fails with what is wrong with the cell.
pub fn read_date(cell: &str) -> Result<Date, &'static str> {
    // A GIS may store midnight here as an hour in UTC, which may be on the day before.
    if let Some(moment) = cell.parse::<jiff::Timestamp>().ok().filter(|_| cell.get(11..16) != Some("00:00")) {
        return Ok(moment.to_zoned_datetime(TimeZone::system()).date());
    }
    split_date(cell).map(|(date, _)| date)
}

/// The date with which a cell begins, and the rest of it.
pub fn split_date(cell: &str) -> Result<(Date, &str), &'static str> {
    if let Some(Ok(date)) = cell.get(..8).filter(|_| cell.len() == 8).map(|digits| Date::strptime("%Y%m%d", digits)) {
        return Ok((date, ""));
    }
    let (mut rest, mut parts) = (cell, [""; 3]);
    for part in &mut parts {
        rest = rest.trim_start_matches(|c: char| !c.is_alphanumeric());
        let is_word = rest.starts_with(char::is_alphabetic);
        let end = rest.find(|c: char| if is_word { !c.is_alphabetic() } else { !c.is_ascii_digit() });
        (*part, rest) = rest.split_at(end.unwrap_or(rest.len()));
    }
    let named = |word: &str| MONTHS.iter().position(|month| word.to_ascii_lowercase().starts_with(month));
    let [a, b, c] = parts.map(|part| part.parse::<i16>().ok().or(named(part).map(|index| index as i16 + 1)));
    let (a, b, c) = (a.ok_or(NOT_A_DATE)?, b.ok_or(NOT_A_DATE)?, c.ok_or(NOT_A_DATE)?);
    // No country writes the month first between full stops.
    let is_day_first =
        named(parts[1]).is_some() || cell.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('.');
    let [year, month, day] = match parts.map(str::len) {
        _ if named(parts[0]).is_some() => [c, a, b],
        [4, ..] => [a, b, c],
        [_, _, 1 | 3 | 5..] => return Err(NOT_A_DATE),
        _ if is_day_first => [c, b, a],
        [2, _, 2] if cell.contains('-') => return Err("could begin with the year or with the day"),
        _ if a > 12 || a == b => [c, b, a],
        _ if b > 12 => [c, a, b],
        _ => return Err("could have the day or the month first"),
    };
    let [month, day] = [month, day].map(|number| i8::try_from(number).unwrap_or(0));
    let date = Date::new(if year < 100 { 2000 + year } else { year }, month, day);
    Ok((date.map_err(|_| NOT_A_DATE)?, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_date_is_read_only_where_it_can_mean_one_day() {
        for cell in [
            "2027-01-15",
            "2027/1/15",
            "20270115",
            "2027-01-15 00:00:00",
            "2027-01-15T07:30",
            "15.1.2027",
            "15. 1. 27",
            "15/01/2027",
            "1/15/2027 6:00 PM",
            "1/15/27",
            "15-Jan-27",
            "15 January 2027",
            "Jan 15, 2027",
        ] {
            assert_eq!(read_date(cell), Ok(jiff::civil::date(2027, 1, 15)), "{cell}");
        }
        assert_eq!(["3.4.2027", "3/3/2027"].map(|cell| read_date(cell).unwrap().month()), [4, 3]);
        for cell in ["3/4/2027", "03-04-2027", "27-01-15"] {
            assert!(read_date(cell).unwrap_err().starts_with("could"), "{cell}");
        }
        for cell in ["46402", "15.1.", "31.2.2027", "spring", "é", "-é 1 2", ""] {
            assert_eq!(read_date(cell), Err(NOT_A_DATE), "{cell}");
        }
    }
}
