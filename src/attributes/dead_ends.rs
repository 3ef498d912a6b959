//! The roads that a vehicle must leave by the way that it came, with any turning loop at their end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::profile::{Profile, Profiles};
use crate::input::source::SourceNode;
use crate::model::units::Metres;

/// A longer loop is a street round a block, and no place to turn.
const LONGEST_LOOP: Metres = Metres(250.0);

#[derive(Default)]
pub struct DeadEnds(FxHashSet<[SourceNode; 2]>);

impl DeadEnds {
    /// A driveway or a track is no way out of a street of the network, but may be one for another track.
    pub fn find(profiles: &Profiles) -> Self {
        let mut found = Peeler::new(profiles, |road| road.in_network).peel();
        found.extend(Peeler::new(profiles, |road| road.is_road).peel());
        Self(found)
    }

    pub fn holds(&self, [a, b]: [SourceNode; 2]) -> bool {
        self.0.contains(&[a.min(b), a.max(b)])
    }
}

/// Takes the ends off a map until only roads that lead through are left.
struct Peeler<'a> {
    profiles: &'a Profiles<'a>,
    around: FxHashMap<SourceNode, Vec<SourceNode>>,
    /// The map may merely stop here: a way is clipped, or is one-way and so must go on.
    open_ends: FxHashSet<SourceNode>,
    peeled: FxHashSet<[SourceNode; 2]>,
}

impl<'a> Peeler<'a> {
    fn new(profiles: &'a Profiles<'a>, counts: impl Fn(&Profile) -> bool) -> Self {
        let (mut around, mut clipped, mut one_way) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default(), Vec::new());
        for (way, road) in profiles.ways().filter(|(_, road)| counts(road) && !road.is_closed()) {
            for pair in profiles.lines.nodes(way).windows(2).filter(|pair| pair[0] != pair[1]) {
                if pair.iter().any(|&node| profiles.lines.position(node).is_none()) {
                    clipped.extend(pair);
                } else if !around.entry(pair[0]).or_default().contains(&pair[1]) {
                    for (from, to) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                        around.entry(from).or_default().push(to);
                        one_way.extend((road.traits.directions != [true; 2]).then_some(from));
                    }
                }
            }
        }
        clipped.extend(one_way.into_iter().filter(|node| around[node].len() == 1));
        Self { profiles, around, open_ends: clipped, peeled: FxHashSet::default() }
    }

    fn peel(mut self) -> FxHashSet<[SourceNode; 2]> {
        let mut nodes = Vec::from_iter(self.around.keys().copied());
        nodes.sort_by_key(|&node| self.profiles.lines.position(node));
        for &node in &nodes {
            self.peel_from(node);
        }
        for &node in &nodes {
            if let Some(ring) = self.turning_loop(node) {
                for pair in ring.windows(2) {
                    self.remove(pair[0], pair[1]);
                }
                self.peel_from(node);
            }
        }
        self.peeled
    }

    fn peel_from(&mut self, mut node: SourceNode) {
        while let [next] = self.around[&node][..]
            && !self.open_ends.contains(&node)
        {
            self.remove(node, next);
            node = next;
        }
    }

    /// The nodes of a short loop that joins the rest of the map only at this one.
    fn turning_loop(&self, start: SourceNode) -> Option<Vec<SourceNode>> {
        let at = |node| self.profiles.lines.position(node).unwrap_or_default();
        let follow = |&first: &SourceNode| {
            let (mut ring, mut length) = (vec![start, first], at(start).chord(at(first)));
            while let [.., behind, node] = ring[..]
                && node != start
            {
                let ([a, b], false) =
                    (<[_; 2]>::try_from(&self.around[&node][..]).ok()?, self.open_ends.contains(&node))
                else {
                    return None;
                };
                let next = if a == behind { b } else { a };
                length += at(node).chord(at(next));
                ring.push((length <= LONGEST_LOOP).then_some(next)?);
            }
            Some(ring)
        };
        self.around[&start].iter().filter(|_| self.around[&start].len() > 2).find_map(follow)
    }

    fn remove(&mut self, a: SourceNode, b: SourceNode) {
        for (from, to) in [(a, b), (b, a)] {
            self.around.entry(from).or_default().retain(|&other| other != to);
        }
        self.peeled.insert([a.min(b), a.max(b)]);
    }
}
