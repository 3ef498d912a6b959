//! Finds where a maintained road is interrupted, or goes on unmaintained beyond the way that a row names.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use petgraph::unionfind::UnionFind;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::{FxHashMap, FxHashSet};

use super::pieces::{Piece, Spur, Standing, WholeMap};
use super::profile::number_key;
use crate::input::config::Config;
use crate::input::source::SourceNode;
use crate::model::ids::IdVec;
use crate::model::text::{fold, quoted};
use crate::model::units::{Metres, Position, turn_angle};
use crate::model::{GLANCE, Label, LabelId, Report, SourceLine, Villages, WarningKind};

/// Two ends of a road that are this close belong together, whatever lies between them.
const SHORT_GAP: Metres = Metres(300.0);
/// Streets of one name that lie further apart, with nothing of that name between them, are two streets.
const NAMESAKES: Metres = Metres(10_000.0);

/// What makes pieces one road. A piece may belong to several roads.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Identity<'a> {
    Number(String),
    Name(String),
    /// With neither number nor name, the row that maintains it.
    Row(&'a SourceLine),
}

/// A place where a maintained road stops.
#[derive(Clone, Copy)]
struct End<'a> {
    node: SourceNode,
    /// Back along the road.
    behind: Spur<'a>,
}

struct Gap<'a> {
    /// Its first unmaintained piece, and the node at which that starts.
    first: &'a Piece,
    start: SourceNode,
    end: SourceNode,
    unmaintained: Metres,
}

pub fn report(config: &Config, whole: &WholeMap, villages: &Villages, report: &mut Report) {
    let finder = Finder { whole, identities: whole.pieces.labels.iter().map(identities).collect() };
    let warning =
        |label: &Label, message: String, remedy: &str| config.diagnose(label.priority_line.as_ref(), message, remedy);
    let roads = finder.ends();
    let mut reported = FxHashSet::default();
    for (road, ends) in &roads {
        for (end, gap) in finder.gaps(road, ends) {
            let is_by_a_closure = |node| whole.at(node).any(|spur| spur.piece.is_closed_by_order());
            if [end.node, gap.start, gap.end].into_iter().any(|node| reported.contains(&node) || is_by_a_closure(node))
            {
                continue;
            }
            reported.extend(finder.ring(gap.start).into_iter().chain([end.node, gap.end]));
            let (label, between) = (whole.label(end.behind.piece), whole.label(gap.first));
            let what =
                if between.roundabout { "a roundabout".into() } else { format!("a road of class {}", between.highway) };
            let (length, road, place) = (amount(gap.unmaintained), called(road, label), whole.position(gap.start));
            let message =
                format!("a gap of {length} in {road} is not maintained: {what} {}", villages.whereabouts(place));
            let warning = warning(label, message, "Add a row for its class or its way.");
            report.warn(warning.of_kind(WarningKind::Gap).concerning(gap.unmaintained).at_place(place));
        }
    }
    for (road, ends) in &roads {
        for end in ends.iter().filter(|end| end.behind.piece.named_by_id) {
            let length = finder.unmaintained_beyond(end.node, road);
            if length > Metres(0.0) && reported.insert(end.node) {
                let label = whole.label(end.behind.piece);
                let (road, amount, place) = (called(road, label), amount(length), whole.position(end.node));
                let near = villages.whereabouts(place);
                let message = format!("{road} goes on, unmaintained, for {amount} beyond the row's way, from {near}");
                let remedy = "If the way was split in the map, name the road by ref or name instead.";
                report.warn(
                    warning(label, message, remedy).of_kind(WarningKind::GoesOn).concerning(length).at_place(place),
                );
            }
        }
    }
}

fn identities(label: &Label) -> Vec<Identity<'_>> {
    let numbers =
        label.number.iter().flat_map(|list| list.split(';')).map(|number| Identity::Number(number_key(number)));
    let mut identities: Vec<_> = numbers.chain(label.name.as_deref().map(|name| Identity::Name(fold(name)))).collect();
    if identities.is_empty() {
        identities.extend(label.priority_line.as_ref().map(Identity::Row));
    }
    identities.sort_unstable();
    identities.dedup();
    identities
}

fn called(road: &Identity, label: &Label) -> String {
    let text = if matches!(road, Identity::Number(_)) { &label.number } else { &label.name };
    text.as_deref().map_or("an unnamed road".into(), quoted)
}

fn amount(length: Metres) -> String {
    if length < Metres(1000.0) { format!("{:.0} m", length.0) } else { format!("{:.2} km", length.km()) }
}

struct Finder<'a> {
    whole: &'a WholeMap<'a>,
    identities: IdVec<LabelId, Vec<Identity<'a>>>,
}

impl<'a> Finder<'a> {
    fn belongs(&self, piece: &Piece, road: &Identity) -> bool {
        self.identities[piece.label].contains(road)
    }

    /// The ends of each maintained road, in order of place.
    fn ends(&self) -> BTreeMap<&Identity<'a>, Vec<End<'a>>> {
        let mut roads = BTreeMap::<_, Vec<_>>::new();
        for node in self.whole.nodes() {
            let maintained = self.whole.at(node).filter(|spur| spur.piece.duty.is_some());
            for behind in maintained.clone() {
                for road in &self.identities[behind.piece.label] {
                    // An unnamed road may well go on under a name.
                    let goes_on = |spur: &Spur| matches!(road, Identity::Row(_)) || self.belongs(spur.piece, road);
                    if maintained.clone().filter(goes_on).count() == 1 {
                        roads.entry(road).or_default().push(End { node, behind });
                    }
                }
            }
        }
        for ends in roads.values_mut() {
            ends.sort_by_key(|end| self.whole.position(end.node));
        }
        roads
    }

    fn gaps(&self, road: &Identity, ends: &[End<'a>]) -> Vec<(End<'a>, Gap<'a>)> {
        if ends.len() < 2 {
            return Vec::new();
        }
        let places = ends.iter().enumerate();
        let places = places.map(|(index, end)| GeomWithData::new(self.whole.position(end.node).on_sphere(), index));
        let places = RTree::bulk_load(places.collect());
        let parts = self.parts(road, ends);
        let mut gaps = Vec::new();
        for (index, &end) in ends.iter().enumerate() {
            if self.whole.at(end.node).all(|spur| spur.piece.duty.is_some()) {
                continue;
            }
            let is_other_end = |node| node != end.node && parts.contains_key(&node);
            let along_the_road = |piece: &Piece| piece.duty.is_none() && self.belongs(piece, road);
            let mut gap = self.path(end.node, &is_other_end, &along_the_road, None, Metres(f64::INFINITY));
            if gap.is_none() && self.leads_on_unmaintained(end) {
                let near = places.nearest_neighbor_iter(self.whole.position(end.node).on_sphere());
                let mut near = near.filter(|other| other.data != index).take(8).map(|other| ends[other.data]);
                let other = near.find(|&other| self.may_continue(end, other, parts[&end.node] == parts[&other.node]));
                gap = other.and_then(|other| self.bridge(road, end, other));
            }
            gaps.extend(gap.map(|gap| (end, gap)));
        }
        gaps
    }

    /// For each end, a number that is the same for the ends of one unbroken part of the road.
    fn parts(&self, road: &Identity, ends: &[End]) -> FxHashMap<SourceNode, usize> {
        let mut parts = UnionFind::new(ends.len());
        let mut reached: FxHashMap<_, _> = ends.iter().enumerate().map(|(index, end)| (end.node, index)).collect();
        let mut open: Vec<_> = ends.iter().map(|end| end.node).collect();
        while let Some(node) = open.pop() {
            let part = reached[&node];
            for spur in self.whole.at(node).filter(|spur| spur.piece.duty.is_some() && self.belongs(spur.piece, road)) {
                let other = *reached.entry(spur.to).or_insert_with(|| {
                    open.push(spur.to);
                    part
                });
                parts.union(part, other);
            }
        }
        ends.iter().enumerate().map(|(index, end)| (end.node, parts.find(index))).collect()
    }

    /// Whether the way on that a driver would take for the same road is not maintained.
    fn leads_on_unmaintained(&self, end: End) -> bool {
        let onward = self.whole.at(end.node).filter(|spur| spur.to != end.behind.to);
        let bend = |spur: &Spur| self.bend(end, self.whole.glance(end.node, *spur, GLANCE));
        let straightest = onward.min_by(|a, b| bend(a).total_cmp(&bend(b)));
        straightest.is_some_and(|spur| spur.piece.duty.is_none())
    }

    /// How many degrees a vehicle at the end of a road turns to head for a place.
    fn bend(&self, end: End, towards: Position) -> f64 {
        turn_angle(self.whole.glance(end.node, end.behind, GLANCE), self.whole.position(end.node), towards).abs()
    }

    /// Whether two ends lie as they would on either side of a gap.
    fn may_continue(&self, end: End, other: End, same_part: bool) -> bool {
        let (here, there) = (self.whole.position(end.node), self.whole.position(other.node));
        // The two ends of one part face each other squarely only on a ring.
        let widest = if same_part { 45.0 } else { 100.0 };
        let is_close = !same_part && here.chord(there) <= SHORT_GAP;
        is_close || self.bend(end, there) < widest && self.bend(other, here) < widest
    }

    /// The unmaintained part of a fairly direct drive from one end to another.
    fn bridge(&self, road: &Identity, end: End, other: End) -> Option<Gap<'a>> {
        let direct = self.whole.position(end.node).chord(self.whole.position(other.node));
        let longest = match road {
            Identity::Row(_) => SHORT_GAP,
            Identity::Name(_) if direct > NAMESAKES => return None,
            _ => direct * 2.0 + SHORT_GAP,
        };
        self.path(end.node, &|node| node == other.node, &|_| true, Some(other.node), longest)
    }

    /// The shortest path to a goal, by A* where the goal is known. `None` if it is all maintained.
    fn path(
        &self,
        start: SourceNode,
        is_goal: &dyn Fn(SourceNode) -> bool,
        may_use: &dyn Fn(&Piece) -> bool,
        goal: Option<SourceNode>,
        longest: Metres,
    ) -> Option<Gap<'a>> {
        let position = |node| self.whole.position(node);
        let mut arrivals = FxHashMap::from_iter([(start, (Metres(0.0), None::<(SourceNode, &Piece)>))]);
        let mut queue = BinaryHeap::from([Reverse((0, position(start), start))]);
        let end = loop {
            let Reverse((_, here, node)) = queue.pop()?;
            if is_goal(node) {
                break node;
            }
            let (so_far, _) = arrivals[&node];
            for spur in self.whole.at(node).filter(|spur| may_use(spur.piece)) {
                let there = position(spur.to);
                let length = so_far + here.chord(there);
                let at_least = length + goal.map_or(Metres(0.0), |goal| there.chord(position(goal)));
                if at_least <= longest && arrivals.get(&spur.to).is_none_or(|&(known, _)| length < known) {
                    arrivals.insert(spur.to, (length, Some((node, spur.piece))));
                    queue.push(Reverse((at_least.millimetres(), there, spur.to)));
                }
            }
        };
        let back = std::iter::successors(arrivals[&end].1, |(node, _)| arrivals[node].1);
        let unmaintained: Vec<_> = back.filter(|(_, piece)| piece.duty.is_none()).collect();
        let &(start, first) = unmaintained.last()?;
        Some(Gap {
            first,
            start,
            end,
            unmaintained: unmaintained.iter().map(|(_, piece)| self.whole.length(piece)).sum(),
        })
    }

    /// The length of a road beyond one of its ends that is open, and that no `way` row speaks of.
    fn unmaintained_beyond(&self, start: SourceNode, road: &Identity) -> Metres {
        let is_forgotten = |piece: &Piece| {
            piece.duty.is_none() && !piece.named_by_id && !matches!(piece.standing, Standing::Closed(_))
        };
        let (mut open, mut done, mut length) = (vec![start], FxHashSet::default(), Metres(0.0));
        while let Some(node) = open.pop() {
            if !done.insert(node) {
                continue;
            }
            for spur in self.whole.at(node) {
                if is_forgotten(spur.piece) && self.belongs(spur.piece, road) && !done.contains(&spur.to) {
                    length += self.whole.length(spur.piece);
                    open.push(spur.to);
                }
            }
        }
        length
    }

    /// The node, and those of the roundabout that it lies on: a roundabout is one gap, however many roads it breaks.
    fn ring(&self, start: SourceNode) -> Vec<SourceNode> {
        let on_ring =
            |spur: &Spur| spur.flows_away && spur.piece.duty.is_none() && self.whole.label(spur.piece).roundabout;
        let mut ring = vec![start];
        while let Some(spur) = self.whole.at(ring[ring.len() - 1]).find(on_ring).filter(|spur| !ring.contains(&spur.to))
        {
            ring.push(spur.to);
        }
        ring
    }
}
