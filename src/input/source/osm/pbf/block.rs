//! Takes from one PBF block what roads need.

use osmpbfreader::osmformat::relation::MemberType;
use osmpbfreader::osmformat::{self, DenseNodes, PrimitiveBlock};
use protobuf::{CodedInputStream, Message, UnknownValueRef};

use crate::input::source::SourceNode;
use crate::input::source::osm::collect::{
    self, Highways, Landmarks, Member, NodeFinder, Nodes, Relation, Role, WantedNodes,
};
use crate::input::source::osm::fault::Fault;
use crate::input::source::tags::{Key, Tags, Topic};
use crate::model::units::Position;

// Fields of `Way` that are newer than the crate's schema.
const WAY_LAT_FIELD: u32 = 9;
const WAY_LON_FIELD: u32 = 10;

#[derive(Default)]
pub struct Contents {
    pub has_nodes: bool,
    positions: Vec<(SourceNode, Position)>,
    node_tags: Vec<(SourceNode, Tags)>,
    any_node_tagged: bool,
    landmarks: Landmarks,
    ways: Vec<(i64, Tags, Vec<i64>)>,
    located: Vec<(i64, Position)>,
    relations: Vec<Relation>,
}

impl Contents {
    /// Without `wanted`, no node is kept.
    pub fn decode(bytes: &[u8], wanted: Option<&WantedNodes>) -> Result<Self, Fault> {
        let raw = PrimitiveBlock::parse_from_bytes(bytes)?;
        let block = Block { keys: raw.stringtable.s.iter().map(|text| Key::parse(text)).collect(), raw: &raw };
        let mut contents = Self::default();
        for group in &raw.primitivegroup {
            contents.has_nodes |= group.dense.is_some() || !group.nodes.is_empty();
            if let Some(mut finder) = wanted.map(WantedNodes::finder) {
                contents.read_dense_nodes(&block, &group.dense, &mut finder)?;
                for node in &group.nodes {
                    contents.any_node_tagged |= !node.keys.is_empty();
                    contents.add_landmark(&block, [node.lon(), node.lat()], pairs(&node.keys, &node.vals))?;
                    if let Some(found) = finder.find(node.id()) {
                        let position = block.position(node.lon(), node.lat())?;
                        contents.add_node(&block, found, position, pairs(&node.keys, &node.vals))?;
                    }
                }
            }
            group.ways.iter().try_for_each(|way| contents.read_way(&block, way))?;
            group.relations.iter().try_for_each(|relation| contents.read_relation(&block, relation))?;
        }
        Ok(contents)
    }

    pub fn move_nodes_to(&mut self, nodes: &mut Nodes) {
        for (node, position) in self.positions.drain(..) {
            nodes.positions[node.0 as usize] = Some(position);
        }
        nodes.tags.append(&mut self.node_tags);
        nodes.landmarks.append(&mut self.landmarks);
        nodes.any_tagged |= self.any_node_tagged;
    }

    pub fn add_highways_to(self, highways: &mut Highways) -> Result<(), Fault> {
        highways.located.extend(self.located);
        for relation in self.relations {
            highways.add_relation(relation);
        }
        self.ways.into_iter().try_for_each(|(id, tags, nodes)| highways.add_way(id, tags, &nodes))
    }

    fn read_dense_nodes(&mut self, block: &Block, dense: &DenseNodes, finder: &mut NodeFinder) -> Result<(), Fault> {
        if dense.lon.len() != dense.id.len() || dense.lat.len() != dense.id.len() {
            return Err(Fault::damaged("a block has nodes without positions"));
        }
        let mut tags = dense.keys_vals.as_slice();
        for ((id, lon), lat) in running_sum(&dense.id).zip(running_sum(&dense.lon)).zip(running_sum(&dense.lat)) {
            let (own, rest) = tags.split_at(2 * tags.chunks_exact(2).take_while(|pair| pair[0] != 0).count());
            tags = rest.get(1..).unwrap_or_default();
            self.any_node_tagged |= !own.is_empty();
            let own = own.chunks_exact(2).map(|pair| (pair[0] as usize, pair[1] as usize));
            self.add_landmark(block, [lon, lat], own.clone())?;
            if let Some(node) = finder.find(id) {
                self.add_node(block, node, block.position(lon, lat)?, own)?;
            }
        }
        Ok(())
    }

    fn add_node(&mut self, block: &Block, node: SourceNode, position: Position, tags: impl Pairs) -> Result<(), Fault> {
        self.positions.push((node, position));
        let tags = block.tags(tags)?;
        if collect::is_wanted_node(&tags) {
            self.node_tags.push((node, tags));
        }
        Ok(())
    }

    /// Few nodes are landmarks, so the others' tags are not decoded.
    fn add_landmark(&mut self, block: &Block, [lon, lat]: [i64; 2], tags: impl Pairs) -> Result<(), Fault> {
        let is_of_one = |key: &Key| Landmarks::TOPICS.iter().any(|&topic| *key == topic.into());
        if tags.clone().any(|(key, _)| block.keys.get(key).is_some_and(|key| key.as_ref().is_some_and(is_of_one))) {
            self.landmarks.add(&block.tags(tags)?, block.position(lon, lat)?);
        }
        Ok(())
    }

    fn read_way(&mut self, block: &Block, way: &osmformat::Way) -> Result<(), Fault> {
        if way.info.visible == Some(false) {
            return Err(Fault::History);
        }
        if !block.has(Topic::Highway, &way.keys) {
            return Ok(());
        }
        let tags = block.tags(pairs(&way.keys, &way.vals))?;
        let nodes: Vec<i64> = running_sum(&way.refs).collect();
        let (lons, lats) = (packed_field(way, WAY_LON_FIELD)?, packed_field(way, WAY_LAT_FIELD)?);
        for ((&id, lon), lat) in nodes.iter().zip(running_sum(&lons)).zip(running_sum(&lats)) {
            // A node that the writer lacked has a position out of range.
            self.located.extend(block.position(lon, lat).ok().map(|position| (id, position)));
        }
        self.ways.push((way.id(), tags, nodes));
        Ok(())
    }

    fn read_relation(&mut self, block: &Block, relation: &osmformat::Relation) -> Result<(), Fault> {
        let tags = block.tags(pairs(&relation.keys, &relation.vals))?;
        if !collect::is_wanted_relation(&tags) {
            return Ok(());
        }
        let mut members = Vec::new();
        for ((id, &role), kind) in running_sum(&relation.memids).zip(&relation.roles_sid).zip(&relation.types) {
            match (Role::parse(block.string(role as usize)?), kind.enum_value()) {
                (role, Ok(MemberType::NODE)) => members.push((role, Member::Node(id))),
                (role, Ok(MemberType::WAY)) => members.push((role, Member::Way(id))),
                _ => {}
            }
        }
        self.relations.push(Relation { id: relation.id(), tags, members });
        Ok(())
    }
}

/// Tags as indices into the block's strings.
trait Pairs: Iterator<Item = (usize, usize)> + Clone {}
impl<I: Iterator<Item = (usize, usize)> + Clone> Pairs for I {}

fn pairs(keys: &[u32], values: &[u32]) -> impl Pairs {
    keys.iter().zip(values).map(|(&key, &value)| (key as usize, value as usize))
}

struct Block<'a> {
    raw: &'a PrimitiveBlock,
    /// Each string of the block, read as a key.
    keys: Vec<Option<Key>>,
}

impl Block<'_> {
    fn string(&self, index: usize) -> Result<&[u8], Fault> {
        let text = self.raw.stringtable.s.get(index);
        text.map(Vec::as_slice).ok_or_else(|| Fault::damaged("a tag points outside its block's strings"))
    }

    fn has(&self, topic: Topic, keys: &[u32]) -> bool {
        // An index that points outside the block counts, so that reading the tags reports it.
        keys.iter().any(|&key| self.keys.get(key as usize).is_none_or(|key| *key == Some(topic.into())))
    }

    fn tags(&self, pairs: impl Pairs) -> Result<Tags, Fault> {
        let mut tags = Vec::new();
        for (key, value) in pairs {
            self.string(key)?;
            if let Some(key) = self.keys[key] {
                tags.push((key, String::from_utf8_lossy(self.string(value)?)));
            }
        }
        Ok(tags.into_iter().collect())
    }

    fn position(&self, lon: i64, lat: i64) -> Result<Position, Fault> {
        let e7 = |value: i64, offset: i64| {
            let nanodegrees = value.saturating_mul(self.raw.granularity().into()).saturating_add(offset);
            nanodegrees.saturating_add(50).div_euclid(100)
        };
        collect::position(e7(lon, self.raw.lon_offset()), e7(lat, self.raw.lat_offset()))
    }
}

fn running_sum(deltas: &[i64]) -> impl Iterator<Item = i64> {
    deltas.iter().scan(0i64, |sum, &delta| {
        *sum = sum.wrapping_add(delta);
        Some(*sum)
    })
}

fn packed_field(way: &osmformat::Way, field: u32) -> Result<Vec<i64>, Fault> {
    let mut values = Vec::new();
    if let Some(UnknownValueRef::LengthDelimited(bytes)) = way.unknown_fields().get(field) {
        let mut stream = CodedInputStream::from_bytes(bytes);
        while !stream.eof()? {
            values.push(stream.read_sint64()?);
        }
    }
    Ok(values)
}
