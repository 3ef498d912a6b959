//! The lower bounds of a plan: for each method, and for the methods that share their trucks.

use rayon::prelude::*;

use super::Formulation;
use super::relax::relax;
use crate::error::Diagnostic;
use crate::ids::{IdVec, KindId, MethodId};
use crate::network::Times;
use crate::plan::{Unserved, Vehicle};
use crate::solver::kinds_that_share_work;
use crate::units::Seconds;

#[derive(Default)]
pub struct Bounds {
    pub by_method: IdVec<MethodId, u32>,
    pub vehicles: u32,
    /// Of all cycles together.
    pub time: Seconds,
    /// With as many vehicles as the valid plan has, no plan treats and deadheads for less time.
    pub drives_least: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Formulation<'_> {
    /// `valid` is a plan that serves the same roads, if there is one to compare with.
    pub(super) fn bounds(&self, unserved: &[Unserved], wait_factor: f64, valid: Option<&[Vehicle]>) -> Bounds {
        let (config, network) = (self.config, self.network);
        let mut served = IdVec::filled(true, network.roads.len());
        for unserved in unserved {
            served[unserved.road] = false;
        }
        let times = Times::at_best(config, network, [].into_iter());
        let stretched = |class| times.waits(class).into_iter().map(|wait| wait * wait_factor).collect();
        let waits = config.priorities.ids().map(stretched).collect();

        // Each method by itself, and then each group of methods that share their trucks.
        let all = &self.places.kinds.all;
        let methods_of = |kinds: Vec<KindId>| {
            let has = |method: &MethodId| kinds.iter().any(|&kind| all[kind].methods.contains(method));
            config.methods.ids().filter(has).collect()
        };
        let groups: Vec<Vec<_>> =
            kinds_that_share_work(all, config.methods.len()).into_iter().map(methods_of).collect();
        let mut sets: Vec<_> = config.methods.ids().map(|method| vec![method]).collect();
        sets.extend(groups.iter().filter(|group| group.len() > 1).cloned());
        let bound = |methods: &Vec<MethodId>| {
            let relaxation = relax(config, &waits, self.map, network, methods, &served);
            let has_any = |vehicle: &&Vehicle| vehicle.methods().iter().any(|method| methods.contains(method));
            let fleet = valid.map(|all| all.iter().filter(has_any).count() as u32);
            let (fewest, time) = relaxation.bounds(groups.contains(methods));
            let fewest = fleet.filter(|&fleet| fewest < fleet && relaxation.refutes(fleet - 1)).unwrap_or(fewest);
            let drives_least = valid.zip(fleet).filter(|_| groups.contains(methods)).is_none_or(|(all, fleet)| {
                let steps = all.iter().filter(has_any).flat_map(|vehicle| &vehicle.steps);
                relaxation.refutes_less_driving(fleet, steps.map(|step| step.end - step.start).sum())
            });
            (fewest, time, fleet, drives_least)
        };
        let found: Vec<_> = sets.par_iter().map(bound).collect();

        let mut bounds = Bounds { by_method: IdVec::filled(0, config.methods.len()), ..Bounds::default() };
        bounds.drives_least = valid.is_some_and(|all| !all.is_empty()) && found.iter().all(|found| found.3);
        for (methods, (mut fewest, mut time, fleet, _)) in sets.iter().zip(found) {
            // The plan is checked by a replay, so where it beats a bound, the bound is at fault.
            if let Some(fleet) = fleet.filter(|&fleet| fewest > fleet) {
                let name = &config.methods[methods[0]].name;
                let message = format!("the lower bound for {name} came out above the fleet, and is withdrawn");
                let remedy = "This is a fault in plowplan. Please report it.";
                bounds.warnings.push(Diagnostic::new(&config.path, message, remedy));
                (fewest, time) = (fleet.min(1), Seconds(0.0));
            }
            if let [method] = methods[..] {
                bounds.by_method[method] = fewest;
            }
            if groups.contains(methods) {
                bounds.vehicles += methods.iter().map(|&method| bounds.by_method[method]).fold(fewest, u32::max);
                bounds.time += time;
            }
        }
        bounds
    }
}
