//! Builds an extract in two steps, ways and then their nodes, so that memory follows the roads and not the file.

use rustc_hash::FxHashMap;

use super::Extract;
use super::fault::Fault;
use crate::input::source::tags::{self, Tags, Topic};
use crate::input::source::{Lines, Members, Milestone, SourceNode, TraitsId, Via, Way};
use crate::model::Village;
use crate::model::units::Position;

const MAX_WAY_NODES: usize = 1_000_000_000;
/// Far more than any real road has. It keeps the memory in step with the file.
const MAX_ROUTES_ON_A_WAY: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    From,
    Via,
    To,
    Other,
}

impl Role {
    pub fn parse(text: &[u8]) -> Self {
        match text {
            b"from" => Self::From,
            b"via" => Self::Via,
            b"to" => Self::To,
            _ => Self::Other,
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

/// Turn restrictions and numbered routes are the relations that matter.
pub fn is_wanted_relation(tags: &Tags) -> bool {
    let is_restriction = tags.get(Topic::Type).is_some_and(|kind| kind.starts_with("restriction"));
    is_restriction || is_numbered_route(tags)
}

fn is_numbered_route(tags: &Tags) -> bool {
    tags.get(Topic::Route) == Some("road") && tags.get(Topic::Ref).is_some()
}

pub fn is_wanted_node(tags: &Tags) -> bool {
    !tags.is_empty() && tags::node_traits(tags).is_some()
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
    tag_sets: FxHashMap<Tags, TraitsId>,
    restrictions: Vec<Relation>,
    /// The numbers of the routes that each way is part of.
    route_numbers: FxHashMap<i64, Vec<String>>,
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
        let traits = intern(&mut self.tag_sets, tags);
        self.ways.push(Way { id, traits, nodes: start as u32..self.node_ids.len() as u32 });
        Ok(())
    }

    /// Takes a relation that [`is_wanted_relation`].
    pub fn add_relation(&mut self, relation: Relation) {
        if !is_numbered_route(&relation.tags) {
            return self.restrictions.push(relation);
        }
        for (_, member) in relation.members {
            if let Member::Way(way) = member {
                let numbers = self.route_numbers.entry(way).or_default();
                let listed = relation.tags.get(Topic::Ref).unwrap_or_default().split(';').map(str::trim);
                numbers.extend(listed.take(MAX_ROUTES_ON_A_WAY.saturating_sub(numbers.len())).map(String::from));
            }
        }
    }

    /// Gives each way without a number those of its routes. Slip roads are often members, and do not bear the number.
    fn number_ways_by_route(&mut self) {
        let tag_sets = in_order(self.tag_sets.clone());
        for way in &mut self.ways {
            let own = &tag_sets[way.traits.0 as usize];
            let Some(numbers) = self.route_numbers.get_mut(&way.id) else { continue };
            if own.get(Topic::Ref).is_none() && own.get(Topic::Highway) != Some("motorway_link") {
                numbers.sort_unstable();
                numbers.dedup();
                let numbers = numbers.join(";");
                way.traits = intern(&mut self.tag_sets, own.iter().chain([(Topic::Ref.into(), &*numbers)]).collect());
            }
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
        let way_nodes: Vec<SourceNode> = self.node_ids.iter().filter_map(|&id| finder.find(id)).collect();
        for (id, position) in std::mem::take(&mut self.located) {
            if let Some(node) = finder.find(id) {
                nodes.positions[node.0 as usize] = Some(position);
            }
        }

        // Overlapping extracts that were joined hold some objects twice.
        self.ways.sort_by_key(|way| way.id);
        let content = |way: &Way| (way.traits, &way_nodes[way.nodes.start as usize..way.nodes.end as usize]);
        if let Some(twins) = self.ways.windows(2).find(|w| w[0].id == w[1].id && content(&w[0]) != content(&w[1])) {
            return Err(Fault::TwoVersions(twins[0].id));
        }
        self.ways.dedup_by_key(|way| way.id);
        self.restrictions.sort_by_key(|relation| relation.id);
        self.restrictions.dedup_by_key(|relation| relation.id);
        nodes.tags.sort_by_key(|(node, _)| *node);
        nodes.tags.dedup_by_key(|(node, _)| *node);
        let Landmarks { mut villages, mut milestones } = nodes.landmarks;
        villages.sort();
        villages.dedup();
        milestones.sort();
        milestones.dedup();
        self.number_ways_by_route();

        Ok(Extract {
            sha256: String::new(),
            date,
            lines: Lines { ways: self.ways, way_nodes, positions: nodes.positions },
            tag_sets: in_order(self.tag_sets),
            node_tags: nodes.tags,
            villages,
            milestones,
            has_node_tags: nodes.any_tagged,
            restrictions: self.restrictions.into_iter().map(|relation| restriction(relation, &mut finder)).collect(),
        })
    }
}

fn intern(tag_sets: &mut FxHashMap<Tags, TraitsId>, tags: Tags) -> TraitsId {
    let next = TraitsId(tag_sets.len() as u32);
    *tag_sets.entry(tags).or_insert(next)
}

fn in_order(tag_sets: FxHashMap<Tags, TraitsId>) -> Vec<Tags> {
    let mut tag_sets: Vec<_> = tag_sets.into_iter().collect();
    tag_sets.sort_unstable_by_key(|(_, id)| id.0);
    tag_sets.into_iter().map(|(tags, _)| tags).collect()
}

fn restriction(relation: Relation, finder: &mut NodeFinder) -> (Tags, Members) {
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
    let members = Members { from: ways(Role::From), via, to: ways(Role::To) };
    (relation.tags, members)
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
    pub fn find(&mut self, id: i64) -> Option<SourceNode> {
        let ids = self.ids;
        let belongs_at = |at: usize| (at == 0 || ids[at - 1] < id) && ids.get(at).is_none_or(|&next| id <= next);
        if !belongs_at(self.at) {
            let next = (self.at + 1).min(ids.len());
            self.at = if belongs_at(next) { next } else { ids.partition_point(|&other| other < id) };
        }
        (ids.get(self.at) == Some(&id)).then_some(SourceNode(self.at as u32))
    }
}

/// The second step: what the file says about the wanted nodes, and its landmarks.
pub struct Nodes {
    pub positions: Vec<Option<Position>>,
    pub tags: Vec<(SourceNode, Tags)>,
    /// Whether any node has a tag, wanted or not.
    pub any_tagged: bool,
    pub landmarks: Landmarks,
}

/// The nodes that matter though they may lie on no road.
#[derive(Default)]
pub struct Landmarks {
    villages: Vec<Village>,
    milestones: Vec<Milestone>,
}

impl Landmarks {
    /// Each has one of these tags.
    pub const TOPICS: [Topic; 3] = [Topic::Place, Topic::Distance, Topic::Pk];

    pub fn add(&mut self, tags: &Tags, position: Position) {
        self.villages.extend(tags::village(tags, position));
        self.milestones.extend(tags::milestone(tags, position));
    }

    pub fn append(&mut self, other: &mut Self) {
        self.villages.append(&mut other.villages);
        self.milestones.append(&mut other.milestones);
    }
}

impl Nodes {
    pub fn new(wanted: &WantedNodes) -> Self {
        Self {
            positions: vec![None; wanted.0.len()],
            tags: Vec::new(),
            any_tagged: false,
            landmarks: Landmarks::default(),
        }
    }
}
