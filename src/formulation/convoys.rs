//! The convoys that a fleet can form. To the solver each is one more kind of vehicle, which costs several trucks.

use std::collections::BTreeSet;

use super::kinds::Kinds;
use crate::input::config::Config;
use crate::model::ids::{KindId, MethodId};
use crate::model::{Fleet, RoadMap, Truck};
use crate::network::{Network, Times};
use crate::solver::problem::{Capacity, VehicleKind};
use crate::solver::quantities::Price;

/// Each kind of truck is tried with so many others, the most alike first. Every kind of convoy slows the search.
const MOST_PARTNERS: usize = 6;

impl<'a> Kinds<'a> {
    pub(super) fn add_convoys(&mut self, config: &'a Config, map: &RoadMap, fleet: &Fleet, network: &'a Network) {
        let mut wanted = BTreeSet::new();
        for (road, duty) in network.roads.iter().filter_map(|road| Some((road, road.duty?))) {
            let widths = [road.abreast().min(road.passes()), road.passes() % road.abreast()];
            wanted.extend(widths.into_iter().filter(|&width| width > 1).map(|width| (duty.method, usize::from(width))));
        }
        let teams: BTreeSet<_> = wanted.into_iter().flat_map(|(method, width)| self.teams(method, width)).collect();
        for mut members in teams {
            let truck = |&kind: &KindId| &fleet.trucks[self.trucks[kind][0]];
            let Some(times) = convoy_times(config, map, network, members.iter().map(truck)) else { continue };
            // A convoy that turns out to need fewer trucks keeps the first ones, which must explain its way.
            let largest = map.largest(members.iter().map(|kind| truck(kind).size_class));
            members.sort_by_key(|kind| Some(truck(kind).size_class) != largest);
            if let Some(joined) =
                members.iter().map(|&kind| Some(self.all[kind].clone())).reduce(|a, b| together(&a?, &b?)).flatten()
            {
                let profile = self.profile(times);
                self.all.push(VehicleKind { profile, count: None, convoy: members, ..joined });
                self.trucks.push(Vec::new());
            }
        }
    }

    /// Sorted lists of so many single trucks with a method.
    fn teams(&self, method: MethodId, width: usize) -> Vec<Vec<KindId>> {
        let able = Vec::from_iter(self.all.ids().filter(|&kind| self.all[kind].methods.contains(&method)));
        let mut teams = Vec::new();
        for &first in &able {
            let own = &self.all[first];
            let left = |kind| self.all[kind].count.map_or(width, |count| count as usize - usize::from(kind == first));
            let mut partners = able.clone();
            partners.retain(|&kind| left(kind) > 0 && together(own, &self.all[kind]).is_some());
            partners.sort_by_key(|&kind| {
                let other = &self.all[kind];
                let loads = [own, other].map(|kind| kind.capacities[method].limit.0);
                (
                    kind != first,
                    own.ties != other.ties,
                    own.profile != other.profile,
                    own.shift != other.shift,
                    loads[0].abs_diff(loads[1]),
                    kind.0.abs_diff(first.0),
                )
            });
            for skipped in 0..partners.len().min(MOST_PARTNERS) {
                let others = partners[skipped..].iter().flat_map(|&kind| std::iter::repeat_n(kind, left(kind)));
                let mut team = Vec::from_iter([first].into_iter().chain(others).take(width));
                team.sort();
                teams.extend((team.len() == width).then_some(team));
            }
        }
        teams
    }
}

/// `None` where each of the trucks is kept out of some road that another may take.
pub fn convoy_times<'a, 't>(
    config: &'a Config,
    map: &RoadMap,
    network: &'a Network,
    trucks: impl Iterator<Item = &'t Truck> + Clone,
) -> Option<Times<'a>> {
    let size = map.largest(trucks.clone().map(|truck| truck.size_class))?;
    Times::of_convoy(trucks.map(|truck| Times::new(config, network, truck)), size)
}

/// What two can do together, if they can share a home and measure their loads alike.
fn together(a: &VehicleKind, b: &VehicleKind) -> Option<VehicleKind> {
    let least = |(a, b): (&Capacity, &Capacity)| if a.limit <= b.limit { *a } else { *b };
    (a.weighs == b.weighs && a.depot.zip(b.depot).is_none_or(|(a, b)| a == b)).then(|| VehicleKind {
        methods: a.methods.iter().copied().filter(|method| b.methods.contains(method)).collect(),
        capacities: a.capacities.iter().zip(b.capacities.iter()).map(least).collect(),
        shift: a.shift.min(b.shift),
        price: Price(a.price.0 + b.price.0),
        depot: a.depot.or(b.depot),
        ties: a.ties.iter().copied().filter(|tie| b.ties.contains(tie)).collect(),
        ..a.clone()
    })
}
