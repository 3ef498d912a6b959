//! Finds the roads of each route.

use std::collections::{BTreeMap, BTreeSet};

use geo::Contains;
use rustc_hash::{FxHashMap, FxHashSet};

use super::convoys::{self, Pair};
use super::matched::Matched;
use super::ordered::{self, Track};
use super::read::{Drawn, free_name};
use crate::attributes::vocabulary;
use crate::formulation::{Route, Work};
use crate::input::config::Config;
use crate::input::overlay::{EdgeId, Graph, Hop};
use crate::model::ids::{ArcId, Id, IdVec, MethodId, RoadId};
use crate::model::text::quoted;
use crate::model::units::Metres;
use crate::model::{Diagnostic, RoadMap};
use crate::network::Network;

/// Returns the routes and the warnings.
pub fn lay(
    config: &Config,
    map: &RoadMap,
    network: &Network,
    drawn: &[Drawn],
    matched: Matched,
) -> (Vec<Route>, Vec<Diagnostic>) {
    let Matched { graph, laid, mut warnings } = matched;
    let ground = Ground::new(map, network, graph);
    let has_line: FxHashSet<_> = laid.iter().flatten().flat_map(|laid| &laid.hops).map(|hop| hop.edge).collect();
    let twins = ground.graph.twins(|edge| has_line.contains(&edge));
    let mut taken: BTreeSet<_> = drawn.iter().map(|route| route.name.to_lowercase()).collect();
    let (mut routes, mut tracks) = (Vec::new(), Vec::new());
    for (route, laid) in drawn.iter().zip(&laid) {
        let name = route.name.clone();
        if route.is_ordered {
            let drives = ground.drives(
                route
                    .strokes
                    .iter()
                    .zip(laid)
                    .flat_map(|(stroke, laid)| laid.hops.iter().map(|&hop| (hop, stroke.treats.map(u8::from)))),
            );
            let treated = drives.iter().filter(|(_, treats)| *treats != Some(0)).map(|(arc, _)| arc.road());
            tracks.push(Track {
                method: method_of(config, network, &name, treated),
                name,
                followers: Vec::new(),
                drives,
            });
        } else if route.areas.is_empty() {
            let mut edges: FxHashSet<_> = laid.iter().flat_map(|laid| &laid.hops).map(|hop| hop.edge).collect();
            edges.extend(
                twins.iter().filter(|(_, twin)| edges.contains(twin)).map(|(bare, _)| *bare).collect::<Vec<_>>(),
            );
            let roads = ground.roads_under(&edges);
            routes.push(Route {
                method: method_of(config, network, &name, roads.iter().copied()),
                name,
                followers: Vec::new(),
                work: Work::Roads(roads),
            });
        } else {
            routes.extend(territory(config, network, route, &mut taken));
        }
    }
    let mut pairs = Vec::new();
    let mut routes = convoys::join(network, routes, &mut pairs);
    routes.extend(ordered::routes(network, convoys::join(network, tracks, &mut pairs)));
    for Pair { names, is_abreast } in pairs {
        let [follower, leader] = names.map(|name| quoted(&name));
        let (finding, remedy) = match is_abreast {
            true => {
                ("so it is imported as its follower, on all of its way", "If it is not, lower abreast on their roads.")
            }
            false => {
                ("and may be driven together with it", "If it is, give their roads an abreast in the roads table.")
            }
        };
        warnings.push(Diagnostic::new(
            &config.path,
            format!("the route {follower} runs along {leader}, {finding}"),
            remedy,
        ));
    }
    (routes, warnings)
}

/// A vehicle has one method, so a territory has a route for each.
fn territory(config: &Config, network: &Network, route: &Drawn, taken: &mut BTreeSet<String>) -> Vec<Route> {
    let mut by_method = BTreeMap::<MethodId, Vec<RoadId>>::new();
    for (id, road) in network.roads.entries() {
        let middle = road.line[(road.line.len() - 1) / 2].towards(road.line[road.line.len() / 2], 0.5).point();
        if let Some(duty) = road.duty
            && route.areas.iter().any(|area| area.contains(&middle))
        {
            by_method.entry(duty.method).or_default().push(id);
        }
    }
    let main = method_of(config, network, &route.name, by_method.values().flatten().copied());
    by_method.entry(main).or_default();
    let part = |(method, roads): (MethodId, _)| {
        let name = if method == main {
            route.name.clone()
        } else {
            free_name(&format!("{} {}", route.name, config.methods[method].name), taken)
        };
        Route { name, followers: Vec::new(), method, work: Work::Roads(roads) }
    };
    by_method.into_iter().map(part).collect()
}

/// Of the methods that a route's name holds, or else of all, the one with the most of its roads.
fn method_of(config: &Config, network: &Network, name: &str, roads: impl Iterator<Item = RoadId>) -> MethodId {
    let mut lengths = IdVec::<MethodId, _>::filled(Metres(0.0), config.methods.len());
    for road in roads.map(|road| &network.roads[road]) {
        if let Some(duty) = road.duty {
            lengths[duty.method] += road.length;
        }
    }
    let (methods, words) =
        (vocabulary::methods(config), name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()));
    let named: Vec<_> = words.chain([name]).filter_map(|word| methods.meaning(word)).collect();
    let candidates = lengths.ids().rev().filter(|method| named.is_empty() || named.contains(method));
    candidates.max_by(|&a, &b| lengths[a].0.total_cmp(&lengths[b].0)).unwrap_or_default()
}

/// The map's segments, and their places in the network.
struct Ground<'a> {
    network: &'a Network,
    graph: Graph,
    /// The arc along each edge, and which of its road's segments the edge is. `None` on a road that no route needs.
    places: IdVec<EdgeId, Option<(ArcId, usize)>>,
}

impl<'a> Ground<'a> {
    fn new(map: &RoadMap, network: &'a Network, graph: Graph) -> Self {
        let mut places = IdVec::filled(None, map.segments.len());
        for (id, road) in network.roads.entries() {
            for (index, hop) in road.nodes.windows(2).enumerate() {
                if let Some(arm) = map.around.between(hop[0], hop[1]) {
                    let is_backward = map.segments[arm.segment].from != hop[0];
                    places[EdgeId::new(arm.segment.index())] = Some((id.arcs()[usize::from(is_backward)], index));
                }
            }
        }
        Self { network, graph, places }
    }

    fn is_mostly(&self, road: RoadId, covered_m: f64) -> bool {
        2.0 * covered_m >= self.network.roads[road].length.0
    }

    fn roads_under(&self, edges: &FxHashSet<EdgeId>) -> Vec<RoadId> {
        let mut covered = FxHashMap::<RoadId, f64>::default();
        for (edge, (arc, _)) in edges.iter().filter_map(|&edge| Some((edge, self.places[edge]?))) {
            *covered.entry(arc.road()).or_default() += self.graph.length(Hop { edge, is_backward: false });
        }
        let roads = covered.into_iter().filter(|&(road, length)| self.is_mostly(road, length));
        Vec::from_iter(roads.map(|(road, _)| road).collect::<BTreeSet<_>>())
    }

    /// The arcs of which most is driven in one go, each with what its longest hop is marked.
    fn drives<T: Copy>(&self, hops: impl Iterator<Item = (Hop, T)>) -> Vec<(ArcId, T)> {
        struct Part<T> {
            arc: ArcId,
            /// Rises along the arc.
            progress: i64,
            length: f64,
            mark: T,
        }
        let part = |(hop, mark): (Hop, T)| {
            let (along, index) = self.places[hop.edge]?;
            let arc = if hop.is_backward { along.reversed() } else { along };
            Some(Part {
                arc,
                progress: if arc.is_forward() { index as i64 } else { -(index as i64) },
                length: self.graph.length(hop),
                mark,
            })
        };
        let parts: Vec<_> = hops.filter_map(part).collect();
        let runs = parts.chunk_by(|a, b| a.arc == b.arc && a.progress <= b.progress);
        let whole = runs.filter(|run| self.is_mostly(run[0].arc.road(), run.iter().map(|part| part.length).sum()));
        whole
            .filter_map(|run| run.iter().max_by(|a, b| a.length.total_cmp(&b.length)))
            .map(|part| (part.arc, part.mark))
            .collect()
    }
}
