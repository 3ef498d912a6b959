//! The fleet as the solver sees it: trucks that it cannot tell apart are one kind.

use std::collections::BTreeSet;

use crate::input::config::Config;
use crate::model::ids::{Id, IdVec, KindId, TruckId};
use crate::model::{Capacity, Fleet, RoadMap, Spread, Truck};
use crate::network::{Network, Times};
use crate::solver::problem::{self, ProfileId, VehicleKind};
use crate::solver::quantities::{Load, Price, Ticks};

pub struct Kinds<'a> {
    pub all: IdVec<KindId, VehicleKind>,
    /// Empty for a convoy.
    pub trucks: IdVec<KindId, Vec<TruckId>>,
    /// `None` for one that is not available.
    pub of_truck: IdVec<TruckId, Option<KindId>>,
    pub profiles: IdVec<ProfileId, Times<'a>>,
}

impl<'a> Kinds<'a> {
    pub fn new(config: &'a Config, map: &RoadMap, fleet: &Fleet, network: &'a Network) -> Self {
        let none = IdVec::filled(None, fleet.trucks.len());
        let mut kinds =
            Self { all: IdVec::default(), trucks: IdVec::default(), of_truck: none, profiles: IdVec::default() };
        // Some of the map's trucks may be missing from this fleet.
        let tied = network.roads.iter().filter_map(|road| road.duty?.vehicle);
        let tied: BTreeSet<_> = tied.filter(|tie| tie.index() < fleet.trucks.len()).collect();
        // Where the fleet is given, what it costs is spent already.
        let dearest = fleet.available().map(|(_, truck)| truck.cost).fold(0.0, f64::max);
        let dearest = if config.goal.minimises_waits { 0.0 } else { dearest };
        for (id, truck) in fleet.available() {
            let times = Times::new(config, network, truck);
            let own = kind(
                config,
                truck,
                kinds.profile(times),
                Ticks::allowed(times.shift()),
                Price::of(truck.cost, dearest),
            );
            let new = VehicleKind { ties: tied.iter().copied().filter(|&tie| fleet.honours(id, tie)).collect(), ..own };
            let is_alike =
                |&other: &KindId| kinds.all[other] == VehicleKind { count: kinds.all[other].count, ..new.clone() };
            let kind = kinds.all.ids().find(is_alike).unwrap_or_else(|| {
                kinds.trucks.push(Vec::new());
                kinds.all.push(VehicleKind { count: Some(0), ..new.clone() })
            });
            kinds.all[kind].count = kinds.all[kind].count.zip(truck.count).map(|(known, more)| known + more);
            kinds.trucks[kind].push(id);
            kinds.of_truck[id] = Some(kind);
        }
        kinds.add_convoys(config, map, fleet, network);
        kinds
    }

    pub fn profile(&mut self, times: Times<'a>) -> ProfileId {
        let known = self.profiles.ids().find(|&profile| self.profiles[profile].drives_like(times));
        known.unwrap_or_else(|| self.profiles.push(times))
    }
}

fn kind(config: &Config, truck: &Truck, profile: ProfileId, shift: Ticks, price: Price) -> VehicleKind {
    let capacity = |method| problem::Capacity {
        limit: truck.reach(method, Spread::Lane).map_or(Load::UNLIMITED, Load::allowed),
        counts_driven: matches!(truck.capacity(method), Capacity::Driven(_)),
    };
    let own = |(id, method)| if truck.methods.contains(&id) { capacity(method) } else { problem::Capacity::default() };
    VehicleKind {
        methods: truck.methods.clone(),
        capacities: config.methods.entries().map(own).collect(),
        weighs: truck.load.is_some(),
        profile,
        shift,
        price,
        count: truck.count,
        depot: truck.depot,
        ties: Vec::new(),
        convoy: Vec::new(),
    }
}
