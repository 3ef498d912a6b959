//! Plans a change from the live plan, into another folder.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::finish::{Finished, Planned, checked, solve};
use super::journal::{Journal, Observer, Stage};
use super::narrowing::narrow_convoys;
use super::stages::{self, Inputs, Layout, thread_pool};
use super::{Options, guards, live};
use crate::input::config::Conditions;
use crate::input::published::Published;
use crate::model::ids::DepotId;
use crate::model::text::{did_you_mean, name_key, quoted};
use crate::model::{Diagnostic, Error, Origin, Plan, Record, RoadMap, Truck};
use crate::output::export::{self, FleetSize};
use crate::output::publish::{Content, OutputFolder};

pub struct Question {
    pub config: PathBuf,
    /// The folder of the live plan.
    pub live: PathBuf,
    pub out: PathBuf,
    /// Depots, vehicles and rows of the fleet table.
    pub without: Vec<String>,
    pub conditions: Conditions,
    /// A table of places to try as depots.
    pub sites: Option<PathBuf>,
}

pub fn what_if(question: &Question, options: &Options, observer: &dyn Observer) -> Result<Planned, Error> {
    let mut journal = Journal::start(observer);
    thread_pool(options.threads)?.install(|| {
        let (mut folder, mut inputs, live) = question.pose(Content::Plan, &[], &mut journal)?;
        guards::against_unlimited_fleet(&inputs)?;
        let mut layout = Layout::of(&inputs, &mut journal)?;

        journal.begin(Stage::Solve);
        let formulation = layout.formulate(&inputs.config, &inputs.map, Some(&live.record));
        journal.warn(formulation.fleet_warnings());
        let mut plan = solve(formulation, &layout.request(options, journal.started()), &mut journal);
        let trial = Record::of(&inputs.config, &inputs.map, &layout.network, &plan);
        if let narrowed @ [_, ..] = &narrow_convoys(&mut inputs, &live.record, &trial)[..] {
            journal.warn(narrowed.to_vec());
            // Its warnings have been given.
            layout = Layout::of(&inputs, &mut Journal::start(&()))?;
            let formulation = layout.formulate(&inputs.config, &inputs.map, Some(&live.record));
            plan = solve(formulation, &layout.request(options, journal.started()), &mut journal);
        }

        journal.begin(Stage::Check);
        let record = checked(&inputs, &layout, &plan)?;
        let finished = Finished {
            inputs: &inputs,
            layout: &layout,
            plan: &plan,
            record,
            earlier: Some(live),
            approved: None,
            origin: Origin::WhatIf,
            is_first: false,
        };
        finished.publish(&mut folder, question.out.clone(), options, journal)
    })
}

/// The least waits with each number of trucks, in rising order. Each is planned from the live plan, as it would be
/// alone, and from the plan for the number before. The better counts.
///
/// Trucks beyond those of the fleet table are like those of its largest row.
pub fn fleet_sizes(
    question: &Question,
    sizes: &[u32],
    options: &Options,
    observer: &dyn Observer,
) -> Result<Vec<FleetSize>, Error> {
    let mut journal = Journal::start(observer);
    thread_pool(options.threads)?.install(|| {
        let given = ["goal.minimise=waits".to_owned()];
        let (mut folder, mut inputs, live) = question.pose(Content::FleetSizes, &given, &mut journal)?;
        let layout = Layout::of(&inputs, &mut journal)?;
        let (owned, mut before, mut found) = (inputs.map.fleet.clone(), None, Vec::new());
        let runs = (2 * sizes.len()).saturating_sub(1).max(1) as u32;
        let each = Options { time_limit: options.time_limit.map(|all| all / runs), ..options.clone() };
        for &trucks in sizes {
            observer.begin("trial", &format!("Planning for {trucks} trucks"));
            inputs.map.fleet = owned.resized(trucks);
            let plans = [&live.record].into_iter().chain(&before).map(|start| {
                let formulation = layout.formulate(&inputs.config, &inputs.map, Some(start));
                solve(formulation, &layout.request(&each, Instant::now()), &mut journal)
            });
            let rank = |plan: &Plan| (layout.unserved_by_priority(&inputs.config, &plan.unserved), plan.wait_factor);
            let plan = plans.reduce(|a, b| if rank(&b) < rank(&a) { b } else { a }).expect("the live plan is a start");
            before = Some(checked(&inputs, &layout, &plan)?);
            let provenance = inputs.provenance(options);
            let outcome = layout.outcome(&inputs, &plan, journal.findings(), &provenance);
            found.push(FleetSize { trucks, summary: export::summarise(&outcome) });
        }
        let write = |dir: &Path| export::write_fleet_sizes(dir, &inputs.config, &found);
        journal.warn(folder.publish(Content::FleetSizes, 0, write)?.1);
        Ok(found)
    })
}

impl Question {
    /// The folder to write to, the inputs as they would be, and the live plan.
    pub(super) fn pose(
        &self,
        content: Content,
        settings: &[String],
        journal: &mut Journal,
    ) -> Result<(OutputFolder, Inputs, Published), Error> {
        let mut conditions = live::conditions_of(&self.live, self.conditions.clone());
        conditions.settings.extend_from_slice(settings);
        let mut config = stages::configure_for(&self.config, &conditions)?;
        config.input.sites.clone_from(&self.sites);
        if !Published::exists(&self.live) {
            let remedy = "Run `plowplan plan` first, or name the live plan's folder with --live.";
            return Err(Diagnostic::new(&self.live, "holds no plan to start from", remedy).into());
        }
        live::protect(&self.config, &self.out, Some(&self.live))?;
        let live = Published::read(&self.live)?;
        let folder = OutputFolder::open(&self.out)?;
        folder.ensure_room(content, if content == Content::Plan { &Published::FILES } else { &[] })?;
        let mut inputs = Inputs::read(config, Some(&folder.cache()?), journal)?;
        let problems: Vec<_> =
            self.without.iter().filter_map(|name| withdraw(&mut inputs, &live.record, name).err()).collect();
        if problems.is_empty() { Ok((folder, inputs, live)) } else { Err(Error::Input(problems)) }
    }
}

/// A depot's trucks work from elsewhere. A vehicle is not replaced, unless the fleet table has a spare one.
fn withdraw(Inputs { config, map, .. }: &mut Inputs, live: &Record, name: &str) -> Result<(), Diagnostic> {
    let (wanted, name) = match name.split_once(':') {
        Some((kind @ ("depot" | "vehicle"), name)) => (Some(kind), name),
        _ => (None, name),
    };
    let is_named = |own: &String| name_key(own) == name_key(name);
    let is_row = |truck: &Truck| truck.row.as_ref().is_some_and(|row| is_named(&row.name));
    let namesakes = live.vehicles.iter().filter(|vehicle| is_named(&vehicle.name));
    let vehicle = namesakes.max_by_key(|vehicle| vehicle.name == name);
    let truck = vehicle.and_then(|vehicle| config.truck_of(vehicle, &map.fleet)).or(map.fleet.named(name));
    let depot = map.depots.ids().find(|&id| is_named(&map.depots[id].name) && wanted != Some("vehicle"));
    let is_vehicle = vehicle.is_some() || truck.is_some() || map.fleet.trucks.iter().any(is_row);
    if depot.is_some() && is_vehicle && wanted.is_none() {
        let message = format!("--without {} could be a depot or a vehicle", quoted(name));
        let [depot, vehicle] = ["depot", "vehicle"].map(|kind| quoted(&format!("{kind}:{name}")));
        return Err(Diagnostic::new(&config.path, message, format!("Which is meant? Write {depot} or {vehicle}.")));
    }
    if let Some(id) = depot {
        close_depot(map, id);
    } else if wanted == Some("depot") {
        let known: Vec<_> = map.depots.iter().map(|depot| depot.name.as_str()).collect();
        let message = format!("--without {} names no depot", quoted(name));
        return Err(Diagnostic::new(&config.path, message, did_you_mean(name, &known)));
    } else if map.fleet.withdrawn.iter().any(|gone| map.fleet.identity(gone) == map.fleet.identity(name)) {
        return Ok(());
    } else if vehicle.is_some() || truck.is_some() {
        let in_use = live.vehicles.iter().filter(|other| config.truck_of(other, &map.fleet) == truck).count() as u32;
        if let Some(count) = truck.map(|id| &mut map.fleet.trucks[id].count) {
            *count = count.or(vehicle.and(Some(in_use))).map(|count| count.saturating_sub(1));
        }
        map.fleet.withdrawn.push(vehicle.map_or(name, |vehicle| &vehicle.name).to_owned());
    } else if map.fleet.trucks.iter().any(is_row) {
        for truck in map.fleet.trucks.iter_mut().filter(|truck| is_row(truck)) {
            truck.count = Some(0);
        }
    } else {
        let depots = map.depots.iter().map(|depot| depot.name.as_str());
        let known: Vec<_> = depots.chain(live.vehicles.iter().map(|vehicle| vehicle.name.as_str())).collect();
        let message = format!("--without {} names no depot and no vehicle", quoted(name));
        return Err(Diagnostic::new(&config.path, message, did_you_mean(name, &known)));
    }
    Ok(())
}

pub(super) fn close_depot(map: &mut RoadMap, depot: DepotId) {
    map.depots[depot].close();
    for truck in map.fleet.trucks.iter_mut().filter(|truck| truck.depot == Some(depot)) {
        truck.depot = None;
    }
}
