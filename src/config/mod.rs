//! `plan.toml`: where the inputs are and which rules a plan must keep.

use std::path::PathBuf;

use crate::ids::{IdVec, MethodId, PriorityId};
use crate::units::{Kmh, Metres, Seconds};

#[derive(Clone, Debug)]
pub struct Config {
    pub path: PathBuf,
    pub input: Inputs,
    pub vehicle: VehicleRules,
    pub priorities: IdVec<PriorityId, Priority>,
    pub methods: IdVec<MethodId, Method>,
    pub fairness: Fairness,
    pub nightly: Nightly,
}

/// Paths, resolved against the config's folder.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub osm: PathBuf,
    pub roads: Vec<PathBuf>,
    pub depots: PathBuf,
}

#[derive(Clone, Debug)]
pub struct VehicleRules {
    pub shift: Seconds,
    pub treat_speed: Kmh,
    pub deadhead_speed: Kmh,
    pub reload: Seconds,
    pub u_turn: Seconds,
    pub same_vehicle: bool,
    pub shifts_per_cycle: u32,
    pub max_passes: Option<u32>,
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
    /// Lane length on one load. A method without one needs no material and no loading.
    pub capacity: Option<Metres>,
    /// Whether deadhead counts against the capacity too.
    pub counts_driven: bool,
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
    /// A larger fall in maintained length, as a share of the last plan's, is not published.
    pub max_loss_share: f64,
}
