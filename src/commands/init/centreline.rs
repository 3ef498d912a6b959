//! Guesses what the columns of a centreline say, from their names and their values.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::layer::Layer;
use crate::input::source::centreline::{DEFAULT_CLASS, Reading, Units, one_way};
use crate::input::source::tags::{Key, is_class};
use crate::model::text::{Words, decimal, fold, quoted, without_decimals};

/// What a class's name may hold, once folded, and the class. The first that fits wins.
const CLASSES: [(&[&str], &str); 11] = [
    (&["ramp", "slip"], "primary_link"),
    (&["freeway", "motorway", "interstate", "expressway"], "motorway"),
    (&["private", "driveway", "alley", "service", "lane"], "service"),
    (&["trail", "path", "walk"], "path"),
    (&["highway", "trunk"], "trunk"),
    (&["secondary", "minorarterial", "tertiary", "broad"], "secondary"),
    (&["arterial", "primary", "principal", "aroad"], "primary"),
    (&["collector"], "tertiary"),
    (&["local", "residential", "street"], "residential"),
    (&["major", "main"], "primary"),
    (&["minor"], "residential"),
];
/// The same for the three priorities that the config has.
const PRIORITIES: [(&[&str], &str); 4] = [
    (&["1", "i", "a", "p1", "priority1", "first", "high", "primary", "emergency"], "1"),
    (&["2", "ii", "b", "p2", "priority2", "second", "medium", "secondary"], "2"),
    (&["3", "iii", "c", "p3", "priority3", "third", "low", "tertiary"], "3"),
    (&["none", "notmaintained"], "none"),
];
/// A road is better treated last than never.
const LAST_PRIORITY: &str = "3";
/// A column with more values is no list of classes.
const MOST_CLASSES: usize = 40;
const IN_USE: [&str; 7] = ["act", "active", "built", "existing", "open", "inservice", "inuse"];

#[derive(Default)]
pub struct Guess {
    pub reading: Reading,
    pub words: Words,
    /// The lines of `[centreline]`.
    settings: Vec<String>,
    /// The column that gives each road's priority.
    pub priority: Option<String>,
    /// The values that have no guess.
    unplaced_classes: Vec<String>,
    unplaced_priorities: Vec<String>,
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
            values.len() <= MOST_CLASSES && most(values, &|value| class_of(value).is_some())
        });
        let class = class.or_else(|| {
            find(&["class", "func", "hierarchy", "fcc"], &|values| (2..=MOST_CLASSES).contains(&values.len()))
        });
        let priority = find(&["priority"], &|values| values.len() <= MOST_CLASSES);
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
                )
                .map(|column| fullest_name(layer, &values, column))
                .or(layer.find_column("street"))
                .or(layer.find_column("road")),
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
        let mut words = Vec::new();
        for &value in class.into_iter().flat_map(|column| &values[column]).filter(|value| !is_class(value)) {
            match class_of(value) {
                Some(class) => words.push((value.to_owned(), class.to_owned())),
                None => guess.unplaced_classes.push(value.to_owned()),
            }
        }
        for &value in priority.into_iter().flat_map(|column| &values[column]) {
            match PRIORITIES.iter().find(|(names, _)| names.contains(&fold(without_decimals(value)).as_str())) {
                Some((_, ours)) if *ours == without_decimals(value) => {}
                Some((_, ours)) => words.push((value.to_owned(), (*ours).to_owned())),
                None => guess.unplaced_priorities.push(value.to_owned()),
            }
        }
        Self { words: Words::new(words), priority: priority.map(name), ..guess }
    }

    /// To follow a config that ends in its `[words]`.
    pub fn config(&self) -> String {
        let mut meanings = BTreeMap::<_, Vec<_>>::new();
        for (own, our) in
            self.words.pairs().chain(self.unplaced_priorities.iter().map(|own| (own.as_str(), LAST_PRIORITY)))
        {
            meanings.entry(own).or_default().push(our);
        }
        let line = |(own, ours): (&&str, &Vec<&str>)| {
            let ours = if let [only] = ours[..] { toml::Value::from(only) } else { ours.clone().into() };
            let note = if self.unplaced_priorities.iter().any(|value| value == own) {
                "   # fill in its priority, or none"
            } else {
                ""
            };
            format!("{} = {ours}{note}\n", toml_text(own))
        };
        let open = |own: &String| {
            format!("# {} = \"{DEFAULT_CLASS}\"   # fill in its class, and remove the first #\n", toml_text(own))
        };
        let words = String::from_iter(meanings.iter().map(line).chain(self.unplaced_classes.iter().map(open)));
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
        lines.extend(self.priority.iter().map(|column| format!("Guessed that {} gives the priority.", quoted(column))));
        for (values, meanwhile) in [
            (&self.unplaced_classes, DEFAULT_CLASS),
            (&self.unplaced_priorities, &format!("at priority {LAST_PRIORITY}")),
        ] {
            let listed = values.iter().map(|value| quoted(value)).reduce(|all, value| format!("{all}, {value}"));
            lines.extend(listed.map(|listed| {
                format!(
                    "Could not place {listed}. Those roads are {meanwhile} until you fill in their lines under [words]."
                )
            }));
        }
        for (tag, so) in [("highway", "every road is unclassified"), ("oneway", "every road runs both ways")] {
            if !self.settings.iter().any(|setting| setting.starts_with(tag)) {
                lines.push(format!("Found no column for {tag}, so {so}."));
            }
        }
        lines
    }
}

/// A column may hold only the stem of a name, as `SALINA` is of `S SALINA ST`.
fn fullest_name(layer: &Layer, values: &[BTreeSet<&str>], stems: usize) -> usize {
    let named = || layer.features.iter().filter(|feature| !feature.value(stems).is_empty());
    let extends = |&column: &usize| {
        let longer = named()
            .filter(|it| it.value(column).len() > it.value(stems).len() && it.value(column).contains(it.value(stems)));
        // A description of each block holds the name too, and has far more values.
        5 * longer.count() >= 4 * named().count()
            && (values[stems].len()..=2 * values[stems].len()).contains(&values[column].len())
    };
    (0..values.len()).filter(extends).max_by_key(|&column| values[column].len()).unwrap_or(stems)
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
