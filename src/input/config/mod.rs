//! `plan.toml`: where the inputs are and which rules a plan must keep.

mod centreline_keys;
mod column;
mod keys;
mod language;
mod levels;
mod section;
mod settings;
pub mod us_units;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub use column::Column;
use encoding_rs::Encoding;
use jiff::civil::Date;
use jiff::tz::TimeZone;
pub use keys::{DEFAULT_HIGHWAYS, SHIFT_HOURS, SIZES, SPEED_KMH, SPREAD_M};

use crate::input::layer::{Crs, Hints};
use crate::input::source::centreline;
use crate::model::ids::{IdVec, MethodId, PriorityId, TruckId};
use crate::model::language::Speech;
use crate::model::text::Words;
use crate::model::units::Seconds;
use crate::model::{
    Depot, Diagnostic, Error, Fairness, Fleet, Goal, Method, Nightly, Priority, RecordedVehicle, Report, SourceLine,
    VehicleRules, file_name,
};

/// What a run reads a config for.
#[derive(Clone, Debug, Default)]
pub struct Conditions {
    pub level: Option<String>,
    /// The day whose closures hold. `None` is today.
    pub date: Option<Date>,
    /// As if the file also held these, each written `KEY=VALUE`.
    pub settings: Vec<String>,
}

/// The config with stand-ins for its faulty values, so that the tables can still be checked, and its problems.
pub fn load(path: &Path, conditions: &Conditions) -> Result<(Config, Vec<Diagnostic>), Error> {
    let (mut document, level) = (section::Document::read(path)?, conditions.level.as_deref());
    if !conditions.settings.is_empty() {
        document.root()?.entries();
        document = document.rewritten(settings::apply(path, document.text(), &conditions.settings, level)?);
    }
    let read = |level: Option<&str>, report: &mut Report| {
        let mut root = document.root()?;
        let levels = levels::apply(path, &mut root, level)?;
        Ok::<_, Error>(Config {
            levels,
            level: level.map(String::from),
            date: conditions.date,
            ..keys::read(path, root, report)
        })
    };
    let mut report = Report::default();
    let mut config = read(level, &mut report)?;
    config.warnings = document.doubt.clone().into_iter().chain(std::mem::take(&mut report.findings.warnings)).collect();
    // A slip in a level must not wait for the night that needs it.
    for level in config.levels.iter().filter(|_| level.is_none() && conditions.settings.is_empty()) {
        read(Some(level), &mut report)?;
    }
    let of_catalogues = BTreeSet::from_iter(report.problems);
    Ok((config, document.into_problems().into_iter().chain(of_catalogues).collect()))
}

pub const TIME_ZONE_REMEDY: &str = "Write one such as Europe/Prague, America/New_York, UTC or +01:00.";

/// From its name or its offset.
pub fn time_zone(text: &str) -> Option<TimeZone> {
    jiff::fmt::temporal::DateTimeParser::new().parse_time_zone(text).ok()
}

/// A region's name from its map's, such as `Isle of Man` from `isle-of-man-latest.osm.pbf`.
pub fn region_name(map: &Path) -> String {
    let file = file_name(map);
    let stem = file.split(['.', '|']).next().unwrap_or_default();
    let is_stamp = |word: &str| word == "latest" || word.len() >= 6 && word.bytes().all(|byte| byte.is_ascii_digit());
    let words = stem.split(['-', '_', ' ']).filter(|word| !word.is_empty() && !is_stamp(word));
    let capitalised = |word: &str| match word {
        "of" | "and" => word.to_owned(),
        _ => word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect(),
    };
    let name = words.map(capitalised).collect::<Vec<_>>().join(" ");
    if name.is_empty() { "Region".to_owned() } else { name }
}

#[derive(Clone, Debug)]
pub struct Config {
    pub path: PathBuf,
    /// Headers that these tables use for notes of the planner's own, though they name columns of ours.
    pub own_headers: &'static [Column],
    /// What the report calls the region.
    pub name: String,
    /// The one that is in force, and all that the file has.
    pub level: Option<String>,
    pub levels: Vec<String>,
    /// The day whose closures hold, where the run was given one.
    pub date: Option<Date>,
    today: Date,
    /// Of what drivers and directors read.
    pub speech: Speech,
    pub input: Inputs,
    /// The classes that a vehicle may drive on without maintaining them.
    pub highways: Vec<String>,
    /// Whether restricted roads may be short cuts.
    pub exempt: bool,
    pub vehicle: VehicleRules,
    pub priorities: IdVec<PriorityId, Priority>,
    /// The classes that are not maintained, as at a level that leaves them out.
    pub waived_priorities: Vec<String>,
    pub methods: IdVec<MethodId, Method>,
    pub goal: Goal,
    pub fairness: Fairness,
    pub nightly: Nightly,
    /// An authority's own headers, and the columns that they stand for.
    pub columns: Vec<(String, Column)>,
    pub words: Words,
    /// Every setting that bears on which plans are valid or best, as sorted lines of `key = value`.
    pub rule_settings: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

impl Config {
    /// Without priorities and methods, every row would be wrong.
    pub fn can_read_tables(&self) -> bool {
        !self.priorities.is_empty() && !self.methods.is_empty()
    }

    /// The day whose closures hold.
    pub fn day(&self) -> Date {
        self.date.unwrap_or(self.today)
    }

    /// Such as `Plzeň` or `Plzeň, frost`.
    pub fn title(&self) -> String {
        self.level.as_ref().map_or_else(|| self.name.clone(), |level| format!("{}, {level}", self.name))
    }

    pub fn method_named(&self, name: &str) -> Option<MethodId> {
        self.methods.ids().find(|&id| self.methods[id].name == name)
    }

    /// Which of the fleet's trucks a published vehicle is, if any.
    pub fn truck_of(&self, vehicle: &RecordedVehicle, fleet: &Fleet) -> Option<TruckId> {
        let method = vehicle.steps.first().and_then(|step| self.method_named(&step.method));
        fleet.identify(&vehicle.name, vehicle.fleet_row.as_deref(), method)
    }

    /// A problem with a line of a roads table, or with the config if there is no such line.
    pub fn diagnose(&self, line: Option<&SourceLine>, message: String, remedy: &str) -> Diagnostic {
        let file = self.input.road_tables().find(|path| line.is_some_and(|line| path.ends_with(&line.file)));
        Diagnostic { line: line.map(|line| line.line), ..Diagnostic::new(file.unwrap_or(&self.path), message, remedy) }
    }

    pub fn diagnose_depot(&self, depot: &Depot, message: String, remedy: &str) -> Diagnostic {
        let table = self.input.sites.as_ref().filter(|_| depot.is_site).unwrap_or(&self.input.depots);
        Diagnostic::new(table, message, remedy).at_line(depot.line)
    }

    /// Those of a priority's waits that apply: in one round, the first alone.
    pub fn waits(&self, priority: PriorityId) -> &[Seconds] {
        let waits = &self.priorities[priority].waits;
        if self.goal.repeats { waits } else { &waits[..1] }
    }

    /// Every file that a plan is made from, each once, this one first.
    pub fn input_files(&self) -> Vec<&Path> {
        let Inputs { map, depots, fleet, areas, boundary, junction_order, turning_places, closures, chainage, .. } =
            &self.input;
        let boundary = if let Some(Boundary::File(path)) = boundary { Some(path) } else { None };
        let named =
            [&self.path, map].into_iter().chain(self.input.road_tables()).chain([depots]).chain(areas).chain(boundary);
        let mut files = Vec::new();
        for path in named
            .chain(junction_order)
            .chain(turning_places)
            .chain(fleet)
            .chain(closures)
            .chain(chainage)
            .chain(&self.input.catalogue)
        {
            if !files.contains(&path.as_path()) {
                files.push(path.as_path());
            }
        }
        files
    }
}

/// Paths, resolved against the config's folder.
#[derive(Clone, Debug)]
pub struct Inputs {
    /// The extract or the centreline.
    pub map: PathBuf,
    /// `None` where the map is an extract.
    pub centreline: Option<centreline::Reading>,
    pub roads: Vec<PathBuf>,
    /// Roads tables that beat all of `roads`.
    pub exceptions: Vec<PathBuf>,
    pub closures: Vec<PathBuf>,
    /// Points or lines with known measures along their roads.
    pub chainage: Vec<PathBuf>,
    pub depots: PathBuf,
    /// Places where a what-if tries a new depot. No key sets it.
    pub sites: Option<PathBuf>,
    pub fleet: Option<PathBuf>,
    /// Layers of named polygons.
    pub areas: Vec<PathBuf>,
    pub catalogue: Option<PathBuf>,
    pub boundary: Option<Boundary>,
    pub junction_order: Option<PathBuf>,
    pub turning_places: Option<PathBuf>,
    /// The code page of tables that are not Unicode. Guessed if `None`.
    pub encoding: Option<&'static Encoding>,
    /// The system of layers that name none that is known, and of tables whose coordinates are not degrees.
    pub crs: Option<Crs>,
    /// Of the times in a log that name none, and of those in a review.
    pub time_zone: Option<TimeZone>,
}

impl Inputs {
    pub fn road_tables(&self) -> impl Iterator<Item = &PathBuf> {
        self.roads.iter().chain(&self.exceptions)
    }

    pub fn hints(&self) -> Hints<'_> {
        Hints { crs: self.crs.as_ref(), encoding: self.encoding }
    }
}

/// Roads outside it may be driven, and are not maintained.
#[derive(Clone, Debug)]
pub enum Boundary {
    /// All the polygons of a layer.
    File(PathBuf),
    /// One of the named areas.
    Area(String),
}
