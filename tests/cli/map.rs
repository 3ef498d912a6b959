//! Small OSM extracts, drawn on a grid of kilometres.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use serde_json::Value;

/// Kilometres east and north of the origin.
pub type Spot = (i32, i32);

const ORIGIN: [f64; 2] = [15.0, 50.0];
const KM_PER_DEGREE: [f64; 2] = [71.696, 111.229];

pub fn degrees(spot: Spot) -> [f64; 2] {
    scaled(spot, 1.0)
}

fn scaled((east, north): Spot, km: f64) -> [f64; 2] {
    let exact = [(0, east), (1, north)].map(|(axis, steps)| ORIGIN[axis] + km * f64::from(steps) / KM_PER_DEGREE[axis]);
    exact.map(|degrees| (degrees * 1e7).round() / 1e7)
}

/// The spots of a GeoJSON feature's line.
pub fn spots(feature: &Value) -> Vec<Spot> {
    let km =
        |point: &Value, axis: usize| ((point[axis].as_f64().unwrap() - ORIGIN[axis]) * KM_PER_DEGREE[axis]).round();
    let points = feature["geometry"]["coordinates"].as_array().unwrap();
    points.iter().map(|point| (km(point, 0) as i32, km(point, 1) as i32)).collect()
}

/// Every spot from one to another in the same row or column.
pub fn straight(from: Spot, to: Spot) -> Vec<Spot> {
    let (east, north) = (to.0 - from.0, to.1 - from.1);
    (0..=east.abs().max(north.abs())).map(|km| (from.0 + km * east.signum(), from.1 + km * north.signum())).collect()
}

/// A spot, and whether the node is a bridge's own.
type Node = (Spot, bool);

pub enum Via {
    Node(Spot),
    Ways(Vec<usize>),
}

/// Ways join where they share a spot. They are numbered from 1 as they are drawn.
#[derive(Default)]
pub struct Map {
    pub ways: Vec<(Vec<Node>, String)>,
    node_tags: BTreeMap<Spot, String>,
    missing: Vec<Spot>,
    is_in_metres: bool,
    restrictions: Vec<(String, usize, Via, usize)>,
    routes: Vec<(String, Vec<usize>)>,
}

impl Map {
    /// For the details of a junction.
    pub fn in_metres() -> Self {
        Self { is_in_metres: true, ..Self::default() }
    }

    /// Tags are written `key=value key=value`, with `~` for a space. A way is `highway=primary` unless they say otherwise.
    pub fn way(mut self, line: &[Spot], tags: &str) -> Self {
        let class = if tags.contains("highway=") { "" } else { "highway=primary " };
        let is_raised = |i: usize| tags.contains("bridge=yes") && i > 0 && i + 1 < line.len();
        self.ways.push(((0..line.len()).map(|i| (line[i], is_raised(i))).collect(), format!("{class}{tags}")));
        self
    }

    pub fn road(self, line: &[Spot]) -> Self {
        self.way(line, "")
    }

    /// A road that may be driven and is not maintained.
    pub fn street(self, line: &[Spot]) -> Self {
        self.way(line, "highway=residential")
    }

    pub fn node(mut self, spot: Spot, tags: &str) -> Self {
        self.node_tags.insert(spot, tags.to_owned());
        self
    }

    /// Leaves a node out of the file, as clipping does.
    pub fn without_node(mut self, spot: Spot) -> Self {
        self.missing.push(spot);
        self
    }

    pub fn restriction(mut self, kind: &str, from: usize, via: Via, to: usize) -> Self {
        self.restrictions.push((kind.to_owned(), from, via, to));
        self
    }

    /// A numbered road made of these ways.
    pub fn route(mut self, number: &str, ways: &[usize]) -> Self {
        self.routes.push((number.to_owned(), ways.to_vec()));
        self
    }

    pub fn xml(&self) -> String {
        self.xml_with_ids(|number| number)
    }

    pub fn xml_with_ids(&self, id: impl Fn(usize) -> usize) -> String {
        let nodes = Vec::from_iter(self.ways.iter().flat_map(|way| way.0.iter().copied()).collect::<BTreeSet<_>>());
        let node_id = |node: &Node| id(nodes.binary_search(node).unwrap() + 1);
        let mut xml = String::from("<?xml version='1.0' encoding='UTF-8'?>\n<osm version='0.6'>\n");
        // An extract in which no node has a tag is warned of.
        xml += "<node id='-1' lon='0' lat='0'><tag k='natural' v='tree'/></node>\n";
        for node in nodes.iter().filter(|node| !self.missing.contains(&node.0)) {
            let ([lon, lat], tags) = (
                scaled(node.0, if self.is_in_metres { 0.001 } else { 1.0 }),
                tags(self.node_tags.get(&node.0).map_or("", String::as_str)),
            );
            writeln!(xml, "<node id='{}' lon='{lon}' lat='{lat}'>{tags}</node>", node_id(node)).unwrap();
        }
        for (number, (line, text)) in (1..).zip(&self.ways) {
            let line: String = line.iter().map(|node| format!("<nd ref='{}'/>", node_id(node))).collect();
            writeln!(xml, "<way id='{}'>{line}{}</way>", id(number), tags(text)).unwrap();
        }
        for (number, (kind, from, via, to)) in (1..).zip(&self.restrictions) {
            let way = |role: &str, way: &usize| format!("<member type='way' ref='{}' role='{role}'/>", id(*way));
            let via = match via {
                Via::Node(spot) => format!("<member type='node' ref='{}' role='via'/>", node_id(&(*spot, false))),
                Via::Ways(ways) => ways.iter().map(|via| way("via", via)).collect(),
            };
            let (from, to, tags) =
                (way("from", from), way("to", to), tags(&format!("type=restriction restriction={kind}")));
            writeln!(xml, "<relation id='{}'>{from}{via}{to}{tags}</relation>", id(number)).unwrap();
        }
        for (number, (road, ways)) in (self.restrictions.len() + 1..).zip(&self.routes) {
            let members: String =
                ways.iter().map(|way| format!("<member type='way' ref='{}' role=''/>", id(*way))).collect();
            let tags = tags(&format!("type=route route=road ref={road}"));
            writeln!(xml, "<relation id='{}'>{members}{tags}</relation>", id(number)).unwrap();
        }
        xml + "</osm>\n"
    }
}

fn tags(text: &str) -> String {
    let pairs = text.split_whitespace().map(|tag| tag.split_once('=').unwrap());
    pairs.map(|(key, value)| format!("<tag k='{key}' v='{}'/>", value.replace('~', " "))).collect()
}

/// A square of `size` by `size` roads, 2 km apart, each with a number of its own from 1.
pub fn lattice(size: i32) -> Map {
    let far = 2 * (size - 1);
    let lines = (0..size).flat_map(|i| [straight((0, 2 * i), (far, 2 * i)), straight((2 * i, 0), (2 * i, far))]);
    (1..).zip(lines).fold(Map::default(), |map, (number, line)| map.way(&line, &format!("ref={number}")))
}
