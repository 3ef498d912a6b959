//! `plan.toml`: where the inputs are and which rules a plan must keep.

mod centreline_keys;
mod column;
mod keys;
mod section;
mod settings;

use std::path::{Path, PathBuf};

pub use column::Column;
use encoding_rs::Encoding;
pub use keys::{DEFAULT_HIGHWAYS, SHIFT_HOURS, SIZES, SPEED_KMH, SPREAD_M};

use crate::error::{Diagnostic, Error};
use crate::findings::file_name;
use crate::ids::{IdVec, MethodId, PriorityId};
use crate::layer::{Crs, Hints};
use crate::source::{VehicleSize, centreline};
use crate::text::{Alphabet, Words};
use crate::units::{Kmh, Metres, Seconds, Tonnes};

/// The config with stand-ins for its faulty values, so that the tables can still be checked, and its problems.
pub fn load(path: &Path) -> Result<(Config, Vec<Diagnostic>), Error> {
    load_with(path, &[])
}

/// As if the file also held these settings, each written `KEY=VALUE`.
pub fn load_with(path: &Path, settings: &[String]) -> Result<(Config, Vec<Diagnostic>), Error> {
    let mut document = section::Document::read(path)?;
    if !settings.is_empty() {
        document.root()?.entries();
        document = document.rewritten(settings::apply(path, document.text(), settings)?);
    }
    let config = keys::read(path, document.root()?);
    Ok((config, document.into_problems()))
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
    pub format: u32,
    /// What the report calls the region.
    pub name: String,
    pub input: Inputs,
    /// The classes that a vehicle may drive on without maintaining them.
    pub highways: Vec<String>,
    /// Whether restricted roads may be short cuts.
    pub exempt: bool,
    pub vehicle: VehicleRules,
    pub priorities: IdVec<PriorityId, Priority>,
    pub methods: IdVec<MethodId, Method>,
    pub goal: Goal,
    pub fairness: Fairness,
    pub nightly: Nightly,
    /// An authority's own headers, and the columns that they stand for.
    pub columns: Vec<(String, Column)>,
    pub words: Words,
    /// Every setting that bears on which plans are valid or best, as sorted lines of `key = value`.
    pub rule_settings: Vec<String>,
}

impl Config {
    /// Without priorities and methods, every row would be wrong.
    pub fn can_read_tables(&self) -> bool {
        !self.priorities.is_empty() && !self.methods.is_empty()
    }

    pub fn method_named(&self, name: &str) -> Option<MethodId> {
        self.methods.ids().find(|&id| self.methods[id].name == name)
    }

    /// Those of a priority's waits that apply: in one round, the first alone.
    pub fn waits(&self, priority: PriorityId) -> &[Seconds] {
        let waits = &self.priorities[priority].waits;
        if self.goal.repeats { waits } else { &waits[..1] }
    }

    /// Every file that a plan is made from, each once, this one first.
    pub fn input_files(&self) -> Vec<&Path> {
        let Inputs { map, roads, depots, fleet, areas, boundary, junction_order, turning_places, .. } = &self.input;
        let boundary = if let Some(Boundary::File(path)) = boundary { Some(path) } else { None };
        let named = [&self.path, map].into_iter().chain(roads).chain([depots]).chain(areas).chain(boundary);
        let mut files = Vec::new();
        for path in named.chain(junction_order).chain(turning_places).chain(fleet) {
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
    pub depots: PathBuf,
    pub fleet: Option<PathBuf>,
    /// Layers of named polygons.
    pub areas: Vec<PathBuf>,
    pub boundary: Option<Boundary>,
    pub junction_order: Option<PathBuf>,
    pub turning_places: Option<PathBuf>,
    /// The code page of tables that are not Unicode. Guessed if `None`.
    pub encoding: Option<&'static Encoding>,
    /// The system of layers that name none that is known, and of tables whose coordinates are not degrees.
    pub crs: Option<Crs>,
}

impl Inputs {
    pub fn hints<'a>(&'a self, alphabet: &'a Alphabet) -> Hints<'a> {
        Hints { crs: self.crs.as_ref(), encoding: self.encoding, alphabet }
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

#[derive(Clone, Debug)]
pub struct VehicleRules {
    pub shift: Seconds,
    pub treat_speed: Kmh,
    pub deadhead_speed: Kmh,
    pub reload: Seconds,
    pub u_turn: Seconds,
    pub left_turn: Seconds,
    pub right_turn: Seconds,
    /// Shifts and waits hold even if everything takes this many times as long.
    pub margin: f64,
    pub same_vehicle: bool,
    /// A trip may begin and end at any depot.
    pub reload_anywhere: bool,
    pub shifts_per_cycle: u32,
    pub max_passes: Option<u32>,
    /// Roads with a lower limit are closed to the vehicle.
    pub size: VehicleSize,
}

#[derive(Clone, Debug)]
pub struct Priority {
    pub name: String,
    /// The longest wait after the first treatment, after the second and so on. Never empty; the last repeats.
    pub waits: Vec<Seconds>,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: String,
    /// Lane length on one load.
    pub capacity: Option<Metres>,
    /// Whether deadhead counts against the capacity too.
    pub counts_driven: bool,
    pub grams_per_m2: Option<f64>,
    /// The width of a pass, where no row gives another.
    pub spread: Metres,
    pub cost_per_tonne: Option<f64>,
}

impl Method {
    /// Whether it needs a material, and so loading.
    pub fn spreads(&self) -> bool {
        self.capacity.is_some() || self.grams_per_m2.is_some()
    }

    /// What one pass takes, if the rate is known. `width` is the road's own.
    pub fn material(&self, length: Metres, width: Option<Metres>) -> Option<Tonnes> {
        Some(Tonnes(length.0 * width.unwrap_or(self.spread).0 * self.grams_per_m2? / 1e6))
    }
}

#[derive(Clone, Debug)]
pub struct Goal {
    /// The fleet is given, and the waits are to be as short as it allows.
    pub minimises_waits: bool,
    /// Otherwise there is one round, and each priority's hours are a deadline.
    pub repeats: bool,
    /// Driving time worth spending to avoid one border.
    pub border: Seconds,
}

#[derive(Clone, Debug)]
pub struct Fairness {
    /// Driving time worth spending to avoid one complaint.
    pub complaint: Seconds,
    pub keeps_left: bool,
}

/// How a run treats the plan published before it.
#[derive(Clone, Debug)]
pub struct Nightly {
    /// An untouched route changes only to save a vehicle, or more than this.
    pub change_threshold: Seconds,
    /// Vehicles whose routes stay as they are.
    pub locked: Vec<String>,
    /// How many earlier plans stay in the output folder.
    pub keep_plans: usize,
    /// A larger fall in maintained or served length, as a share of the last plan's, is not published.
    pub max_loss_share: f64,
}
