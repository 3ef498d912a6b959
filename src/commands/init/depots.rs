//! Suggests depots: one in the middle of each share of the maintained roads.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::guess::Guesses;
use super::sheet::Dialect;
use crate::attributes::Profiles;
use crate::input::source::SourceNode;
use crate::model::units::{Metres, Position};

const ROAD_PER_DEPOT: Metres = Metres(200_000.0);
/// The furthest that a depot's roads should spread, however few they are.
const SPREAD_PER_DEPOT: Metres = Metres(50_000.0);
const MAX_DEPOTS: usize = 5000;

pub struct Suggestion {
    pub sites: Vec<Position>,
    pub maintained: Metres,
}

impl Suggestion {
    pub fn table(&self, dialect: Dialect) -> Vec<u8> {
        let row = |(number, site): (usize, &Position)| {
            let (lon, lat) = (dialect.number(site.lon(), 7), dialect.number(site.lat(), 7));
            let note = "SUGGESTED: not a real depot. Replace it with your own.";
            [&format!("Suggested {number}"), &lon, &lat, "chemical inert", "", note].map(String::from)
        };
        dialect.table(["name", "lon", "lat", "materials", "vehicles", "note"], (1..).zip(&self.sites).map(row))
    }
}

/// A node that can be driven to and from, with the maintained length that it stands for.
struct Place {
    position: Position,
    on_sphere: [f64; 3],
    work: f64,
    may_hold_depot: bool,
}

pub fn suggest(profiles: &Profiles, guesses: &Guesses) -> Suggestion {
    let lines = profiles.lines;
    let (mut arcs, mut work) = (Vec::new(), vec![0.0; lines.positions.len()]);
    let mut may_hold_depot = vec![false; lines.positions.len()];
    for (way, road) in profiles.ways() {
        let is_maintained = guesses.maintains(road);
        if is_maintained || road.in_network && !road.is_closed() {
            for ([a, b], [from, to]) in lines.segments(way).filter(|segment| segment.1[0] != segment.1[1]) {
                arcs.extend(
                    [(a.0, b.0), (b.0, a.0)].into_iter().zip(road.traits.directions).filter(|a| a.1).map(|a| a.0),
                );
                may_hold_depot[a.0 as usize] |= !road.traits.tunnel && !road.class.starts_with("motorway");
                work[a.0 as usize] += if is_maintained { from.distance(to).0 } else { 0.0 };
            }
        }
    }

    let parts = kosaraju_scc(&DiGraph::<(), ()>::from_edges(arcs));
    let work_in = |part: &[NodeIndex]| part.iter().map(|node| work[node.index()]).sum::<f64>();
    let tourable = parts.iter().filter(|part| part.len() > 1);
    let main = tourable.clone().max_by(|a, b| work_in(a).total_cmp(&work_in(b)).then(a.len().cmp(&b.len())));
    // An island with work enough gets depots of its own.
    let served = tourable.filter(|&part| Some(part) == main || work_in(part) >= ROAD_PER_DEPOT.0 / 4.0);
    let mut sites = Vec::new();
    for part in served {
        let place = |node: &NodeIndex| {
            let position = lines.position(SourceNode(node.index() as u32))?;
            let may_hold_depot = may_hold_depot[node.index()];
            Some(Place { position, on_sphere: position.on_sphere(), work: work[node.index()], may_hold_depot })
        };
        let mut places: Vec<_> = part.iter().filter_map(place).collect();
        if places.iter().any(|place| place.work > 0.0) {
            places.retain(|place| place.work > 0.0);
        }
        let count = (work_in(part) / ROAD_PER_DEPOT.0).round() as usize;
        share_out(&mut places, count.clamp(1, MAX_DEPOTS), &mut sites);
    }
    sites.sort();
    Suggestion { sites, maintained: Metres(work.iter().sum()) }
}

/// Cuts the places across their longest axis into shares of equal work, until each share has one depot.
fn share_out(places: &mut [Place], count: usize, sites: &mut Vec<Position>) {
    let spread = |axis: usize| {
        let along = || places.iter().map(|place| place.on_sphere[axis]);
        along().fold(f64::MIN, f64::max) - along().fold(f64::MAX, f64::min)
    };
    let axis = (0..3).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or_default();
    let count = if spread(axis) > SPREAD_PER_DEPOT.0 { count.max(2) } else { count };
    if count == 1 || places.len() < 2 {
        return sites.extend(middle(places));
    }
    places.sort_by(|a, b| a.on_sphere[axis].total_cmp(&b.on_sphere[axis]).then(a.position.cmp(&b.position)));
    let mut share = places.iter().map(|place| place.work).sum::<f64>() * (count / 2) as f64 / count as f64;
    let within_share = places.iter().take_while(|place| {
        share -= place.work;
        share >= 0.0
    });
    let cut = within_share.count().clamp(1, places.len() - 1);
    let (first, second) = places.split_at_mut(cut);
    share_out(first, count / 2, sites);
    share_out(second, count - count / 2, sites);
}

/// The place nearest to the centre of the work.
fn middle(places: &[Place]) -> Option<Position> {
    let total = places.iter().map(|place| place.work).sum::<f64>().max(f64::MIN_POSITIVE);
    let centre = [0, 1, 2].map(|axis| places.iter().map(|p| p.on_sphere[axis] * p.work).sum::<f64>() / total);
    let away = |place: &Place| rstar::PointDistance::distance_2(&place.on_sphere, &centre);
    let best = places.iter().min_by(|a, b| b.may_hold_depot.cmp(&a.may_hold_depot).then(away(a).total_cmp(&away(b))));
    best.map(|place| place.position)
}
