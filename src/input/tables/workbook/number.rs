//! A workbook's number, and whether the way in which it is shown says more than the number does.

use crate::input::tables::cells::{Cell, clean};

pub struct Number {
    stored: String,
    shown: Option<String>,
}

impl Number {
    /// `shown` counts if it only adds zeros or signs, as `0031`, `D5` and `1.10` do, and not if it rounds the number,
    /// groups its thousands or gives a whole number decimals.
    pub fn new(value: f64, shown: Option<&str>) -> Self {
        let stored = value.to_string();
        let is_whole = value.fract() == 0.0;
        let significant_digits = |text: &str| {
            let digits: String = text.chars().filter(char::is_ascii_digit).collect();
            if is_whole { digits.trim_start_matches('0').to_owned() } else { digits.trim_matches('0').to_owned() }
        };
        let shown = shown.map(|shown| clean(shown).replace(',', ".")).filter(|shown| {
            let within_digits = shown.trim_matches(|c: char| !c.is_ascii_digit());
            *shown != stored
                && !within_digits.is_empty()
                && within_digits.matches('.').count() == usize::from(!is_whole)
                && significant_digits(shown) == significant_digits(&stored)
        });
        Self { stored, shown }
    }

    pub fn cell(&self) -> Cell<'_> {
        match &self.shown {
            Some(shown) => Cell::Formatted { stored: &self.stored, shown },
            None => Cell::Text(&self.stored),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_may_add_to_a_number_but_not_change_it() {
        let read = |value, shown| Number::new(value, Some(shown)).cell().shown().to_owned();
        for (value, shown) in [(31.0, "0031"), (5.0, "D5"), (605.0, "II/605"), (1.1, "1.10"), (1203.0, "012-03")] {
            assert_eq!(read(value, shown), shown);
        }
        assert_eq!(read(1.1, "1,10"), "1.10");
        for (value, shown) in [(13.3776, "13.38"), (18019.0, "18,019"), (605.0, "605.000"), (31.0, "###"), (0.0, "-")] {
            assert_eq!(read(value, shown), value.to_string());
        }
    }
}
