//! The lower bounds of a plan: for each method, and for the methods that share their trucks.

use rayon::prelude::*;

use super::Formulation;
use super::relax::relax;
use crate::model::ids::{IdVec, KindId, MethodId, PriorityId, RoadId};
use crate::model::units::Seconds;
use crate::model::{Diagnostic, Unserved, Vehicle};
use crate::network::Times;
use crate::solver::bound::{MOST_EXACT_ROADS, Relaxation};
use crate::solver::kinds_that_share_work;

#[derive(Default)]
pub struct Bounds {
    pub by_method: IdVec<MethodId, u32>,
    pub vehicles: u32,
    /// Of all cycles together.
    pub time: Seconds,
    pub warnings: Vec<Diagnostic>,
}

/// What the roads alone say of any plan that serves them.
pub struct Floors {
    served: IdVec<RoadId, bool>,
    waits: IdVec<PriorityId, Vec<Seconds>>,
    /// Each method by itself, and then each group of several.
    each: Vec<Floor>,
}

struct Floor {
    methods: Vec<MethodId>,
    /// Its methods share their trucks with no other.
    is_group: bool,
    vehicles: u32,
    time: Seconds,
}

impl Floor {
    fn fleet<'v>(&self, vehicles: &'v [Vehicle]) -> impl Iterator<Item = &'v Vehicle> {
        vehicles.iter().filter(|vehicle| vehicle.methods().iter().any(|method| self.methods.contains(method)))
    }
}

impl Formulation<'_> {
    /// Each bound may take so many steps.
    pub(super) fn floors(&self, unserved: &[Unserved], wait_factor: f64, steps: u64) -> Floors {
        let config = self.config;
        let mut served = IdVec::filled(true, self.network.roads.len());
        for unserved in unserved {
            served[unserved.road] = false;
        }
        let times = Times::at_best(config, self.network, [].into_iter());
        let stretched = |class| times.waits(class).into_iter().map(|wait| wait * wait_factor).collect();
        let mut floors = Floors { served, waits: config.priorities.ids().map(stretched).collect(), each: Vec::new() };

        let all = &self.places.kinds.all;
        let methods_of = |kinds: Vec<KindId>| {
            let has = |method: &MethodId| kinds.iter().any(|&kind| all[kind].methods.contains(method));
            config.methods.ids().filter(has).collect()
        };
        let groups: Vec<Vec<_>> =
            kinds_that_share_work(all, config.methods.len()).into_iter().map(methods_of).collect();
        let mut sets: Vec<_> = config.methods.ids().map(|method| vec![method]).collect();
        sets.extend(groups.iter().filter(|group| group.len() > 1).cloned());
        let floor = |methods: Vec<MethodId>| {
            let is_group = groups.contains(&methods);
            let (vehicles, time) = self.relaxation(&floors, &methods).bounds(is_group, steps);
            Floor { vehicles: vehicles.max(self.fewest_in_convoys(&floors, &methods)), methods, is_group, time }
        };
        floors.each = sets.into_par_iter().map(floor).collect();
        floors
    }

    /// A convoy treats no more than one direction of a road at a time, however many trucks it has.
    fn fewest_in_convoys(&self, floors: &Floors, methods: &[MethodId]) -> u32 {
        let (config, network) = (self.config, self.network);
        let times =
            Times::at_best(config, network, methods.iter().flat_map(|&method| self.map.fleet.with_method(method)));
        let cycle = times.shift() * f64::from(config.vehicle.shifts_per_cycle);
        let (mut convoys, mut narrowest, mut widest) = (0.0, u8::MAX, 0);
        for (id, road) in network.roads.entries().filter(|&(id, road)| floors.served[id] && road.abreast() > 1) {
            let Some(duty) = road.duty.filter(|duty| methods.contains(&duty.method)) else { continue };
            let wait = floors.waits[duty.priority].iter().copied().fold(Seconds(0.0), Seconds::max).min(cycle);
            for need in network.needs(id, 2) {
                let width = need.iter().map(|&arc| network.driving(arc).passes.min(road.abreast())).min().unwrap_or(1);
                convoys += need.iter().map(|&arc| times.treating(arc).0 / wait.0).fold(f64::INFINITY, f64::min);
                (narrowest, widest) = (narrowest.min(width), widest.max(width));
            }
        }
        let convoys = (convoys - 1e-9).ceil().max(1.0) as u32;
        u32::from(widest) + (convoys - 1) * u32::from(narrowest)
    }

    fn relaxation<'f>(&self, floors: &'f Floors, methods: &[MethodId]) -> Relaxation<'f> {
        relax(self.config, &floors.waits, self.map, self.network, methods, &floors.served)
    }

    /// Spares a large network the building of relaxations that would be turned down.
    fn is_small(&self) -> bool {
        self.network.roads.len() <= MOST_EXACT_ROADS
    }

    /// `valid` is a plan that serves the same roads, if there is one to compare with.
    pub(super) fn bounds(&self, floors: &Floors, valid: Option<&[Vehicle]>) -> Bounds {
        let config = self.config;
        let mut bounds = Bounds { by_method: IdVec::filled(0, config.methods.len()), ..Bounds::default() };
        for floor in &floors.each {
            let Floor { ref methods, is_group, vehicles: mut fewest, mut time } = *floor;
            match valid.map(|all| floor.fleet(all).count() as u32) {
                Some(fleet)
                    if fewest < fleet && self.is_small() && self.relaxation(floors, methods).refutes(fleet - 1) =>
                {
                    fewest = fleet;
                }
                // The plan is checked by a replay, so where it beats a bound, the bound is at fault.
                Some(fleet) if fewest > fleet => {
                    let name = &config.methods[methods[0]].name;
                    let message = format!("the lower bound for {name} came out above the fleet, and is withdrawn");
                    let remedy = "This is a fault in plowplan. Please report it.";
                    bounds.warnings.push(Diagnostic::new(&config.path, message, remedy));
                    (fewest, time) = (fleet.min(1), Seconds(0.0));
                }
                _ => {}
            }
            if let [method] = methods[..] {
                bounds.by_method[method] = fewest;
            }
            if is_group {
                bounds.vehicles += methods.iter().map(|&method| bounds.by_method[method]).fold(fewest, u32::max);
                bounds.time += time;
            }
        }
        bounds
    }

    /// Whether it is proven that as many vehicles cannot treat and deadhead for less time than these do.
    pub(super) fn drives_least(&self, floors: &Floors, vehicles: &[Vehicle]) -> bool {
        let is_proven = |floor: &Floor| {
            let driving = floor.fleet(vehicles).flat_map(|vehicle| &vehicle.steps).map(|step| step.end - step.start);
            let fleet = floor.fleet(vehicles).count() as u32;
            self.relaxation(floors, &floor.methods).refutes_less_driving(fleet, driving.sum())
        };
        let is_district = self.network.roads.iter().filter(|road| road.duty.is_some()).count() <= MOST_EXACT_ROADS;
        !vehicles.is_empty() && is_district && floors.each.par_iter().filter(|floor| floor.is_group).all(is_proven)
    }
}
