//! Roads that are closed for the winter.

use crate::osm::{Key, Tags};

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const OTHER_SEASONS: [&str; 6] = ["spring", "summer", "autumn", "fall", "dry_season", "wet_season"];

pub fn closed_for_winter(tags: &Tags) -> bool {
    let seasons = || tags.list(Key::Seasonal).flat_map(|list| list.split(',')).map(str::trim);
    let conditionals = [Key::AccessConditional, Key::VehicleConditional, Key::MotorVehicleConditional];
    seasons().any(|season| OTHER_SEASONS.contains(&season)) && seasons().all(|season| season != "winter")
        || conditionals.into_iter().filter_map(|key| tags.get(key)).any(says_no_in_january)
}

/// Reads a value such as `no @ (Nov 15-Apr 30); destination @ (May)`.
fn says_no_in_january(value: &str) -> bool {
    let mut depth = 0i32;
    let mut clauses = value.split(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ';' && depth <= 0
    });
    clauses.any(|clause| {
        let Some((verdict, condition)) = clause.split_once('@') else { return false };
        let ranges = condition.trim_matches([' ', '(', ')']).split([',', ';']).map(holds_january);
        verdict.trim() == "no" && ranges.collect::<Option<Vec<_>>>().is_some_and(|ranges| ranges.contains(&true))
    })
}

/// `None` for anything but a month or a range of months.
fn holds_january(range: &str) -> Option<bool> {
    let Some((first, last)) = range.split_once('-') else {
        return date(range).map(|date| date == (0, None));
    };
    let (first, last) = (date(first)?, date(last)?);
    Some(first.0 == 0 || first.0 > last.0)
}

/// The month from 0, and the day.
fn date(text: &str) -> Option<(usize, Option<u8>)> {
    let (month, day) = text.trim().split_at_checked(3)?;
    let day = if day.is_empty() { None } else { Some(day.trim().parse().ok().filter(|&day| day <= 31)?) };
    Some((MONTHS.iter().position(|name| name.eq_ignore_ascii_case(month))?, day))
}
