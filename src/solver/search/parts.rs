//! Cuts a method's vehicles into parts that threads can search independently.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::solver::route::Route;
use crate::solver::workload::{StopId, Workload};

/// Splits routes into `count` parts of neighbours, with about as many routes each.
///
/// Stops are numbered along the decomposition's dissection, so a run of their numbers is a region bounded by
/// separators. Every other split cuts across those instead, or vehicles on two sides of one would never meet.
pub fn split(workload: &Workload, mut routes: Vec<Route>, count: usize, rng: &mut Pcg64Mcg) -> Vec<Vec<Route>> {
    if count <= 1 || routes.len() < 2 {
        return vec![routes];
    }
    if rng.random_ratio(1, 3) {
        routes.sort_by_cached_key(centre);
    } else {
        let anchor = centre(&routes[rng.random_range(0..routes.len())]);
        let away = |from: StopId, route: &Route| workload.legs.time(from, centre(route));
        let far = routes.iter().max_by_key(|route| away(anchor, route)).map_or(anchor, centre);
        routes.sort_by_cached_key(|route| away(anchor, route) - away(far, route));
    }
    let rest = routes.split_off(routes.len() * (count / 2) / count);
    let mut parts = split(workload, routes, count / 2, rng);
    parts.extend(split(workload, rest, count - count / 2, rng));
    parts.retain(|part| !part.is_empty());
    parts
}

/// The median of a route's stops in the dissection's order.
pub fn centre(route: &Route) -> StopId {
    let mut stops: Vec<_> = route.stops().collect();
    let middle = stops.len() / 2;
    *stops.select_nth_unstable(middle).1
}
