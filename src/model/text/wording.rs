//! Numbers and names as the terminal and the published pages both say them.

/// With commas between the thousands.
pub fn whole(value: impl Into<u64>) -> String {
    match value.into() {
        value @ ..1000 => value.to_string(),
        value => format!("{},{:03}", whole(value / 1000), value % 1000),
    }
}

/// Such as `1 trip` or `2 trips`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", whole(number as u64), if number == 1 { "" } else { "s" })
}

/// Such as `605`, `Main Street` or `Main Street (7)`.
pub fn road_title(number: Option<&str>, name: Option<&str>) -> Option<String> {
    match (number.map(|number| number.replace(';', "/")), name) {
        (Some(number), Some(name)) => Some(format!("{name} ({number})")),
        (number, name) => number.or(name.map(str::to_owned)),
    }
}

/// Sorts `Truck-10` after `Truck-9`.
pub fn natural_key(name: &str) -> (String, usize, String) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned(), name.len(), name.to_owned())
}
