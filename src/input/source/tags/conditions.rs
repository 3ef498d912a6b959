//! The values of `:conditional` tags, such as `no @ (Nov 15-Apr 30); destination @ (May)`.

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub struct Clause<'a> {
    pub value: &'a str,
    /// Without its brackets.
    pub condition: &'a str,
}

pub fn clauses(text: &str) -> impl Iterator<Item = Clause<'_>> {
    let mut depth = 0i32;
    let parts = text.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ';' && depth <= 0
    });
    let split = parts.filter_map(|part| part.split_once('@'));
    split.map(|(value, condition)| Clause { value: value.trim(), condition: condition.trim_matches([' ', '(', ')']) })
}

/// Whether a condition holds all day when there is snow to clear. One with a year or an hour does not.
pub fn holds_in_winter(condition: &str) -> bool {
    let condition = condition.to_lowercase();
    condition.split(';').any(|alternative| alternative.split(" and ").all(is_winter))
}

/// Reads `winter`, `snow` or a list such as `jan-mar,nov-dec`.
fn is_winter(list: &str) -> bool {
    let mut found = false;
    for part in list.split(',').map(|part| part.trim_matches([' ', '(', ')', '"'])) {
        match holds_january(part) {
            Some(holds) => found |= holds,
            None if matches!(part, "winter" | "snow") => found = true,
            None if matches!(part, "spring" | "summer" | "autumn" | "ice" | "wet") => {}
            None => return false,
        }
    }
    found
}

/// `None` for anything but a month or a range of months.
fn holds_january(range: &str) -> Option<bool> {
    let Some((first, last)) = range.split_once(['-', '–']) else {
        return date(range).map(|date| date.month == 0 && date.day.is_none());
    };
    let (first, last) = (date(first)?, date(last)?);
    Some(first.month == 0 || first.month > last.month)
}

struct Date {
    /// From 0.
    month: usize,
    day: Option<u8>,
}

/// Reads `nov`, `november`, `nov 15` or `15 nov`.
fn date(text: &str) -> Option<Date> {
    let name = text.trim_matches(|c: char| !c.is_alphabetic());
    let month = MONTHS.iter().position(|month| name.starts_with(month) && name.chars().all(char::is_alphabetic))?;
    let day = text.replace(name, "");
    let day = day.trim_matches([' ', '.']);
    let day = if day.is_empty() { None } else { Some(day.parse().ok().filter(|&day| day <= 31)?) };
    Some(Date { month, day })
}
