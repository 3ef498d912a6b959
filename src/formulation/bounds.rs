//! The lower bounds of a plan: for each method, and for the methods that share their trucks.

use super::Formulation;
use super::relax::relax;
use crate::error::Diagnostic;
use crate::ids::{IdVec, MethodId};
use crate::network::Times;
use crate::plan::{Unserved, Vehicle};
use crate::solver::kinds_that_share_work;

#[derive(Default)]
pub struct Bounds {
    pub by_method: IdVec<MethodId, u32>,
    pub vehicles: u32,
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

        let mut bounds = Bounds { by_method: IdVec::filled(0, config.methods.len()), ..Bounds::default() };
        let mut bound = |methods: &[MethodId]| {
            let relaxation = relax(config, &waits, self.map, network, methods, &served);
            let has_any = |vehicle: &&Vehicle| vehicle.methods().iter().any(|method| methods.contains(method));
            let (bound, fleet) =
                (relaxation.fewest_vehicles(), valid.map(|all| all.iter().filter(has_any).count() as u32));
            match fleet {
                Some(fleet) if bound < fleet && relaxation.refutes(fleet - 1) => fleet,
                // The plan is checked by a replay, so where it beats a bound, the bound is at fault.
                Some(fleet) if bound > fleet => {
                    let name = &config.methods[methods[0]].name;
                    let message = format!("the lower bound for {name} came out above the fleet, and is withdrawn");
                    let remedy = "This is a fault in plowplan. Please report it.";
                    bounds.warnings.push(Diagnostic::new(&config.path, message, remedy));
                    fleet.min(1)
                }
                _ => bound,
            }
        };
        let all = &self.places.kinds.all;
        for kinds in kinds_that_share_work(all, config.methods.len()) {
            let has = |method: &MethodId| kinds.iter().any(|&kind| all[kind].methods.contains(method));
            let methods: Vec<_> = config.methods.ids().filter(has).collect();
            let mut together = if methods.len() > 1 { bound(&methods) } else { 0 };
            for method in methods {
                bounds.by_method[method] = bound(&[method]);
                together = together.max(bounds.by_method[method]);
            }
            bounds.vehicles += together;
        }
        bounds
    }
}
