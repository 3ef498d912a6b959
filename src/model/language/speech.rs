//! Phrases and numbers in one language and one system of units.

use std::sync::LazyLock;

use fluent_bundle::{FluentArgs, FluentValue};

use super::phrase::Value;
use super::{Catalogue, Phrase, say};
use crate::model::units::{FOOT, MILE, Metres, SHORT_TON, Tonnes};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Units {
    #[default]
    Metric,
    Us,
}

#[derive(Clone, Debug)]
pub struct Speech {
    catalogue: Catalogue,
    pub units: Units,
    /// Units are written out, for a voice to read.
    is_spoken: bool,
    /// Between the decimals and the rest, and between the thousands.
    marks: [String; 2],
    /// The short names of the units of long distances and of weights.
    symbols: [String; 2],
}

impl Speech {
    pub fn new(catalogue: Catalogue, units: Units) -> Self {
        let word = |id| catalogue.format(id, &FluentArgs::new()).unwrap_or_default();
        let symbols = if units == Units::Us { ["unit-miles", "unit-tons"] } else { ["unit-km", "unit-tonnes"] };
        let (marks, symbols) = (["decimal-mark", "thousands-mark"].map(word), symbols.map(word));
        Self { catalogue, units, is_spoken: false, marks, symbols }
    }

    pub fn english() -> &'static Self {
        static ENGLISH: LazyLock<Speech> = LazyLock::new(|| Speech::new(Catalogue::english(), Units::Metric));
        &ENGLISH
    }

    pub fn spoken(&self) -> Self {
        Self { is_spoken: true, ..self.clone() }
    }

    pub fn tag(&self) -> &str {
        &self.catalogue.tag
    }

    pub fn say(&self, Phrase { id, values }: &Phrase) -> String {
        let mut filled = FluentArgs::with_capacity(values.len() + 2);
        filled.set("km", &self.symbols[0]);
        filled.set("t", &self.symbols[1]);
        for (name, value) in values {
            let value: FluentValue = match value {
                Value::Text(text) => text.into(),
                Value::Count(count) => count.into(),
                Value::Distance(mm) => self.distance(Metres(*mm as f64 / 1000.0)).into(),
                Value::Size(mm) => self.size(Metres(*mm as f64 / 1000.0)).into(),
                Value::Kilograms(kg) => self.weight(Tonnes(*kg as f64 / 1000.0)).into(),
                Value::Date(parts) => {
                    let [year, month, day] = parts.map(|part| format!("{part:02}"));
                    say!(self, "date", year = year, month = month, day = day).into()
                }
                Value::Phrases(parts) => Vec::from_iter(parts.iter().map(|part| self.say(part))).join(", ").into(),
            };
            filled.set(&**name, value);
        }
        self.catalogue.format(id, &filled).unwrap_or_else(|| id.to_string())
    }

    /// A message with no gaps.
    pub fn word(&self, id: &'static str) -> String {
        say!(self, id)
    }

    /// `None` for a message that no catalogue has.
    pub fn try_word(&self, id: &str) -> Option<String> {
        self.catalogue.format(id, &FluentArgs::new())
    }

    /// With marks between the thousands.
    pub fn whole(&self, value: impl Into<u64>) -> String {
        match value.into() {
            value @ ..1000 => value.to_string(),
            value => format!("{}{}{:03}", self.whole(value / 1000), self.marks[1], value % 1000),
        }
    }

    pub fn number(&self, value: f64, decimals: usize) -> String {
        let scale = 10u64.pow(decimals as u32);
        let parts = (value.abs() * scale as f64).round() as u64;
        let whole = format!("{}{}", if value < 0.0 && parts > 0 { "-" } else { "" }, self.whole(parts / scale));
        if decimals == 0 { whole } else { format!("{whole}{}{:0decimals$}", self.marks[0], parts % scale) }
    }

    pub fn signed(&self, value: f64, decimals: usize) -> String {
        let number = self.number(value, decimals);
        if number.starts_with('-') { number } else { format!("+{number}") }
    }

    /// Such as `2.5%`. A part that is there at all is never said to be none.
    pub fn share(&self, part: f64, all: f64) -> String {
        match 100.0 * part / all {
            percent if percent >= 0.05 => say!(self, "percent", number = self.decimal(percent)),
            _ if part > 0.0 => self.word("percent-tiny"),
            _ => say!(self, "percent", number = "0"),
        }
    }

    /// With one decimal.
    pub fn decimal(&self, value: f64) -> String {
        self.number(value, 1)
    }

    /// In km or in miles.
    pub fn in_long_units(&self, length: Metres) -> f64 {
        if self.units == Units::Us { length.0 / MILE.0 } else { length.km() }
    }

    /// In tonnes or in short tons.
    pub fn in_weight_units(&self, weight: Tonnes) -> f64 {
        if self.units == Units::Us { weight.0 / SHORT_TON.0 } else { weight.0 }
    }

    /// The unit of short distances, what they are rounded to, and from how many the long unit is used.
    pub fn short_unit(&self) -> (Metres, f64, f64) {
        if self.units == Units::Us { (FOOT, 50.0, 1050.0) } else { (Metres(1.0), 10.0, 1000.0) }
    }

    /// The messages for a short distance and for a long one.
    pub fn distance_messages(&self) -> [&'static str; 2] {
        match (self.units, self.is_spoken) {
            (Units::Metric, false) => ["metres", "kilometres"],
            (Units::Metric, true) => ["spoken-metres", "spoken-kilometres"],
            (Units::Us, false) => ["feet", "miles"],
            (Units::Us, true) => ["spoken-feet", "spoken-miles"],
        }
    }

    /// Such as `450 m` or `7.3 km`.
    pub fn distance(&self, length: Metres) -> String {
        let ((unit, step, most), [short, long]) = (self.short_unit(), self.distance_messages());
        match (length.0 / unit.0 / step).round().max(1.0) * step {
            count if count < most => say!(self, short, number = count.to_string()),
            _ => say!(self, long, number = self.decimal(self.in_long_units(length))),
        }
    }

    /// Such as `0.2 km`, in the long unit however short it is.
    pub fn long(&self, length: Metres) -> String {
        say!(self, "in-long-units", number = self.decimal(self.in_long_units(length)))
    }

    /// For a scale bar, from the shortest.
    pub fn round_lengths(&self) -> impl Iterator<Item = (Metres, String)> {
        let units = [(self.short_unit().0, 10, 2), (Metres(1.0 / self.in_long_units(Metres(1.0))), 1, 3)];
        units.into_iter().zip(self.distance_messages()).flat_map(move |((unit, least, powers), message)| {
            let counts = (0..powers).flat_map(move |power| [1, 2, 5].map(|digit| least * digit * 10u32.pow(power)));
            counts.map(move |count| (unit * f64::from(count), say!(self, message, number = count.to_string())))
        })
    }

    /// Such as `3.4 m` or `11.2 ft`.
    pub fn size(&self, length: Metres) -> String {
        let number = self.number(length.0 / self.short_unit().0.0, 2);
        say!(self, self.distance_messages()[0], number = number.trim_end_matches('0').trim_end_matches(&*self.marks[0]))
    }

    pub fn weight(&self, weight: Tonnes) -> String {
        format!("{} {}", self.decimal(self.in_weight_units(weight)), self.symbols[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_round_before_they_choose_their_form() {
        let (english, czech) = (Speech::english(), Speech::new(Catalogue::shipped("cs").unwrap(), Units::Metric));
        let us = Speech::new(Catalogue::english(), Units::Us);
        assert_eq!(
            [2.0, 454.0, 996.0, 7280.0].map(|m| english.distance(Metres(m))),
            ["10 m", "450 m", "1.0 km", "7.3 km"]
        );
        assert_eq!(
            [2.0, 300.0, 320.0, 7280.0].map(|m| us.distance(Metres(m))),
            ["50 ft", "1000 ft", "0.2 mi", "4.5 mi"]
        );
        assert_eq!([999.96, -0.01, -12.3].map(|value| english.decimal(value)), ["1,000.0", "0.0", "-12.3"]);
        assert_eq!(
            (czech.decimal(1_002_003.04), czech.size(Metres(10.0))),
            ("1\u{a0}002\u{a0}003,0".into(), "10 m".into())
        );
    }
}
