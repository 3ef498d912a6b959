//! Suggests the known key or header that was meant, and never one of another quantity or unit.

use super::spelling::{fold, slip};

/// Each unit as our names end in it or as people write it, the first spelling being ours.
const UNITS: [&[&str]; 17] = [
    &["tonnes", "tonne", "t"],
    &["tons", "ton"],
    &["kg"],
    &["lb", "lbs", "pounds"],
    &["m", "metres", "meters"],
    &["cm"],
    &["mm"],
    &["ft", "feet", "foot"],
    &["inches", "in"],
    &["km", "kilometres", "kilometers"],
    &["miles", "mile", "mi", "mp"],
    &["kmh", "kph"],
    &["mph"],
    &["seconds", "second", "sec", "secs", "s"],
    &["minutes", "minute", "min", "mins"],
    &["hours", "hour", "h", "hrs"],
    &["percent"],
];

/// Words for one quantity, the first being ours. One slip would turn some of ours into another.
const QUANTITIES: [&[&str]; 9] = [
    &["axle"],
    &["load", "payload"],
    &["weight", "gvw", "gvwr", "gvm", "mass"],
    &["height"],
    &["width"],
    &["length"],
    &["shift"],
    &["left"],
    &["right"],
];

/// A name taken apart.
struct Name {
    /// Folded, and without the unit.
    stem: String,
    quantity: Option<&'static str>,
    unit: Option<&'static str>,
}

impl Name {
    fn of(text: &str) -> Self {
        let text = text.to_lowercase().replace("km/h", "kmh");
        let mut words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).map(fold).collect();
        words.retain(|word| !word.is_empty());
        let among = |lists: &[&[&'static str]], words: &[String]| {
            Some(lists.iter().find(|list| words.iter().any(|word| list.contains(&word.as_str())))?[0])
        };
        let unit = words.get(1..).and_then(|later| among(&UNITS, later.rchunks(1).next()?));
        words.truncate(words.len() - usize::from(unit.is_some()));
        Self { stem: words.concat(), quantity: among(&QUANTITIES, &words), unit }
    }
}

/// Whether a header holds a unit of distance along a road.
pub fn is_distance(header: &str) -> bool {
    let mut words = header.split(|c: char| !c.is_alphabetic()).map(fold);
    !header.contains('/') && words.any(|word| ["km", "mile", "miles", "milepost", "mp", "chainage"].contains(&&*word))
}

/// The known word that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (name, word) = (Name::of(word), fold(word));
    let is_compatible = |candidate: &&str| {
        let other = Name::of(candidate);
        let has_other_quantity = name.quantity.zip(other.quantity).is_some_and(|(one, other)| one != other);
        let has_other_unit = name.unit.is_some() && name.unit != other.unit;
        !has_other_quantity && !has_other_unit
    };
    let near = known.into_iter().filter(is_compatible);
    near.filter_map(|candidate| Some((slip(&word, &fold(candidate))?, candidate))).min().map(|found| found.1)
}

/// The remedy for an unknown key or header, if it is like a known one.
pub fn hint(word: &str, known: &[&str]) -> Option<String> {
    if let Some(near) = nearest(word, known.iter().copied()) {
        return Some(format!("Did you mean {near}?"));
    }
    let name = Name::of(word);
    let is_same_quantity =
        |other: &Name| other.stem == name.stem || name.quantity.is_some() && other.quantity == name.quantity;
    known.iter().map(|&known| (known, Name::of(known))).filter(|(_, other)| is_same_quantity(other)).find_map(
        |(known, other)| match (name.unit, other.unit?) {
            (Some(own), ours) if own != ours => {
                Some(format!("Values in {own} are not read. Convert them, and end the name in _{ours}."))
            }
            _ => Some(format!("Did you mean {known}?")),
        },
    )
}

/// A remedy for an unknown word: the nearest known one, or else the choice.
pub fn did_you_mean(word: &str, known: &[&str]) -> String {
    const SHOWN: usize = 16;
    hint(word, known).unwrap_or_else(|| match known.len() {
        0 => "Remove it.".into(),
        1..=SHOWN => format!("Use one of: {}.", known.join(", ")),
        _ => format!("Use one of: {} and so on.", known[..SHOWN].join(", ")),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hint_keeps_to_the_quantity_and_the_unit() {
        let known = ["height_m", "weight_tonnes", "treat_kmh", "from", "from_lon", "shift_hours", "priority"];
        for (word, meant) in [
            ("weight (t)", "weight_tonnes"),
            ("GVW", "weight_tonnes"),
            ("max height", "height_m"),
            ("shift_hour", "shift_hours"),
            ("treat km/h", "treat_kmh"),
            ("prority", "priority"),
        ] {
            assert_eq!(hint(word, &known), Some(format!("Did you mean {meant}?")), "{word}");
        }
        for word in ["treat_mph", "height_ft", "weight_tons", "shift_minutes"] {
            assert!(hint(word, &known).unwrap().contains("are not read"), "{word}");
        }
        for word in ["from_km", "width_m", "load (t)"] {
            assert_eq!(hint(word, &known), None, "{word}");
        }
        assert_eq!(hint("weight", &["height_m"]), None);
    }
}
