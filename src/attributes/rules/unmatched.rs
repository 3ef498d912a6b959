//! Says why a row matches no road, and what was probably meant.

use std::collections::BTreeMap;

use super::Selector;
use crate::attributes::profile::{Profiles, number_key, road_numbers};
use crate::attributes::table::Row;
use crate::config::Column;
use crate::error::Diagnostic;
use crate::osm::Key;
use crate::text::{self, fold, quoted};

/// Each suggestion searches every name on the map. Past so many, the file is wrong as a whole.
const MAX_SEARCHES: usize = 200;
const MAX_SUGGESTIONS: usize = 3;

/// Each key, with the spelling that the map uses.
type Spellings<'a> = BTreeMap<String, &'a str>;

pub struct Explainer<'a> {
    profiles: &'a Profiles<'a>,
    numbers: Spellings<'a>,
    /// Numbers with leading zeros, by what a spreadsheet leaves of them.
    without_zeros: BTreeMap<String, Vec<&'a str>>,
    names: Spellings<'a>,
    classes: Spellings<'a>,
    searches: usize,
}

impl<'a> Explainer<'a> {
    pub fn new(profiles: &'a Profiles) -> Self {
        let roads = || profiles.all.iter().filter(|road| road.is_road);
        let numbers: Spellings = roads().flat_map(|road| road_numbers(road.tags)).map(|n| (number_key(n), n)).collect();
        let mut without_zeros = BTreeMap::<_, Vec<_>>::new();
        for (key, &number) in numbers.iter().filter(|number| number.0.starts_with('0')) {
            without_zeros.entry(key.trim_start_matches('0').into()).or_default().push(number);
        }
        Self {
            profiles,
            numbers,
            without_zeros,
            names: roads().filter_map(|road| Some((road.name.clone()?, road.tags.get(Key::Name)?))).collect(),
            classes: profiles
                .all
                .iter()
                .map(|road| (road.class.trim_end_matches("_link").into(), road.class))
                .collect(),
            searches: 0,
        }
    }

    pub fn explain(&mut self, row: &Row, selector: &Selector) -> Diagnostic {
        let road = &selector.road;
        let no_match = |column, remedy: String| row.bad_cell(column, "matches no road", remedy);
        if road.way.is_some_and(|id| self.profiles.extract.way(id).is_none()) {
            let remedy = "Way ids leave the map when a road is split or redrawn. Name the road by ref or name instead.";
            return no_match(Column::Way, remedy.into());
        }
        if let Some(number) = road.numbers.iter().find(|&number| !self.numbers.contains_key(number)) {
            return no_match(Column::Ref, self.suggest_number(number));
        }
        if let Some(name) = road.name.as_ref().filter(|&name| !self.names.contains_key(name)) {
            return no_match(Column::Name, suggest(name, &self.names, &mut self.searches));
        }
        if let Some(class) = road.class.as_ref().filter(|c| !self.classes.contains_key(c.trim_end_matches("_link"))) {
            let remedy = match text::nearest(class, self.classes.keys().map(String::as_str)) {
                Some(near) => format!("Did you mean {near}?"),
                None => "The extract has no road of this class. Remove the row or correct it.".into(),
            };
            return no_match(Column::Highway, remedy);
        }
        let columns = [Column::Highway, Column::Ref, Column::Name, Column::Way, Column::Area];
        let filled: Vec<_> = columns.into_iter().filter(|&c| row.get(c).is_some()).map(|c| row.cite(c)).collect();
        // The number that is meant may have lost its zeros and become another road's.
        let remedy = road.numbers.iter().find_map(|number| self.lost_zeros(number));
        let remedy = remedy.unwrap_or("A road must match every cell that is filled.".into());
        row.problem(format!("{} matches no road", filled.join(" with ")), remedy)
    }

    /// For a crossing road, which may be given by number or by name.
    pub fn suggest_road(&mut self, cell: &str) -> String {
        let number = number_key(cell);
        if 2 * number.chars().filter(char::is_ascii_digit).count() >= number.len() {
            return self.suggest_number(&number);
        }
        suggest(&fold(cell), &self.names, &mut self.searches)
    }

    fn suggest_number(&mut self, key: &str) -> String {
        if key == "#DATE" {
            return "The spreadsheet has made a date of it. Format the column as text.".into();
        }
        self.lost_zeros(key).unwrap_or_else(|| suggest(key, &self.numbers, &mut self.searches))
    }

    fn lost_zeros(&self, key: &str) -> Option<String> {
        let numbers =
            self.without_zeros.get(key)?.iter().map(|number| quoted(number)).collect::<Vec<_>>().join(" and ");
        Some(format!(
            "The map has {numbers}: the spreadsheet may have dropped leading zeros. Format the column as text."
        ))
    }
}

fn suggest(key: &str, known: &Spellings, searches: &mut usize) -> String {
    *searches += 1;
    let candidates = known.iter().take(if *searches <= MAX_SEARCHES { usize::MAX } else { 0 });
    let mut near: Vec<_> = candidates.filter_map(|(other, shown)| Some((text::slip(key, other)?, shown))).collect();
    near.sort();
    let near: Vec<_> = near.iter().take(MAX_SUGGESTIONS).map(|found| quoted(found.1)).collect();
    if near.is_empty() {
        "Check it against the map, and that the extract covers the road.".into()
    } else {
        format!("Did you mean {}?", near.join(" or "))
    }
}
