//! Says why a row matches no road or perhaps the wrong one, and what was probably meant.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use super::{Rules, Selector};
use crate::attributes::profile::{Profiles, number_key};
use crate::input::config::Column;
use crate::input::tables::Row;
use crate::model::Diagnostic;
use crate::model::text::{self, fold, quoted};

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
    /// The numbers that some row names.
    in_rows: BTreeSet<&'a str>,
    /// Slow to gather, and needed only for a row that matches nothing.
    names: OnceCell<Spellings<'a>>,
    classes: Spellings<'a>,
    searches: usize,
}

impl<'a> Explainer<'a> {
    pub fn new(profiles: &'a Profiles, rules: &'a Rules) -> Self {
        let roads = profiles.all.iter().filter(|road| road.is_road);
        let numbers: Spellings =
            roads.flat_map(|road| road.numbers.iter().cloned().zip(road.traits.numbers())).collect();
        let mut without_zeros = BTreeMap::<_, Vec<_>>::new();
        for (key, &number) in numbers.iter().filter(|(key, _)| key.starts_with('0')) {
            without_zeros.entry(key.trim_start_matches('0').into()).or_default().push(number);
        }
        let in_rows = rules.all.iter().flat_map(|rule| &rule.selector.road.numbers).map(String::as_str).collect();
        let classes: BTreeSet<_> = profiles.all.iter().map(|road| road.class).collect();
        let classes = classes.into_iter().map(|class| (class.trim_end_matches("_link").into(), class)).collect();
        Self { profiles, numbers, without_zeros, in_rows, names: OnceCell::new(), classes, searches: 0 }
    }

    fn names(&self) -> &Spellings<'a> {
        self.names.get_or_init(|| {
            let names = self.profiles.all.iter().filter(|road| road.is_road).flat_map(|road| road.traits.names());
            names.map(|name| (fold(name), name)).collect()
        })
    }

    /// Of a row that does match: its number may have lost its zeros and become another road's.
    pub fn doubt(&self, row: &Row, selector: &Selector) -> Option<Diagnostic> {
        selector.road.numbers.iter().find_map(|number| {
            let mut twins = self.without_zeros.get(number)?.iter();
            let twin = twins.find(|twin| !self.in_rows.contains(number_key(twin).as_str()))?;
            let message = format!("the map has both {number} and {twin}, and the row picks only {number}");
            let remedy =
                format!("If the spreadsheet dropped zeros, format the column as text. If not, give {twin} a row.");
            Some(row.problem(message, remedy))
        })
    }

    pub fn explain(&mut self, row: &Row, selector: &Selector) -> Diagnostic {
        if selector.drawing.is_some() {
            return row.problem("the line matches no road", "doubts.geojson shows where it lies. Move or remove it.");
        }
        let road = &selector.road;
        let no_match = |column, remedy: String| row.bad_cell(column, "matches no road", remedy);
        if road.way.is_some_and(|id| self.profiles.lines.way(id).is_none()) {
            let remedy = "Way ids leave the map when a road is split or redrawn. Name the road by ref or name instead.";
            return no_match(Column::Way, remedy.into());
        }
        if let Some(number) = road.numbers.iter().find(|&number| !self.numbers.contains_key(number)) {
            return no_match(Column::Ref, self.suggest_number(number));
        }
        if let Some(name) = road.name.as_ref().filter(|&name| !self.names().contains_key(name)) {
            return no_match(Column::Name, self.suggest_name(name));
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
        self.suggest_name(&fold(cell))
    }

    fn suggest_name(&mut self, key: &str) -> String {
        self.searches += 1;
        suggest(key, self.names(), self.searches)
    }

    fn suggest_number(&mut self, key: &str) -> String {
        if key == "#DATE" {
            return "The spreadsheet has made a date of it. Format the column as text.".into();
        }
        self.searches += 1;
        self.lost_zeros(key).unwrap_or_else(|| suggest(key, &self.numbers, self.searches))
    }

    fn lost_zeros(&self, key: &str) -> Option<String> {
        let numbers =
            self.without_zeros.get(key)?.iter().map(|number| quoted(number)).collect::<Vec<_>>().join(" and ");
        Some(format!(
            "The map has {numbers}: the spreadsheet may have dropped leading zeros. Format the column as text."
        ))
    }
}

fn suggest(key: &str, known: &Spellings, searches: usize) -> String {
    let candidates = known.iter().take(if searches <= MAX_SEARCHES { usize::MAX } else { 0 });
    let mut near: Vec<_> = candidates.filter_map(|(other, shown)| Some((text::slip(key, other)?, shown))).collect();
    near.sort();
    let near: Vec<_> = near.iter().take(MAX_SUGGESTIONS).map(|found| quoted(found.1)).collect();
    if near.is_empty() {
        "Check it against the map, and that the extract covers the road.".into()
    } else {
        format!("Did you mean {}?", near.join(" or "))
    }
}
