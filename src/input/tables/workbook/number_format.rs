//! Excel's number formats, as far as they make a date of a number or add zeros and signs to it.

/// Excel's own limit.
const MAX_CODE_CHARACTERS: usize = 255;

#[derive(Default)]
pub struct NumberFormat {
    pub is_date: bool,
    /// None for a format that is not followed, such as a fraction.
    sections: Vec<Section>,
}

/// The part of a format between two semicolons.
#[derive(Default)]
struct Section {
    /// Such as `<1000`.
    condition: Option<String>,
    whole: Vec<Piece>,
    /// How many decimals are always shown.
    decimals: usize,
    suffix: String,
}

enum Piece {
    Digit { pads: bool },
    Literal(char),
}

impl NumberFormat {
    /// The formats that a workbook uses by number alone.
    pub fn built_in(id: u32) -> Self {
        match id {
            2 | 4 => Self::parse("0.00"),
            _ => Self { is_date: matches!(id, 14..=22 | 27..=36 | 45..=47 | 50..=58), sections: Vec::new() },
        }
    }

    pub fn parse(code: &str) -> Self {
        let code = code.replace("General", "#").replace("GENERAL", "#");
        let mut signs = code.chars().take(MAX_CODE_CHARACTERS);
        let mut sections = Vec::new();
        let mut section = Section::default();
        let mut is_past_point = false;
        while let Some(sign) = signs.next() {
            let mut literal = String::new();
            match sign.to_ascii_lowercase() {
                'd' | 'm' | 'y' | 'h' | 's' => return Self { is_date: true, sections: Vec::new() },
                '%' => return Self::default(),
                ';' => {
                    sections.push(std::mem::take(&mut section));
                    is_past_point = false;
                }
                '0' if is_past_point => section.decimals += 1,
                '#' | '?' if is_past_point => {}
                '0' | '#' | '?' | '@' => section.whole.push(Piece::Digit { pads: sign == '0' }),
                '.' => is_past_point = true,
                ',' => {}
                '_' | '*' => _ = signs.next(),
                '\\' => literal.extend(signs.next()),
                '"' => literal.extend(signs.by_ref().take_while(|&sign| sign != '"')),
                '[' => {
                    let inside: String = signs.by_ref().take_while(|&sign| sign != ']').collect();
                    if inside.starts_with(['<', '>', '=']) {
                        section.condition = Some(inside);
                    }
                }
                _ => literal.push(sign),
            }
            if is_past_point {
                section.suffix.push_str(&literal);
            } else {
                section.whole.extend(literal.chars().map(Piece::Literal));
            }
        }
        sections.push(section);
        Self { is_date: false, sections }
    }

    /// Without rounding or grouping. `None` if the number stands as it is.
    pub fn show(&self, value: f64) -> Option<String> {
        if value < 0.0 {
            return None;
        }
        let section = self.sections.iter().find(|section| section.applies_to(value))?;
        let plain = value.to_string();
        let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
        let mut shown = section.fill(whole)?;
        if !fraction.is_empty() {
            shown.push_str(&format!(".{fraction:0<0$}", section.decimals));
        }
        Some(shown + section.suffix.as_str())
    }
}

impl Section {
    fn applies_to(&self, value: f64) -> bool {
        let Some(condition) = &self.condition else { return true };
        let bound = condition.trim_start_matches(['<', '>', '=']);
        let signs = &condition[..condition.len() - bound.len()];
        bound.trim().parse().is_ok_and(|bound: f64| match value.total_cmp(&bound) {
            std::cmp::Ordering::Less => signs.contains('<'),
            std::cmp::Ordering::Equal => signs.contains('='),
            std::cmp::Ordering::Greater => signs.contains('>'),
        })
    }

    /// Digits fill their places from the right, and the first place takes all that are left.
    fn fill(&self, digits: &str) -> Option<String> {
        let first_place = self.whole.iter().position(|piece| matches!(piece, Piece::Digit { .. }))?;
        let mut digits = digits.chars().rev();
        let mut backwards = Vec::new();
        for (index, piece) in self.whole.iter().enumerate().rev() {
            match *piece {
                Piece::Literal(sign) => backwards.push(sign),
                Piece::Digit { pads } => backwards.extend(digits.next().or(pads.then_some('0'))),
            }
            if index == first_place {
                backwards.extend(digits.by_ref());
            }
        }
        Some(backwards.into_iter().rev().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_and_signs_are_added_as_in_excel() {
        for (code, value, shown) in [
            ("0000", 31.0, "0031"),
            ("0000", 18019.0, "18019"),
            ("#000", 31.0, "031"),
            ("[Red][$-405]0000_);\\(0000\\);;@", 31.0, "0031"),
            ("000\\-00", 1203.0, "012-03"),
            ("\"III/\"0000", 31.0, "III/0031"),
            ("\\D0", 5.0, "D5"),
            ("\"M\"General", 25.0, "M25"),
            ("[<100]0000;0", 31.0, "0031"),
            ("[<100]0000;0", 605.0, "605"),
            ("00.00\" a\"", 1.1, "01.10 a"),
            ("0.00", 13.3776, "13.3776"),
            ("#,##0.00", 18019.0, "18019"),
        ] {
            assert_eq!(NumberFormat::parse(code).show(value).as_deref(), Some(shown), "{code}");
        }
    }

    #[test]
    fn letters_make_a_date_only_outside_quotes_and_brackets() {
        let is_date = |code| NumberFormat::parse(code).is_date;
        assert!(["d-mmm", "[$-405]D.M.YYYY", "[h]:mm"].into_iter().all(is_date));
        assert!(!["General", "0\" days\"", "[Red]0", "\\D0", "0.00E+00"].into_iter().any(is_date));
    }
}
