//! Recognises routes that are driven together, and makes one of them.

use rustc_hash::FxHashSet;

use super::ordered::Track;
use crate::formulation::{Route, Work};
use crate::model::ids::{ArcId, MethodId, RoadId};
use crate::network::{Network, Road};

/// Of a follower's length, the share that its leader drives too. And of the leader's, which may have side roads of its own.
const LEAST_SHARES: [f64; 2] = [0.9, 0.6];

/// A follower's name and its leader's, and whether the roads table asks for that.
pub struct Pair {
    pub names: [String; 2],
    pub is_abreast: bool,
}

pub trait Joinable: Sized {
    fn name(&self) -> &str;
    fn method(&self) -> MethodId;
    fn arcs(&self) -> FxHashSet<ArcId>;
    fn take_on(&mut self, follower: Self);
}

/// A route joins a longer one whose way it shares, where that has lanes to be treated abreast.
pub fn join<R: Joinable>(network: &Network, routes: Vec<R>, pairs: &mut Vec<Pair>) -> Vec<R> {
    let road = |arc: &ArcId| &network.roads[arc.road()];
    let length =
        |arcs: &mut dyn Iterator<Item = &ArcId>| arcs.map(|arc| road(arc).length.millimetres()).sum::<u64>() as f64;
    let mut routes = Vec::from_iter(routes.into_iter().map(|route| (route.arcs(), route)).enumerate());
    routes.sort_by_cached_key(|(_, (arcs, _))| std::cmp::Reverse(length(&mut arcs.iter()) as u64));
    let mut leaders = Vec::<(usize, FxHashSet<ArcId>, R)>::new();
    for (index, (arcs, route)) in routes {
        let share = |of: &FxHashSet<ArcId>, led: &FxHashSet<ArcId>, test: fn(&Road) -> bool| {
            length(&mut arcs.intersection(led).filter(|arc| test(road(arc)))) / length(&mut of.iter())
        };
        let leads = |(_, led, leader): &&mut (_, FxHashSet<ArcId>, R)| {
            leader.method() == route.method()
                && [&arcs, led].into_iter().zip(LEAST_SHARES).all(|(of, least)| share(of, led, |_| true) >= least)
                && share(&arcs, led, |road| road.passes() > 1) > 0.0
        };
        if let Some((_, led, leader)) = leaders.iter_mut().find(leads) {
            let is_abreast = share(&arcs, led, |road| road.abreast() > 1) > 0.0;
            pairs.push(Pair { names: [route.name(), leader.name()].map(String::from), is_abreast });
            if is_abreast {
                leader.take_on(route);
                continue;
            }
        }
        leaders.push((index, arcs, route));
    }
    leaders.sort_by_key(|(index, ..)| *index);
    leaders.into_iter().map(|(.., route)| route).collect()
}

impl Joinable for Route {
    fn name(&self) -> &str {
        &self.name
    }

    fn method(&self) -> MethodId {
        self.method
    }

    fn arcs(&self) -> FxHashSet<ArcId> {
        match &self.work {
            Work::Roads(roads) => roads.iter().copied().map(RoadId::forward).collect(),
            Work::Drives(drives) => drives.iter().map(|&(arc, _)| arc).collect(),
        }
    }

    fn take_on(&mut self, follower: Self) {
        self.followers.push(follower.name);
        if let (Work::Roads(roads), Work::Roads(more)) = (&mut self.work, follower.work) {
            roads.extend(more);
            roads.sort();
            roads.dedup();
        }
    }
}

impl Joinable for Track {
    fn name(&self) -> &str {
        &self.name
    }

    fn method(&self) -> MethodId {
        self.method
    }

    fn arcs(&self) -> FxHashSet<ArcId> {
        self.drives.iter().map(|&(arc, _)| arc).collect()
    }

    /// Both then drive all of the leader's way, and whatever else the follower may treat.
    fn take_on(&mut self, follower: Self) {
        self.followers.push(follower.name);
        let [own, others] =
            [&self.drives, &follower.drives].map(|drives| Vec::from_iter(drives.iter().map(|drive| drive.0)));
        let mut merged = Vec::new();
        for change in similar::capture_diff_slices(similar::Algorithm::Myers, &own, &others) {
            let (tag, own, others) = change.as_tag_tuple();
            let (own, others) = (&self.drives[own], &follower.drives[others]);
            if tag == similar::DiffTag::Equal {
                merged.extend(own.iter().zip(others).map(|(&(arc, a), &(_, b))| (arc, a.zip(b).map(|(a, b)| a + b))));
            } else {
                merged.extend(own.iter().chain(others.iter().filter(|(_, trucks)| *trucks != Some(0))));
            }
        }
        self.drives = merged;
    }
}
