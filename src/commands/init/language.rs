//! The starter's config in another language, and in US units.

use crate::input::config::us_units::us_twin;
use crate::model::language::Units;

/// Round figures, where converting the template's would give odd ones.
const US_VALUES: [(&str, &str); 3] = [("treat_mph", "15"), ("deadhead_mph", "25"), ("cost_per_ton", "80")];

pub fn put_into(template: &str, language: Option<&str>, units: Units) -> String {
    let language = language.or((units == Units::Us).then_some("en-US"));
    let line = |line: &str| match (line, language) {
        (_, Some(tag)) if line.starts_with("# language = ") => format!("language = {}\n", toml::Value::from(tag)),
        _ if units == Units::Metric => format!("{line}\n"),
        _ if line.starts_with("# units = ") => "units = \"us\"\n".to_owned(),
        // A rate by the lane-mile means what it says only with lanes of 12 ft.
        _ if line.starts_with("grams_per_m2") => format!("{}\nspread_ft = 12\n", in_units(line, units)),
        _ if line.starts_with("# spread_m") => String::new(),
        _ => format!("{}\n", in_units(line, units)),
    };
    template.lines().map(line).collect()
}

/// In US units, a line with the twin of each name in it, and with its value converted.
pub fn in_units(line: &str, units: Units) -> String {
    let (mut scale, mut words) = (None, Vec::new());
    for word in line.split(' ') {
        let bare = word.trim_end_matches([',', '.']);
        words.push(match (us_twin(bare).filter(|_| units == Units::Us), word.parse::<f64>()) {
            (Some((twin, own)), _) => {
                scale = Some((own, US_VALUES.iter().find(|(key, _)| *key == twin).map(|(_, value)| *value)));
                word.replacen(bare, &twin, 1)
            }
            (_, Ok(metric)) if words.last().is_some_and(|last| last == "=") => match scale.take() {
                Some((_, Some(round))) => round.to_owned(),
                Some((scale, None)) => ((2.0 * scale.to_own(metric)).round() / 2.0).to_string(),
                None => word.to_owned(),
            },
            _ => word.to_owned(),
        });
    }
    words.join(" ")
}
