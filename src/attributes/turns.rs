//! Turn restrictions, as runs of nodes that may not be driven in a row.

use super::assemble::{Neighbours, Origins};
use super::{NodeId, Report};
use crate::config::Config;
use crate::error::Diagnostic;
use crate::osm::{Extract, Key, Restriction, Via};

pub fn banned_runs(
    config: &Config,
    extract: &Extract,
    origins: &Origins,
    around: &Neighbours,
    report: &mut Report,
) -> Vec<Vec<NodeId>> {
    let tracer = Tracer { extract, origins, around };
    let (mut banned, mut ignored) = (Vec::new(), 0);
    for restriction in &extract.restrictions {
        let Some(kind) = Kind::of(restriction) else { continue };
        let paths = tracer.paths(restriction);
        ignored += usize::from(paths.is_empty());
        match kind {
            Kind::No => {
                banned.extend(paths.into_iter().filter_map(|path| Some([path.start, vec![path.exit?]].concat())))
            }
            Kind::Only => banned.extend(departures(&paths, around)),
        }
    }
    if ignored > 0 {
        let message = format!("turn restrictions ignored for a missing, undrivable or unjoined member: {ignored}");
        let remedy = "This is usual at an extract's edge and on minor roads.";
        report.warn(Diagnostic::new(&config.input.osm, message, remedy));
    }
    // What the one-ways already forbid needs no ban.
    banned.retain(|run| run.windows(2).all(|step| around.between(step[0], step[1]).is_some_and(|arm| arm.legal)));
    banned.sort_unstable();
    banned.dedup();
    banned
}

enum Kind {
    No,
    Only,
}

impl Kind {
    /// `None` for a restriction that does not bind a lorry.
    fn of(Restriction { tags, .. }: &Restriction) -> Option<Self> {
        let mut exempt = tags.list(Key::Except).flat_map(|list| list.split(',')).map(str::trim);
        if exempt.any(|vehicle| matches!(vehicle, "hgv" | "motor_vehicle" | "motorcar")) {
            return None;
        }
        match tags.get(Key::Restriction).or(tags.get(Key::RestrictionHgv))?.split_once('_')? {
            ("no", "right_turn_on_red" | "left_turn_on_red" | "turn_on_red") => None,
            ("no", _) => Some(Self::No),
            ("only", _) => Some(Self::Only),
            _ => None,
        }
    }
}

/// The last step of a `from` way, through the via members, and the first step of a `to` way.
struct Path {
    start: Vec<NodeId>,
    /// `None` where the `to` way leaves the extract at once.
    exit: Option<NodeId>,
}

impl Path {
    fn goes_on(&self, start: &[NodeId], next: NodeId) -> bool {
        self.start.starts_with(start) && self.start.get(start.len()).copied().or(self.exit) == Some(next)
    }
}

/// Every way of starting along one of the paths and then leaving them.
fn departures(paths: &[Path], around: &Neighbours) -> Vec<Vec<NodeId>> {
    let mut runs = Vec::new();
    for path in paths {
        for length in 2..=path.start.len() {
            let (start, arms) = (&path.start[..length], around.at(path.start[length - 1]));
            // Between junctions there is nowhere to leave, and a ban would only split the road.
            if arms.len() > 2 || length == path.start.len() {
                let leaving = arms.iter().filter(|arm| !paths.iter().any(|path| path.goes_on(start, arm.to)));
                runs.extend(leaving.map(|arm| [start, &[arm.to]].concat()));
            }
        }
    }
    runs
}

struct Tracer<'a> {
    extract: &'a Extract,
    origins: &'a Origins,
    around: &'a Neighbours,
}

/// A way's nodes on the map. `None` stands for a hole.
type Line = Vec<Option<NodeId>>;

impl Tracer<'_> {
    fn paths(&self, restriction: &Restriction) -> Vec<Path> {
        let lines = |ways: &[i64]| ways.iter().map(|&id| self.line(id)).collect::<Option<Vec<_>>>();
        let (via_node, via_ways) = match &restriction.via {
            Via::Node(node) => (Some(self.origins.node(*node)), Some(Vec::new())),
            Via::Ways(ways) => (None, lines(ways)),
            Via::Unusable => (None, None),
        };
        let (Some(from), Some(via_ways), Some(to)) = (lines(&restriction.from), via_ways, lines(&restriction.to))
        else {
            return Vec::new();
        };
        let approaches = from.iter().flat_map(|line| [line[0], line[line.len() - 1]].map(|end| leaving(line, end)));
        let approaches = approaches.flatten().filter(|back| via_node.is_none_or(|via| via == back[0]));
        let through = approaches.filter_map(|back| follow(vec![back[1], back[0]], via_ways.clone()));
        let is_whole =
            |start: &Vec<NodeId>| start.windows(2).all(|step| self.around.between(step[0], step[1]).is_some());
        let mut paths = Vec::new();
        for start in through.filter_map(|line| line.into_iter().collect::<Option<Vec<_>>>()).filter(is_whole) {
            let exits = to.iter().filter_map(|line| leaving(line, start.last().copied()));
            paths.extend(exits.map(|exit| Path { start: start.clone(), exit: exit[1] }));
        }
        paths
    }

    fn line(&self, id: i64) -> Option<Line> {
        let way = self.extract.way(id).filter(|_| self.origins.is_drivable(id))?;
        let mut line: Line = self.extract.nodes(way).iter().map(|&node| self.origins.node(node)).collect();
        line.dedup();
        (line.len() >= 2).then_some(line)
    }
}

/// The line as it leads away from `end`. A closed one does not say in which direction.
fn leaving(line: &Line, end: Option<NodeId>) -> Option<Line> {
    match (end.is_some(), line.first() == Some(&end), line.last() == Some(&end)) {
        (true, true, false) => Some(line.clone()),
        (true, false, true) => Some(line.iter().rev().copied().collect()),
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
