//! Guesses what the columns of a centreline say, from their names and their values.

use std::collections::BTreeSet;

use crate::input::layer::Layer;
use crate::input::source::centreline::{Reading, Units, one_way};
use crate::input::source::tags::{Key, is_class};
use crate::model::text::{Words, decimal, fold, quoted};

/// What a class's name may hold, once folded, and the class. The first that fits wins.
const CLASSES: [(&[&str], &str); 9] = [
    (&["ramp", "slip"], "primary_link"),
    (&["freeway", "motorway", "interstate", "expressway"], "motorway"),
    (&["private", "driveway", "alley", "service", "lane"], "service"),
    (&["trail", "path", "walk"], "path"),
    (&["highway", "trunk"], "trunk"),
    (&["secondary", "minorarterial", "tertiary", "broad"], "secondary"),
    (&["arterial", "primary", "principal", "aroad"], "primary"),
    (&["collector"], "tertiary"),
    (&["local", "residential", "street"], "residential"),
];
const IN_USE: [&str; 7] = ["act", "active", "built", "existing", "open", "inservice", "inuse"];

#[derive(Default)]
pub struct Guess {
    pub reading: Reading,
    pub words: Words,
    /// The lines of `[centreline]`.
    settings: Vec<String>,
}

impl Guess {
    pub fn new(layer: &Layer) -> Self {
        let values: Vec<BTreeSet<_>> = (0..layer.columns.len())
            .map(|column| {
                layer.features.iter().map(|feature| feature.value(column)).filter(|value| !value.is_empty()).collect()
            })
            .collect();
        // The first hint that is in a column's name wins, and then the shortest name.
        let find = |hints: &[&str], fits: &dyn Fn(&BTreeSet<&str>) -> bool| {
            hints.iter().find_map(|hint| {
                let columns = (0..values.len()).filter(|&column| fold(&layer.columns[column]).contains(hint));
                columns
                    .filter(|&column| !values[column].is_empty() && fits(&values[column]))
                    .min_by_key(|&column| layer.columns[column].len())
            })
        };
        let most = |values: &BTreeSet<&str>, test: &dyn Fn(&str) -> bool| {
            2 * values.iter().filter(|value| test(value)).count() >= values.len()
        };
        let numbers = |values: &BTreeSet<&str>| most(values, &|value| decimal(value).is_some());
        let class = find(&["highway", "class", "type", "func", "categ", "kind"], &|values| {
            values.len() <= 40 && most(values, &|value| class_of(value).is_some())
        });
        let speed = find(&["speed", "mph"], &numbers);
        let tags = [
            (
                "name",
                find(
                    &[
                        "fullstreetname",
                        "fullname",
                        "streetname",
                        "roadname",
                        "rdname",
                        "stname",
                        "name",
                        "streetnam",
                        "label",
                    ],
                    &|values| !numbers(values),
                ),
            ),
            ("ref", find(&["roadnumber", "routenum", "roadno", "rteno"], &|_| true).or(layer.find_column("ref"))),
            ("highway", class),
            (
                "oneway",
                find(&["oneway", "traveldir", "trafdir", "direction", "flow"], &|values| {
                    values.iter().all(|value| one_way(value).is_some())
                }),
            ),
            ("lanes", find(&["lanes"], &numbers)),
            ("maxspeed", speed),
        ];

        let (mut guess, name) = (Self::default(), |column: usize| layer.columns[column].clone());
        for (tag, column) in tags.into_iter().filter_map(|(tag, column)| Some((tag, name(column?)))) {
            guess.settings.push(format!("{tag} = {}", toml_text(&column)));
            guess.reading.tags.extend(Key::parse(tag.as_bytes()).map(|key| (key, column)));
        }
        if let Some(header) = speed.map(|column| fold(&layer.columns[column])) {
            let named =
                [("mph", "mph"), ("kmh", "km/h"), ("kph", "km/h")].into_iter().find(|(hint, _)| header.contains(hint));
            let units = Units { speed: named.map(|(_, unit)| unit), ..Units::default() }.or_local(layer);
            guess.settings.extend(units.speed.map(|unit| format!("speed_unit = \"{unit}\"")));
            guess.reading.units = units;
        }
        let [first, last] = [["fzlev", "fzelev", "felev", "fromlevel"], ["tzlev", "tzelev", "telev", "tolevel"]]
            .map(|hints| find(&hints, &numbers));
        if let (Some(first), Some(last)) = (first.map(name), last.map(name)) {
            guess.settings.push(format!("levels = [{}, {}]", toml_text(&first), toml_text(&last)));
            guess.reading.levels = Some([first, last]);
        }
        let is_in_use = |value: &&&str| IN_USE.contains(&fold(value).as_str());
        if let Some(column) =
            find(&["status", "lifecycle"], &|values| values.len() > 1 && values.iter().any(|value| is_in_use(&value)))
        {
            let kept: Vec<_> = values[column].iter().filter(is_in_use).map(|&value| value.to_owned()).collect();
            guess.settings.push(format!(
                "only = {{ {} = {} }}",
                toml_text(&name(column)),
                toml::Value::from(kept.clone())
            ));
            guess.reading.only.push((name(column), kept));
        }
        let own = class.into_iter().flat_map(|column| &values[column]).filter(|value| !is_class(value));
        guess.words =
            Words::new(own.filter_map(|&value| Some((value.to_owned(), class_of(value)?.to_owned()))).collect());
        guess
    }

    /// To follow a config that ends in its `[words]`.
    pub fn config(&self) -> String {
        let words: String = self.words.pairs().map(|(own, our)| format!("{} = \"{our}\"\n", toml_text(own))).collect();
        let settings: String = self.settings.iter().flat_map(|setting| [setting, "\n"]).collect();
        let snap = self.reading.snap.0;
        format!(
            "{words}\n# Which column stands for which OSM tag. These are guesses.\n[centreline]\n{settings}snap_m = {snap}                    # an end joins any end or line this near\n"
        )
    }

    /// A line for each guess.
    pub fn account(&self) -> Vec<String> {
        let words = self.words.pairs().map(|(own, our)| format!("Guessed that {} is {our}.", quoted(own)));
        let mut lines: Vec<_> =
            self.settings.iter().map(|setting| format!("Guessed {setting}.")).chain(words).collect();
        for (tag, so) in [("highway", "every road is unclassified"), ("oneway", "every road runs both ways")] {
            if !self.settings.iter().any(|setting| setting.starts_with(tag)) {
                lines.push(format!("Found no column for {tag}, so {so}."));
            }
        }
        lines
    }
}

fn class_of(value: &str) -> Option<&str> {
    let word = fold(value);
    let fitting = CLASSES.iter().find(|(parts, _)| parts.iter().any(|part| word.contains(part)));
    if is_class(value) { Some(value) } else { fitting.map(|(_, class)| *class) }
}

pub fn toml_text(text: &str) -> String {
    let escaped = |c: char| {
        if c.is_control() || c == '"' || c == '\\' { format!("\\u{:04X}", u32::from(c)) } else { c.to_string() }
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}
