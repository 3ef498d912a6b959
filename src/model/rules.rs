//! The rules that a plan must keep, and what it aims for.

use super::language::{Phrase, phrase};
use super::units::{Kmh, Metres, Seconds, Tonnes};
use super::{Spread, VehicleSize};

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
    /// A catalogue may have its own words for the usual names.
    pub fn title(&self) -> Phrase {
        phrase!("method", name = &self.name)
    }

    /// What it spreads.
    pub fn material_name(&self) -> Phrase {
        phrase!("material", work = self.work(), name = &self.name)
    }

    /// What a driver calls the work.
    pub fn verb(&self) -> Phrase {
        phrase!("verb", work = self.work())
    }

    /// Methods may have any name, so an unknown one simply treats.
    fn work(&self) -> &'static str {
        match self.name.to_lowercase().as_str() {
            "chemical" | "salt" => "salt",
            "inert" | "grit" => "grit",
            "sand" => "sand",
            "plow" | "plough" => "plough",
            _ => "treat",
        }
    }

    /// Whether it needs a material, and so loading.
    pub fn spreads(&self) -> bool {
        self.capacity.is_some() || self.grams_per_m2.is_some()
    }

    /// What one pass takes, if the rate is known.
    pub fn material(&self, length: Metres, spread: Spread) -> Option<Tonnes> {
        Some(Tonnes(length.0 * spread.width(self.spread).0 * self.grams_per_m2? / 1e6))
    }
}

#[derive(Clone, Debug)]
pub struct Goal {
    /// The fleet is given, and the waits are to be as short as it allows.
    pub minimises_waits: bool,
    /// Otherwise there is one round, and each priority's hours are a deadline.
    pub repeats: bool,
    /// The time of day at which the first shift begins.
    pub start: Option<Seconds>,
    /// Driving time worth spending to avoid one border.
    pub border: Seconds,
    /// The same for each km that is treated away from its vehicle's main territory.
    pub stray: Seconds,
    /// The same for each km of road whose second side does not come soon after its first.
    pub sides_apart: Seconds,
}

impl Goal {
    pub const SOON: Seconds = Seconds(1800.0);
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
