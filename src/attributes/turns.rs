//! Turn restrictions, as runs of nodes that may not be driven in a row.

use super::assemble::Origins;
use crate::input::config::Config;
use crate::input::source::{Lines, Members, RestrictionKind, SourceNode, SourceRoads, TurnRestriction, Via};
use crate::model::text::whole;
use crate::model::{Diagnostic, Neighbours, NodeId, Report, RoadMap};

/// Each restriction via ways adds to the graph that routes are sought in. A large country has fewer than these.
const MAX_VIA_WAYS: usize = 25_000;
/// The nodes of all the ways that restrictions name, and of the runs that they forbid.
const MAX_NODES: usize = 20_000_000;
/// In one role. A real restriction has a few.
const MAX_MEMBERS: usize = 64;

pub fn banned_runs(
    config: &Config,
    source: &SourceRoads,
    origins: &Origins,
    map: &RoadMap,
    report: &mut Report,
) -> Vec<Vec<NodeId>> {
    let mut refuse = |message: String| {
        report.refuse(Diagnostic::new(&config.input.map, message, "Cut out your region with `osmium extract`."));
        Vec::new()
    };
    let is_via_ways = |restriction: &&TurnRestriction| {
        let Members { from, via, .. } = &restriction.members;
        matches!(via, Via::Ways(_)) && from.iter().any(|&way| origins.is_drivable(way))
    };
    let via_ways = source.restrictions.iter().filter(is_via_ways).count();
    if via_ways > MAX_VIA_WAYS {
        let (count, limit) = (whole(via_ways as u64), whole(MAX_VIA_WAYS as u64));
        return refuse(format!("it has {count} turn restrictions via ways, and the limit is {limit}"));
    }

    let mut tracer = Tracer { lines: &source.lines, origins, around: &map.around, nodes_read: 0 };
    let (mut banned, mut banned_nodes, mut ignored) = (Vec::new(), 0, 0);
    for restriction in &source.restrictions {
        let paths = tracer.paths(restriction);
        ignored += usize::from(paths.is_empty());
        let runs: Box<dyn Iterator<Item = Vec<NodeId>>> = match restriction.kind {
            RestrictionKind::No => {
                Box::new(paths.iter().filter_map(|path| Some([&path.start[..], &[path.exit?]].concat())))
            }
            RestrictionKind::Only => Box::new(departures(&paths, &map.around)),
        };
        for run in runs {
            banned_nodes += run.len();
            if banned_nodes > MAX_NODES {
                break;
            }
            banned.push(run);
        }
        if banned_nodes.max(tracer.nodes_read) > MAX_NODES {
            return refuse(format!(
                "its turn restrictions run over more than {} nodes, the limit",
                whole(MAX_NODES as u64)
            ));
        }
    }
    if ignored > 0 {
        let message = format!("turn restrictions ignored for a missing, undrivable or unjoined member: {ignored}");
        let remedy = "This is usual at an extract's edge and on minor roads.";
        report.warn(Diagnostic::new(&config.input.map, message, remedy));
    }
    // What the one-ways already forbid needs no ban.
    let may_drive = |step: &[NodeId]| {
        map.around.between(step[0], step[1]).is_some_and(|arm| map.segments[arm.segment].passage_to(arm.to).fits())
    };
    banned.retain(|run| run.windows(2).all(may_drive));
    banned.sort_unstable();
    banned.dedup();
    banned
}

/// The last step of a `from` way, through the via members, and the first step of a `to` way.
struct Path {
    start: Vec<NodeId>,
    /// `None` where the way on leaves the network.
    exit: Option<NodeId>,
}

impl Path {
    fn goes_on(&self, start: &[NodeId], next: NodeId) -> bool {
        self.start.starts_with(start) && self.start.get(start.len()).copied().or(self.exit) == Some(next)
    }
}

/// Every way of starting along one of the paths and then leaving them.
fn departures<'a>(paths: &'a [Path], around: &'a Neighbours) -> impl Iterator<Item = Vec<NodeId>> + 'a {
    let starts = paths.iter().flat_map(|path| (2..=path.start.len()).map(move |length| (path, &path.start[..length])));
    starts.flat_map(move |(path, start)| {
        let arms = around.at(start[start.len() - 1]);
        // Between junctions there is nowhere to leave, and a ban would only split the road.
        let arms = if arms.len() > 2 || start.len() == path.start.len() { arms } else { &[] };
        let leaving = arms.iter().filter(move |arm| !paths.iter().any(|path| path.goes_on(start, arm.to)));
        leaving.map(move |arm| [start, &[arm.to]].concat())
    })
}

struct Tracer<'a> {
    lines: &'a Lines,
    origins: &'a Origins<'a>,
    around: &'a Neighbours,
    nodes_read: usize,
}

/// A way's node. Those of one spot in the network are one.
#[derive(Clone, Copy, PartialEq)]
enum Spot {
    InNetwork(NodeId),
    Outside(SourceNode),
}

impl Spot {
    fn node(self) -> Option<NodeId> {
        if let Self::InNetwork(node) = self { Some(node) } else { None }
    }
}

type Line = Vec<Spot>;

impl Tracer<'_> {
    fn paths(&mut self, TurnRestriction { kind, members }: &TurnRestriction) -> Vec<Path> {
        // The only way on binds even a truck that may not take it.
        let is_only = *kind == RestrictionKind::Only;
        let via_node = if let Via::Node(node) = members.via { Some(self.spot(node)) } else { None };
        let via_ways = match &members.via {
            Via::Node(_) => Some(Vec::new()),
            Via::Ways(ways) => self.lines(ways, !is_only),
            Via::Unusable => None,
        };
        let (Some(from), Some(via_ways), Some(to)) =
            (self.lines(&members.from, true), via_ways, self.lines(&members.to, !is_only))
        else {
            return Vec::new();
        };
        let approaches = from.iter().flat_map(|line| [line[0], line[line.len() - 1]].map(|end| leaving(line, end)));
        let approaches = approaches.flatten().filter(|back| via_node.is_none_or(|via| via == back[0]));
        let mut paths = Vec::new();
        for line in approaches.filter_map(|back| follow(vec![back[1], back[0]], via_ways.clone())) {
            let start = self.part_in_network(&line);
            let has_hole =
                line.iter().any(|&spot| matches!(spot, Spot::Outside(node) if self.lines.position(node).is_none()));
            let is_whole = start.len() == line.len();
            if start.len() < 2 || !is_whole && (has_hole || !is_only) {
                continue;
            }
            for exit in to.iter().filter_map(|way| leaving(way, line[line.len() - 1])) {
                self.nodes_read += start.len();
                if self.nodes_read <= MAX_NODES {
                    paths.push(Path { start: start.clone(), exit: exit[1].node().filter(|_| is_whole) });
                }
            }
        }
        paths
    }

    /// The line up to where it leaves the network.
    fn part_in_network(&self, line: &Line) -> Vec<NodeId> {
        let mut nodes: Vec<_> = line.iter().map_while(|spot| spot.node()).collect();
        let steps = nodes.windows(2).take_while(|step| self.around.between(step[0], step[1]).is_some()).count();
        nodes.truncate(steps + 1);
        nodes
    }

    fn spot(&self, node: SourceNode) -> Spot {
        self.origins.node(node).map_or(Spot::Outside(node), Spot::InNetwork)
    }

    fn lines(&mut self, ways: &[i64], must_be_drivable: bool) -> Option<Vec<Line>> {
        let line = |&id: &i64| {
            let nodes =
                self.lines.nodes(self.lines.way(id).filter(|_| !must_be_drivable || self.origins.is_drivable(id))?);
            self.nodes_read += nodes.len();
            let mut line: Line = nodes.iter().map(|&node| self.spot(node)).collect();
            line.dedup();
            (line.len() >= 2).then_some(line)
        };
        if ways.len() > MAX_MEMBERS { None } else { ways.iter().map(line).collect() }
    }
}

/// The line as it leads away from `end`. A closed one does not say in which direction.
fn leaving(line: &Line, end: Spot) -> Option<Line> {
    match (line.first() == Some(&end), line.last() == Some(&end)) {
        (true, false) => Some(line.clone()),
        (false, true) => Some(line.iter().rev().copied().collect()),
        _ => None,
    }
}

/// Extends the path over all the ways, which mappers do not always list in order.
fn follow(mut path: Line, mut ways: Vec<Line>) -> Option<Line> {
    while !ways.is_empty() {
        let end = path[path.len() - 1];
        let (index, next) = ways.iter().enumerate().find_map(|(index, way)| Some((index, leaving(way, end)?)))?;
        ways.remove(index);
        path.extend(&next[1..]);
    }
    Some(path)
}
