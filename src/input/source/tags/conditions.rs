//! The values of `:conditional` tags, such as `no @ (Nov 15-Apr 30); destination @ (May)`.

const MONTHS: [&str; 12] = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

pub struct Clause<'a> {
    pub value: &'a str,
    /// Without its brackets.
    pub condition: &'a str,
}

impl Clause<'_> {
    pub fn closes(&self) -> bool {
        matches!(self.value, "no" | "private")
    }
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

/// Whether a condition is in the words that OSM has for times, weather and vehicles.
pub fn is_readable(condition: &str) -> bool {
    const WORDS: &str = "and or off mo tu we th fr sa su ph sh week easter sunrise sunset dawn dusk winter spring summer \
        autumn snow ice wet dry flood flooding weight weightrating axleload height width length t m st lbs ft hazmat \
        trailer caravan occupants wheels stay hours minutes destination delivery customers agricultural forestry";
    let mut words = condition.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).peekable();
    let is_known = |word| WORDS.split(' ').any(|known| known == word) || date(word).is_some();
    (words.peek().is_some() || condition.contains(':')) && words.all(is_known)
}

/// Reads `winter`, `snow` or a list such as `jan-mar,nov-dec`.
fn is_winter(list: &str) -> bool {
    let mut ranges = Vec::new();
    for part in list.split(',').map(|part| part.trim_matches([' ', '(', ')', '"'])) {
        match range(part) {
            Some(range) => ranges.push(range),
            None if matches!(part, "winter" | "snow") => ranges.push([(0, 1), (0, 31)]),
            None if matches!(part, "spring" | "summer" | "autumn" | "ice" | "wet") => {}
            None => return false,
        }
    }
    let holds = |day: Day, &[first, last]: &[Day; 2]| {
        if first <= last { first <= day && day <= last } else { first <= day || day <= last }
    };
    (1..=31).all(|day| ranges.iter().any(|range| holds((0, day), range)))
}

/// The month from 0, and the day from 1.
type Day = (usize, u8);

/// The first and the last day of a date, a month or a range of either.
fn range(text: &str) -> Option<[Day; 2]> {
    let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
    let (first, last) = (date(first)?, date(last)?);
    Some([(first.month, first.day.unwrap_or(1)), (last.month, last.day.unwrap_or(31))])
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
