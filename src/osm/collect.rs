//! Builds an extract in two steps, ways and then their nodes, so that memory follows the roads and not the file.

use rustc_hash::FxHashMap;

use super::fault::Fault;
use super::{Extract, Key, OsmNode, Restriction, Tags, TagsId, Via, Way};
use crate::units::Position;

const MAX_WAY_NODES: usize = 1_000_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    From,
    Via,
    To,
}

impl Role {
    pub fn parse(text: &[u8]) -> Option<Self> {
        match text {
            b"from" => Some(Self::From),
            b"via" => Some(Self::Via),
            b"to" => Some(Self::To),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Member {
    Node(i64),
    Way(i64),
}

pub struct Relation {
    pub id: i64,
    pub tags: Tags,
    pub members: Vec<(Role, Member)>,
}

/// A position in units of 1e-7 degrees, which must be on the Earth.
pub fn position(lon_e7: i64, lat_e7: i64) -> Result<Position, Fault> {
    if lon_e7.unsigned_abs() > 1_800_000_000 || lat_e7.unsigned_abs() > 900_000_000 {
        return Err(Fault::damaged("a node's longitude or latitude is out of range"));
    }
    Ok(Position { lon_e7: lon_e7 as i32, lat_e7: lat_e7 as i32 })
}

/// The first step: highways and restrictions, with nodes still known by their OSM ids.
#[derive(Default)]
pub struct Highways {
    ways: Vec<Way>,
    node_ids: Vec<i64>,
    tag_sets: FxHashMap<Tags, TagsId>,
    restrictions: Vec<Relation>,
    /// Positions that the file gives on the ways themselves.
    pub located: Vec<(i64, Position)>,
}

impl Highways {
    pub fn add_way(&mut self, id: i64, tags: Tags, nodes: &[i64]) -> Result<(), Fault> {
        let start = self.node_ids.len();
        if start + nodes.len() > MAX_WAY_NODES {
            return Err(Fault::TooLarge(format!("its roads have more than {MAX_WAY_NODES} nodes")));
        }
        self.node_ids.extend(nodes);
        let next = TagsId(self.tag_sets.len() as u32);
        let tags = *self.tag_sets.entry(tags).or_insert(next);
        self.ways.push(Way { id, tags, nodes: start as u32..self.node_ids.len() as u32 });
        Ok(())
    }

    /// Keeps the relation if it is a turn restriction.
    pub fn add_relation(&mut self, relation: Relation) {
        if matches!(relation.tags.get(Key::Type), Some("restriction" | "restriction:hgv")) {
            self.restrictions.push(relation);
        }
    }

    pub fn way_count(&self) -> usize {
        self.ways.len()
    }

    pub fn wanted_nodes(&self) -> WantedNodes {
        let mut ids = self.node_ids.clone();
        ids.sort_unstable();
        ids.dedup();
        ids.shrink_to_fit();
        WantedNodes(ids)
    }

    pub fn finish(mut self, wanted: &WantedNodes, mut nodes: Nodes, date: Option<String>) -> Result<Extract, Fault> {
        let mut finder = wanted.finder();
        let way_nodes: Vec<OsmNode> = self.node_ids.iter().filter_map(|&id| finder.find(id)).collect();
        for (id, position) in self.located {
            if let Some(node) = finder.find(id) {
                nodes.positions[node.0 as usize] = Some(position);
            }
        }

        // Overlapping extracts that were joined hold some objects twice.
        self.ways.sort_by_key(|way| way.id);
        let content = |way: &Way| (way.tags, &way_nodes[way.nodes.start as usize..way.nodes.end as usize]);
        if let Some(twins) = self.ways.windows(2).find(|w| w[0].id == w[1].id && content(&w[0]) != content(&w[1])) {
            return Err(Fault::TwoVersions(twins[0].id));
        }
        self.ways.dedup_by_key(|way| way.id);
        self.restrictions.sort_by_key(|relation| relation.id);
        self.restrictions.dedup_by_key(|relation| relation.id);
        nodes.barriers.sort_by_key(|barrier| barrier.0);

        let mut tag_sets: Vec<_> = self.tag_sets.into_iter().collect();
        tag_sets.sort_unstable_by_key(|set| set.1.0);
        Ok(Extract {
            sha256: String::new(),
            date,
            ways: self.ways,
            tag_sets: tag_sets.into_iter().map(|set| set.0).collect(),
            positions: nodes.positions,
            barriers: nodes.barriers,
            restrictions: self.restrictions.into_iter().map(|relation| restriction(relation, &mut finder)).collect(),
            way_nodes,
        })
    }
}

fn restriction(relation: Relation, finder: &mut NodeFinder) -> Restriction {
    let members = |role| relation.members.iter().filter(move |member| member.0 == role).map(|member| member.1);
    let ways = |role| -> Vec<i64> {
        let ids = members(role).map(|member| if let Member::Way(id) = member { Some(id) } else { None });
        ids.collect::<Option<_>>().unwrap_or_default()
    };
    let via = match (members(Role::Via).collect::<Vec<_>>().as_slice(), ways(Role::Via)) {
        (&[Member::Node(id)], _) => finder.find(id).map_or(Via::Unusable, Via::Node),
        (_, ids) if ids.is_empty() => Via::Unusable,
        (_, ids) => Via::Ways(ids),
    };
    Restriction { from: ways(Role::From), via, to: ways(Role::To), tags: relation.tags }
}

/// The ids of the highways' nodes, sorted.
pub struct WantedNodes(Vec<i64>);

impl WantedNodes {
    pub fn finder(&self) -> NodeFinder<'_> {
        NodeFinder { ids: &self.0, at: 0 }
    }
}

/// Looks near its last answer first, because ids mostly come in rising runs.
pub struct NodeFinder<'a> {
    ids: &'a [i64],
    at: usize,
}

impl NodeFinder<'_> {
    #[inline]
    pub fn find(&mut self, id: i64) -> Option<OsmNode> {
        let ids = self.ids;
        let belongs_at = |at: usize| (at == 0 || ids[at - 1] < id) && ids.get(at).is_none_or(|&next| id <= next);
        if !belongs_at(self.at) {
            let next = (self.at + 1).min(ids.len());
            self.at = if belongs_at(next) { next } else { ids.partition_point(|&other| other < id) };
        }
        (ids.get(self.at) == Some(&id)).then_some(OsmNode(self.at as u32))
    }
}

/// The second step: what the file says about the wanted nodes.
pub struct Nodes {
    pub positions: Vec<Option<Position>>,
    pub barriers: Vec<(OsmNode, Tags)>,
}

impl Nodes {
    pub fn new(wanted: &WantedNodes) -> Self {
        Self { positions: vec![None; wanted.0.len()], barriers: Vec::new() }
    }
}
