//! Ranks sites for a new depot, or the loss of each depot.
//!
//! The routes round each are searched with it and without it, from the live plan and with two seeds. So what the search
//! would have gained there anyway does not count, and the seeds show how much is chance.

use std::path::Path;
use std::time::Instant;

use super::journal::{Journal, Observer, Stage};
use super::stages::{Inputs, Layout, thread_pool};
use super::what_if::{Question, close_depot};
use super::{Options, guards};
use crate::formulation::Appraisal;
use crate::model::ids::DepotId;
use crate::model::units::Seconds;
use crate::model::{Error, Record};
use crate::output::export::{self, Figure, Ranking, Trial};
use crate::output::publish::Content;
use crate::solver::{Parameters, Request};

const SEEDS: u64 = 2;

/// The question's sites if it has any, and otherwise its depots.
pub fn rank_depots(question: &Question, options: &Options, observer: &dyn Observer) -> Result<Ranking, Error> {
    let mut journal = Journal::start(observer);
    thread_pool(options.threads)?.install(|| {
        let (mut folder, mut inputs, live) = question.pose(Content::Ranking, &[], &mut journal)?;
        guards::against_unlimited_fleet(&inputs)?;
        let (layout, adds) = (Layout::of(&inputs, &mut journal)?, question.sites.is_some());
        let open = inputs.map.depots.clone();
        let candidates = Vec::from_iter(open.ids().filter(|&id| open[id].is_site == adds && !open[id].is_closed()));
        // A depot is a choice for years, in which drivers learn new roads and trucks move house.
        inputs.config.nightly.change_threshold = Seconds(0.0);
        inputs.config.nightly.locked.clear();
        for site in inputs.map.depots.iter_mut().filter(|depot| depot.is_site) {
            site.close();
        }
        for truck in inputs.map.fleet.trucks.iter_mut().filter(|_| adds) {
            truck.depot = None;
        }
        let mut parameters = Parameters { handover_cost: 0.0, ..options.parameters.clone() };
        parameters.without.push("fairness".to_owned());
        // The routes of a lost depot are made anew, and the others only improved.
        parameters.repair_effort *= if adds { 0.5 } else { 1.0 };
        let time_limit = options.time_limit.map(|all| all / (2 * candidates.len() as u32 + 1));
        let each = Options { parameters, time_limit, no_exact_pieces: true, ..options.clone() };

        journal.begin(Stage::Solve);
        let (depots, fleet, mut trials) = (inputs.map.depots.clone(), inputs.map.fleet.clone(), Vec::new());
        for (number, &depot) in (1..).zip(&candidates) {
            observer.begin("trial", &format!("Trying {}, {number} of {}", open[depot].name, candidates.len()));
            let before = figures(&inputs, &layout, &live.record, depot, &each);
            if adds {
                inputs.map.depots[depot] = open[depot].clone();
            } else {
                close_depot(&mut inputs.map, depot);
            }
            trials.push(Trial { depot, before, after: figures(&inputs, &layout, &live.record, depot, &each) });
            (inputs.map.depots, inputs.map.fleet) = (depots.clone(), fleet.clone());
        }

        journal.begin(Stage::Export);
        let ranking = Ranking::of(&inputs.map, &trials, adds);
        let write = |dir: &Path| export::write_ranking(dir, layout.stages(&inputs), &ranking);
        journal.warn(folder.publish(Content::Ranking, 0, write)?.1);
        Ok(ranking)
    })
}

/// One for each seed.
fn figures(
    Inputs { config, map, .. }: &Inputs,
    layout: &Layout,
    live: &Record,
    depot: DepotId,
    options: &Options,
) -> Vec<Figure> {
    let deadline = options.time_limit.map(|limit| Instant::now() + limit);
    let request = |offset| Request {
        seed: options.seed.wrapping_add(offset),
        deadline,
        ..layout.request(options, Instant::now())
    };
    let figure = |Appraisal { unserved, vehicles, fleet_cost, time }| Figure {
        unserved_m: layout.unserved_by_priority(config, &unserved).into_iter().map(|metres| metres as i64).collect(),
        fleet_cost,
        vehicles: vehicles as i64,
        time,
    };
    let requests = Vec::from_iter((0..SEEDS).map(request));
    layout.formulate(config, map, Some(live)).appraise(depot, &requests).into_iter().map(figure).collect()
}
