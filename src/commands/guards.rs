//! Reasons not to publish a plan that would be valid.

use std::collections::BTreeSet;
use std::path::Path;

use super::Options;
use super::stages::Inputs;
use super::survey::Omission;
use crate::input::config::Config;
use crate::input::published::{Coverage, Published, PublishedSummary};
use crate::model::units::Metres;
use crate::model::{
    Diagnostic, Error, Findings, Record, RecordedStep, RecordedVehicle, Scores, Truck, Unserved, place,
};
use crate::network::Network;

/// A job that downloads to one file and plans from another would use an old map for ever.
pub fn against_other_extract(config: &Config, options: &Options) -> Result<(), Error> {
    let Some(expected) = &options.expect_extract else { return Ok(()) };
    let named = &config.input.map;
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if real(named) == real(expected) {
        return Ok(());
    }
    let message = format!("input.osm is {}, not the expected {}", named.display(), expected.display());
    let remedy = "Download to the file that the config names, or correct input.osm.";
    Err(Diagnostic::new(&config.path, message, remedy).into())
}

/// A frost run must not take the place of the plan for snow, by a slip in `--out` or a forgotten `--level`.
pub fn against_other_level(config: &Config, out: &Path, options: &Options) -> Result<(), Error> {
    let held = PublishedSummary::read(out).provenance.level;
    if options.fresh || !Published::exists(out) || held == config.level {
        return Ok(());
    }
    let message = held.map_or("holds the main plan".to_owned(), |level| format!("holds the plan of the level {level}"));
    Err(Diagnostic::new(out, message, "Check --level and --out. To replace that plan, add --fresh.").into())
}

/// A slip in the folder's name should not show only after the search.
pub fn against_missing_today(options: &Options) -> Result<(), Error> {
    let Some(dir) = options.today.as_ref().filter(|dir| !Scores::read(dir).is_ok_and(|it| it.vehicles.is_some()))
    else {
        return Ok(());
    };
    let remedy = "Give --today a folder that `plowplan import` wrote.";
    Err(Diagnostic::new(dir, "holds no routes to compare with", remedy).into())
}

/// With any number of trucks, every road would get one of its own.
pub fn against_unlimited_fleet(Inputs { config, map, .. }: &Inputs) -> Result<(), Error> {
    let is_unlimited = |truck: &Truck| {
        let mut homes = map.depots.entries().filter(|(id, _)| truck.depot.is_none_or(|own| own == *id));
        truck.count.is_none() && homes.any(|(_, depot)| depot.max_vehicles.is_none())
    };
    let unlimited = map.fleet.trucks.iter().find(|truck| is_unlimited(truck));
    let Some(truck) = unlimited.filter(|_| config.goal.minimises_waits && map.fleet.most_vehicles.is_none()) else {
        return Ok(());
    };
    let message = "minimise = \"waits\" needs a given fleet, and this one has any number of trucks";
    Err(match config.input.fleet.as_ref().zip(truck.row.as_ref()) {
        Some((file, row)) => Diagnostic::new(file, message, "Give this row a count.").at_line(row.line),
        None => {
            Diagnostic::new(&config.path, message, "Name a fleet table under [input], or give each depot its vehicles.")
        }
    }
    .into())
}

/// Refuses a plan that covers far less road than the last.
pub struct LossGuard<'a> {
    inputs: &'a Inputs,
    before: Coverage,
}

impl<'a> LossGuard<'a> {
    pub fn new(inputs: &'a Inputs, out: &Path, options: &Options) -> Self {
        let before = if options.accept_loss || options.fresh { Coverage::default() } else { Coverage::read(out) };
        Self { inputs, before }
    }

    /// An extract cut off between two blocks still parses, and so does half a spreadsheet. Both show as lost roads.
    pub fn check_maintained(&self) -> Result<(), Error> {
        let maintained = self.inputs.map.segments.iter().filter(|segment| segment.duty.is_some());
        let now = maintained.map(|segment| segment.length).sum::<Metres>() + self.inputs.map.closed_by_order();
        match self.fall("maintained", self.before.maintained, now, Metres(0.0)) {
            Some(message) => Err(self.refusal(message, "Check that the extract and the tables are whole.")),
            None => Ok(()),
        }
    }

    /// The roads of a truck in the workshop are a loss that the planner knows of, and the other drivers need their plan.
    /// With more than half of the fleet gone, a slip in its table is likelier.
    pub fn parked_length(&self, live: &Record) -> Metres {
        let Inputs { config, map, .. } = self.inputs;
        let is_parked = |vehicle: &&RecordedVehicle| {
            let is_unavailable = |truck| !map.fleet.trucks[truck].is_available();
            map.fleet.is_beyond_count(&vehicle.name) || config.truck_of(vehicle, &map.fleet).is_some_and(is_unavailable)
        };
        let parked = live.vehicles.iter().filter(is_parked).take(live.vehicles.len() / 2);
        let steps = parked.flat_map(|vehicle| &vehicle.steps).filter(|step| step.treats());
        let roads = BTreeSet::from_iter(steps.flat_map(RecordedStep::hops).map(place));
        roads.into_iter().map(|(from, to)| from.distance(to)).sum()
    }

    /// One wrong gate, or a slip in a depot's row, leaves every road maintained and few of them served.
    pub fn check_served(&self, network: &Network, unserved: &[Unserved], parked: Metres) -> Result<(), Error> {
        let maintained: Metres = network.roads.iter().filter(|road| road.duty.is_some()).map(|road| road.length).sum();
        let left_out: Metres = unserved.iter().map(|left| network.roads[left.road].length).sum();
        let now = Metres((maintained - left_out).0.max(0.0)) + self.inputs.map.closed_by_order();
        let Some(mut message) = self.fall("served", self.before.served, now, parked) else { return Ok(()) };
        if let Some(longest) = Omission::list(&self.inputs.map, network, unserved).first() {
            message += &format!(". The longest road left out is {longest}");
        }
        Err(self.refusal(message, "Check what has changed in the map, the depots and the config."))
    }

    /// Words for the fall, if it is more than the config allows.
    fn fall(&self, kind: &str, before: Metres, now: Metres, excused: Metres) -> Option<String> {
        /// The summary rounds to this.
        const ROUNDING_KM: f64 = 0.001;
        let (before, now) = (before.km(), now.km());
        let allowed = self.inputs.config.nightly.max_loss_share;
        if before - now - excused.km() <= before * allowed + ROUNDING_KM {
            return None;
        }
        let percent = 100.0 * allowed;
        Some(format!(
            "the {kind} roads fell from {before:.1} km in the last plan to {now:.1} km, by more than {percent:.0}%"
        ))
    }

    fn refusal(&self, message: String, advice: &str) -> Error {
        let remedy = format!("{advice} If the loss is meant, plan with --accept-loss.");
        Diagnostic::new(&self.inputs.config.path, message, remedy).into()
    }
}

pub fn strictly(inputs: &Inputs, findings: &Findings, network: &Network, unserved: &[Unserved]) -> Result<(), Error> {
    let remedy = "Serve it or give it the priority none; --strict publishes no plan that leaves a road out.";
    let omissions = Omission::list(&inputs.map, network, unserved).into_iter();
    let roads = omissions.map(|omission| Diagnostic::new(&inputs.config.path, format!("unserved: {omission}"), remedy));
    let rows = findings.unmatched_rows.iter().map(|row| Diagnostic {
        remedy: "Correct or remove the row; --strict publishes no plan while a row matches nothing.".to_owned(),
        ..row.clone()
    });
    let problems: Vec<_> = rows.chain(roads).collect();
    if problems.is_empty() { Ok(()) } else { Err(Error::Rejected(problems)) }
}
