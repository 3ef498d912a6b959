//! The numbers that steer the search. None of them bears on which plans are valid.

use serde::Deserialize;

/// Temperatures are in units of one service's time, and penalties and prizes in ticks of driving for each tick.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Parameters {
    /// The moves, steps and bounds that an ablation leaves out.
    pub without: Vec<String>,

    /// A task is tried beside this many of the nearest assigned tasks.
    pub neighbours: usize,
    /// A ruin removes up to this many strings, of up to this many visits.
    pub max_strings: usize,
    pub max_string_length: u32,
    /// The work that each small move gets, and each that reorders a long route, where ruin and recreate gets 1.
    pub small_move_share: f64,
    pub large_move_share: f64,

    /// The initial temperature of the first round of packing, and of polishing.
    pub packing_temperature: f64,
    pub polishing_temperature: f64,
    /// In tasks. On a longer route penalties rise more slowly in proportion, and it is cut into this many chains.
    pub short_route: f64,
    /// A longer route takes longer to find its order again, so polishing is cooler by its length to this power.
    pub length_exponent: f64,
    /// The initial temperature of the last round, as a share of the first's.
    pub temperature_decay: f64,
    /// The final temperature of an annealing, as a share of its initial one.
    pub final_temperature: f64,

    /// The least penalty at the start of an annealing that packs, and at its end. Polishing has the second throughout.
    pub initial_penalty: f64,
    pub final_penalty: f64,
    /// The logarithm of the factor by which a vehicle's penalty would rise if it were infeasible throughout.
    pub penalty_increase: f64,
    /// The least penalty at the very end of an annealing that must end feasible.
    pub closing_penalty: f64,
    /// The share of each rise that is taken off the penalties of all vehicles. At 1 they differ, but do not rise as a whole.
    pub penalty_decrease: f64,
    /// Lateness of a whole shift costs this many times more for each tick, which spreads it thin.
    pub penalty_steepness: f64,
    /// Added to any excess, in services: the least of it takes a fair part of a road to put right.
    pub excess_surcharge: f64,

    /// In shifts: what a vehicle costs while the first routes are built, and while they are packed.
    pub opening_cost: f64,
    pub vehicle_cost: f64,
    /// The share of their cost that borders and U-turns keep while packing, and that which the shape of the routes keeps.
    pub comfort_weight: f64,
    pub shape_weight: f64,
    /// For a road that goes to another vehicle than in the previous plan, times what treating as long a road takes.
    pub handover_cost: f64,
    /// For the priority of which the fleet can serve only a part, and the factor from one priority to the next.
    pub prize: f64,
    pub prize_ratio: f64,

    /// Of the search. The rest is for polishing.
    pub packing_share: f64,
    /// What is spent ahead of that on a town's urgent roads, were they all of its roads, and on a start that has more
    /// vehicles than there are.
    pub head_start: f64,
    pub packing_rounds: f64,
    pub polishing_rounds: f64,
    /// The share of the packing that is done before vehicles may take up laps.
    pub laps_after: f64,
    /// The share of an annealing that works on chains of tasks.
    pub chain_share: f64,
    /// The share of a round that is kept for getting back to a feasible solution.
    pub recovery_share: f64,
    /// The most routes in a part. Each part wastes some slack, so parts are large while packing.
    pub packing_part: usize,
    pub polishing_part: usize,
    /// What the routes round a change get of the work that a fresh plan spends on as many. Round a tie they need less,
    /// since little may change hands.
    pub repair_effort: f64,
    pub tie_effort: f64,
    /// Of the whole run.
    pub windows_share: f64,
    pub fairness_share: f64,
    pub bounds_share: f64,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            without: Vec::new(),
            neighbours: 6,
            max_strings: 3,
            max_string_length: 7,
            small_move_share: 0.04,
            large_move_share: 0.35,
            packing_temperature: 0.35,
            polishing_temperature: 0.8,
            short_route: 25.0,
            length_exponent: 0.7,
            temperature_decay: 0.5,
            final_temperature: 0.06,
            initial_penalty: 0.7,
            final_penalty: 4.0,
            penalty_increase: 30.0,
            penalty_decrease: 0.5,
            penalty_steepness: 10.0,
            excess_surcharge: 0.1,
            opening_cost: 0.3,
            shape_weight: 0.5,
            comfort_weight: 0.5,
            handover_cost: 3.0,
            prize: 2.5,
            prize_ratio: 10.0,
            packing_share: 0.8,
            packing_rounds: 8.0,
            polishing_rounds: 4.0,
            laps_after: 0.55,
            chain_share: 0.5,
            recovery_share: 0.15,
            packing_part: 140,
            polishing_part: 60,
            repair_effort: 0.3,
            tie_effort: 0.08,
            windows_share: 0.03,
            fairness_share: 0.05,
            bounds_share: 0.045,
            head_start: 0.35,
            vehicle_cost: 2.0,
            closing_penalty: 40.0,
        }
    }
}

impl Parameters {
    pub fn uses(&self, name: &str) -> bool {
        !self.without.iter().any(|left_out| left_out == name)
    }
}

/// From the entries of a TOML table, such as `neighbours = 8, without = ["chains"]`.
impl std::str::FromStr for Parameters {
    type Err = String;

    fn from_str(entries: &str) -> Result<Self, String> {
        let table: toml::Value =
            format!("{{ {entries} }}").parse().map_err(|error: toml::de::Error| error.message().to_owned())?;
        let number = |value: &toml::Value| value.as_float().or(value.as_integer().map(|whole| whole as f64));
        let mut values = table.as_table().into_iter().flatten();
        match values.find(|(_, value)| number(value).is_some_and(|number| !(1e-6..=1e6).contains(&number))) {
            Some((name, _)) => Err(format!("{name} must be above 0, and at most a million")),
            None => table.try_into().map_err(|error: toml::de::Error| error.message().to_owned()),
        }
    }
}
