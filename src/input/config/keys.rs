//! Every key of `plan.toml`, with its range and its default.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
use jiff::tz::TimeZone;

use super::section::{Entry, Section};
use super::{Boundary, Column, Config, Inputs, language};
use crate::input::layer::Crs;
use crate::input::source::centreline::Reading;
use crate::model::text::{Words, class_key, decimal, fold};
use crate::model::units::{Kmh, Metres, Seconds};
use crate::model::{
    Dimension, Fairness, Goal, Method, Nightly, Priority, Report, VehicleRules, VehicleSize, is_layer, is_table,
};

pub const DEFAULT_HIGHWAYS: [&str; 12] = [
    "motorway",
    "motorway_link",
    "trunk",
    "trunk_link",
    "primary",
    "primary_link",
    "secondary",
    "secondary_link",
    "tertiary",
    "tertiary_link",
    "unclassified",
    "residential",
];

const LATEST_FORMAT: u32 = 2;
/// Sheets from before format 2 may use these headers for notes of their own.
const SINCE_FORMAT_2: &[Column] = &[
    Column::Vehicle,
    Column::Passes,
    Column::Abreast,
    Column::DriverNote,
    Column::SpreadM,
    Column::TreatKmh,
    Column::DeadheadKmh,
    Column::UTurnSeconds,
];
/// What these say shows in the roads' duties, or concerns publishing. Any other section holds rules.
const NOT_RULES: [&str; 9] =
    ["format", "name", "language", "units", "input", "centreline", "columns", "words", "nightly"];
const WEEK_HOURS: f64 = 168.0;

// The tables have columns of these names too.
pub const SHIFT_HOURS: RangeInclusive<f64> = 0.01..=WEEK_HOURS;
pub const SPEED_KMH: RangeInclusive<f64> = 1.0..=200.0;
pub const SPREAD_M: RangeInclusive<f64> = 0.1..=50.0;
pub const SIZES: [(Column, Dimension, RangeInclusive<f64>); 5] = [
    (Column::WeightTonnes, Dimension::Weight, 0.1..=200.0),
    (Column::AxleTonnes, Dimension::AxleLoad, 0.1..=50.0),
    (Column::HeightM, Dimension::Height, 0.5..=10.0),
    (Column::WidthM, Dimension::Width, 0.5..=10.0),
    (Column::LengthM, Dimension::Length, 1.0..=60.0),
];

/// A faulty or missing value is reported through its section, and a stand-in takes its place.
pub fn read(path: &Path, mut root: Section, report: &mut Report) -> Config {
    let mut rule_settings = root.settings(&NOT_RULES);
    // The start is a rule only where some deadline is a time of day.
    if !rule_settings.iter().any(|line| line.starts_with("priorities.") && line.contains(':')) {
        rule_settings.retain(|line| !line.starts_with("goal.start "));
    }
    let (speech, catalogue) = language::read(root.optional("language"), root.optional("units"), report);
    let goal = read_goal(Keys::of(root.optional("goal")));
    let format = root.optional("format").and_then(|entry| read_format(&entry)).unwrap_or(1);
    let own_headers = if format == 1 { SINCE_FORMAT_2 } else { &[] };
    let mut input = Keys::of(root.required("input", "[input] with osm, roads and depots"));
    let mut network = Keys::of(root.optional("network"));
    let vehicle = Keys::of(root.required("vehicle", "the [vehicle] section that `plowplan init` writes"));
    let priorities = root.required("priorities", "[priorities] with 1 = 3");
    let methods = root.required("methods", "[methods.chemical] with capacity_km = 100");
    let mut fairness = Keys::of(root.optional("fairness"));
    let complaint = fairness.optional("complaint_seconds", |entry| entry.number(0.0..=3600.0));
    let keeps_left = fairness.optional("driving_side", |entry| entry.choice(&[("right", false), ("left", true)]));
    let (map, centreline) = read_map(&mut input, root.optional("centreline"));
    let (priorities, waived_priorities) = read_priorities(priorities, &goal);
    Config {
        path: path.to_owned(),
        level: None,
        levels: Vec::new(),
        date: None,
        today: jiff::ZonedDateTime::now().date(),
        own_headers,
        name: root.optional("name").and_then(|entry| entry.text()).unwrap_or_else(|| super::region_name(&map)),
        input: Inputs {
            map,
            centreline,
            roads: input.required("roads", "roads = \"roads.csv\"", |entry| each(entry.some_items(), Entry::path)),
            depots: input.required("depots", "depots = \"depots.csv\"", Entry::path),
            sites: None,
            catalogue,
            fleet: input.optional("fleet", Entry::path),
            exceptions: input.paths("exceptions"),
            closures: input.paths("closures"),
            chainage: input.paths("chainage"),
            areas: input.paths("areas"),
            boundary: input.optional("boundary", boundary),
            encoding: input.optional("encoding", encoding),
            crs: input.optional("crs", crs),
            time_zone: input.optional("time_zone", time_zone),
            turning_places: input.optional("turning_places", Entry::path),
            junction_order: fairness.optional("junction_order", Entry::path),
        },
        highways: network
            .optional("highways", |entry| each(entry.items(), |item| Some(item.text()?.to_lowercase())))
            .unwrap_or_else(|| DEFAULT_HIGHWAYS.map(String::from).into()),
        exempt: network.optional("exempt", Entry::flag).unwrap_or(false),
        vehicle: read_vehicle(vehicle),
        priorities: priorities.into(),
        waived_priorities,
        methods: read_methods(methods).into(),
        goal,
        speech,
        fairness: Fairness { complaint: Seconds(complaint.unwrap_or(10.0)), keeps_left: keeps_left.unwrap_or(false) },
        nightly: read_nightly(Keys::of(root.optional("nightly"))),
        columns: read_columns(root.optional("columns"), own_headers),
        words: read_words(root.optional("words")),
        rule_settings,
        warnings: Vec::new(),
    }
}

fn read_format(entry: &Entry) -> Option<u32> {
    match entry.count(1..=u32::MAX)? {
        format @ ..=LATEST_FORMAT => Some(format),
        _ => entry.refuse("is for a later version of plowplan", format!("Upgrade, or write format = {LATEST_FORMAT}.")),
    }
}

/// A section that may be absent.
struct Keys<'a>(Option<Section<'a>>);

impl<'a> Keys<'a> {
    fn of(entry: Option<Entry<'a>>) -> Self {
        Self(entry.as_ref().and_then(Entry::section))
    }

    fn optional<T>(&mut self, key: &'static str, read: impl Fn(&Entry<'a>) -> Option<T>) -> Option<T> {
        read(&self.0.as_mut()?.optional(key)?)
    }

    /// None, one or a list.
    fn paths(&mut self, key: &'static str) -> Vec<PathBuf> {
        self.optional(key, |entry| each(entry.items(), Entry::path)).unwrap_or_default()
    }

    fn required<T: Default>(
        &mut self,
        key: &'static str,
        example: &'static str,
        read: impl Fn(&Entry<'a>) -> Option<T>,
    ) -> T {
        self.0.as_mut().and_then(|section| read(&section.required(key, example)?)).unwrap_or_default()
    }
}

fn each<'a, T>(items: Vec<Entry<'a>>, read: impl Fn(&Entry<'a>) -> Option<T>) -> Option<Vec<T>> {
    Some(items.iter().filter_map(read).collect())
}

/// The entries of `[priorities]` or `[methods]`, which a table's cells must be able to tell apart.
fn named_entries(section: Option<Entry>, key_of: fn(&str) -> String) -> Vec<Entry> {
    let Some(section) = section else { return Vec::new() };
    let Some(mut entries) = section.section().map(Section::entries) else { return Vec::new() };
    if entries.is_empty() {
        section.refuse::<()>("is empty", "Add at least one.");
    }
    let mut seen = BTreeMap::new();
    entries.retain(|entry| {
        let key = key_of(&entry.key);
        let accepted = if key.is_empty() || key == "none" {
            entry.refuse("has a name that cannot be used", "Choose a name with letters or digits, other than none.")
        } else if let Some(twin) = seen.insert(key, entry.key.clone()) {
            entry.refuse(&format!("cannot be told from {twin} in a table"), "Rename or remove one of them.")
        } else {
            Some(())
        };
        accepted.is_some()
    });
    entries
}

fn boundary(entry: &Entry) -> Option<Boundary> {
    let text = entry.text()?;
    if is_layer(Path::new(&text)) || is_table(Path::new(&text)) {
        entry.path().map(Boundary::File)
    } else {
        Some(Boundary::Area(text))
    }
}

fn read_map(input: &mut Keys, section: Option<Entry>) -> (PathBuf, Option<Reading>) {
    let Some(path) = input.optional("centreline", |entry| Some(entry.path().unwrap_or_default())) else {
        section.and_then(|entry| {
            entry.refuse::<()>("has no layer to describe", "Remove it, or name one with centreline under [input].")
        });
        return (input.required("osm", "osm = \"region.osm.pbf\"", Entry::path), None);
    };
    input.optional::<()>("osm", |entry| entry.refuse("stands beside input.centreline", "Keep one of the two."));
    (path, Some(super::centreline_keys::read(section)))
}

fn crs(entry: &Entry) -> Option<Crs> {
    let remedy = "Write a code such as \"EPSG:27700\", or a PROJ string with +towgs84.";
    Crs::stated(&entry.text()?).map_or_else(|why| entry.refuse(&format!("cannot be used: {why}"), remedy), Some)
}

fn encoding(entry: &Entry) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(entry.text()?.as_bytes())
        .or_else(|| entry.refuse("is not a known encoding", "Use a name such as windows-1250 or windows-1252."))
}

fn time_zone(entry: &Entry) -> Option<TimeZone> {
    super::time_zone(&entry.text()?).or_else(|| entry.refuse("is not a known time zone", super::TIME_ZONE_REMEDY))
}

fn read_vehicle(mut keys: Keys) -> VehicleRules {
    let speed = |entry: &Entry| entry.number(SPEED_KMH);
    VehicleRules {
        shift: Seconds(3600.0 * keys.required("shift_hours", "shift_hours = 6", |e| e.number(SHIFT_HOURS))),
        treat_speed: Kmh(keys.required("treat_kmh", "treat_kmh = 25", speed)),
        deadhead_speed: Kmh(keys.required("deadhead_kmh", "deadhead_kmh = 40", speed)),
        reload: Seconds(60.0 * keys.required("reload_minutes", "reload_minutes = 15", |e| e.number(0.0..=1440.0))),
        u_turn: Seconds(keys.required("u_turn_seconds", "u_turn_seconds = 30", |e| e.number(0.0..=3600.0))),
        left_turn: Seconds(keys.optional("left_turn_seconds", |e| e.number(0.0..=3600.0)).unwrap_or(0.0)),
        right_turn: Seconds(keys.optional("right_turn_seconds", |e| e.number(0.0..=3600.0)).unwrap_or(0.0)),
        margin: 1.0 + keys.optional("margin_percent", |e| e.number(0.0..=100.0)).unwrap_or(0.0) / 100.0,
        same_vehicle: keys.optional("same_vehicle", Entry::flag).unwrap_or(true),
        reload_anywhere: keys.optional("reload_anywhere", Entry::flag).unwrap_or(false),
        shifts_per_cycle: keys.optional("shifts_per_cycle", |entry| entry.count(1..=14)).unwrap_or(1),
        max_passes: keys.optional("max_passes", |entry| entry.count(1..=1000)),
        size: read_size(&mut keys),
    }
}

fn read_goal(mut keys: Keys) -> Goal {
    let mut price = |key| keys.optional(key, |entry| entry.number(0.0..=3600.0)).map(Seconds);
    let border = price("border_seconds").unwrap_or_default();
    Goal {
        border,
        stray: price("stray_seconds_per_km").unwrap_or(border * 6.0),
        sides_apart: price("sides_apart_seconds_per_km").unwrap_or(border * 0.375),
        minimises_waits: keys.optional("minimise", |e| e.choice(&[("fleet", false), ("waits", true)])).unwrap_or(false),
        start: keys.optional("start", |e| {
            e.time_of_day().or_else(|| e.refuse("is not a time of day", "Write one such as \"03:00\"."))
        }),
        repeats: keys.optional("repeat", Entry::flag).unwrap_or(true),
    }
}

fn read_size(keys: &mut Keys) -> VehicleSize {
    let mut size = VehicleSize::USUAL;
    for (column, dimension, range) in SIZES {
        let read =
            |entry: &Entry| if entry.is_word("any") { Some(VehicleSize::ANY) } else { entry.number(range.clone()) };
        if let Some(value) = keys.optional(column.name(), read) {
            size.set(dimension, value);
        }
    }
    size
}

/// Those that are maintained, and the names of the others.
fn read_priorities(section: Option<Entry>, goal: &Goal) -> (Vec<Priority>, Vec<String>) {
    const DAY: f64 = 86_400.0;
    let wait = |item: &Entry| match (item.time_of_day(), goal.start.filter(|_| !goal.repeats)) {
        (None, _) => item.number(0.01..=14.0 * WEEK_HOURS).map(|hours| Seconds(3600.0 * hours)),
        (Some(time), Some(start)) => Some(Seconds(DAY - (start - time).0.rem_euclid(DAY))),
        (Some(_), None) => item.refuse(
            "is a time of day, which needs one round and its start",
            "Set repeat = false and start under [goal], or give hours.",
        ),
    };
    let read = |entry: Entry| Priority { waits: entry.some_items().iter().filter_map(wait).collect(), name: entry.key };
    let (waived, kept): (Vec<_>, Vec<_>) =
        named_entries(section, class_key).into_iter().partition(|entry| entry.is_word("none"));
    if let Some(last) = waived.last().filter(|_| kept.is_empty()) {
        last.refuse::<()>("leaves no priority to be maintained", "Give at least one its hours.");
    }
    let mut priorities: Vec<_> = kept.into_iter().map(read).collect();
    let wait = |class: &Priority| class.waits.first().map_or(0.0, |wait| wait.0);
    let number = |class: &Priority| decimal(&class_key(&class.name)).unwrap_or(f64::MAX);
    priorities
        .sort_by(|a, b| wait(a).total_cmp(&wait(b)).then(number(a).total_cmp(&number(b))).then(a.name.cmp(&b.name)));
    (priorities, waived.into_iter().map(|entry| entry.key).collect())
}

fn read_methods(section: Option<Entry>) -> Vec<Method> {
    let read = |entry: Entry| {
        let name = entry.key.clone();
        let mut keys = Keys::of(Some(entry));
        let capacity = keys.optional("capacity_km", |e| e.number(0.001..=100_000.0)).map(|km| Metres(1000.0 * km));
        let driven = keys.optional("capacity_counts", |e| e.choice(&[("treated", false), ("driven", true)]));
        let rate = keys.optional("grams_per_m2", |e| Some(e.number(0.01..=10_000.0).unwrap_or(1.0)));
        let spread = Metres(keys.optional("spread_m", |e| e.number(SPREAD_M)).unwrap_or(3.5));
        let cost_per_tonne = keys.optional("cost_per_tonne", |entry| match rate {
            Some(_) => entry.number(0.0..=1e9),
            None => entry.refuse("has no tonnes to price", "Add grams_per_m2 to this method."),
        });
        Method { name, capacity, counts_driven: driven.unwrap_or(false), grams_per_m2: rate, spread, cost_per_tonne }
    };
    let mut methods: Vec<_> = named_entries(section, fold).into_iter().map(read).collect();
    methods.sort_by(|a, b| a.name.cmp(&b.name));
    methods
}

fn read_nightly(mut keys: Keys) -> Nightly {
    let threshold_minutes = keys.optional("change_threshold_minutes", |e| e.number(0.0..=60.0 * WEEK_HOURS));
    Nightly {
        change_threshold: Seconds(60.0 * threshold_minutes.unwrap_or(15.0)),
        locked: keys.optional("locked", |entry| each(entry.items(), Entry::text)).unwrap_or_default(),
        keep_plans: keys.optional("keep_plans", |entry| entry.count(0..=1000)).unwrap_or(5) as usize,
        max_loss_share: keys.optional("max_loss_percent", |entry| entry.number(0.0..=100.0)).unwrap_or(10.0) / 100.0,
    }
}

/// Takes `"pořadí" = "priority"`, and also `priority = "pořadí"`, which people write just as readily.
fn read_columns(section: Option<Entry>, own_headers: &[Column]) -> Vec<(String, Column)> {
    let ours: Vec<_> = Column::ALL
        .iter()
        .filter(|column| !own_headers.contains(column))
        .map(|&column| (column.name(), column))
        .collect();
    let find = |name: &str| ours.iter().find(|our| fold(our.0) == fold(name)).map(|our| our.1);
    let read = |entry: &Entry| match (find(&entry.key), entry.text()?) {
        (Some(column), header) if find(&header).is_none() => Some((header, column)),
        _ => Some((entry.key.clone(), entry.choice(&ours)?)),
    };
    own_terms(section, read)
}

fn read_words(section: Option<Entry>) -> Words {
    Words::new(own_terms(section, |entry| Some((entry.key.clone(), entry.text()?))))
}

/// An authority's own terms, sorted, each with its meaning or with each of a list of them.
fn own_terms<T: Clone + Ord>(section: Option<Entry>, read: impl Fn(&Entry) -> Option<(String, T)>) -> Vec<(String, T)> {
    let mut terms = BTreeSet::new();
    for entry in Keys::of(section).0.map(Section::entries).unwrap_or_default().iter().flat_map(Entry::some_items) {
        terms.extend(read(&entry));
    }
    terms.into_iter().collect()
}
