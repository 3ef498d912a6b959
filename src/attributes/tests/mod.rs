//! The input stages together, on maps of a few roads.

mod config;
mod damage;
mod findings;
mod matching;
mod saved_files;
mod stretches;
mod tags;
mod turns;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use tempfile::TempDir;

use super::{Findings, attach};
use crate::input::config::load;
use crate::input::source::osm;
use crate::model::{Error, NodeId, RoadMap};

const CONFIG: &str = r#"input.osm = "map.osm"
input.roads = "roads.csv"
input.depots = "depots.csv"
vehicle.shift_hours = 6
vehicle.treat_kmh = 25
vehicle.deadhead_kmh = 40
vehicle.reload_minutes = 15
vehicle.u_turn_seconds = 30
priorities = { 1 = 3, 2 = 6, 3 = 12 }
methods = { salt.capacity_km = 100, wet-grit.capacity_km = 45, plow = {} }
"#;

/// An extract without any is warned of.
const TAGGED_NODE: &str = "<node id='1' lon='0' lat='0'><tag k='natural' v='tree'/></node>";

/// A grid square: `b3` is one step east of `a3` and one north of `b2`. A step is about 70 m east or 110 m north.
fn lon_lat(square: &str) -> [f64; 2] {
    let [column, row] = [square.as_bytes()[0] - b'a', square.as_bytes()[1] - b'0'].map(f64::from);
    [(15_000.0 + column) / 1000.0, (50_000.0 + row) / 1000.0]
}

struct Inputs(TempDir);

impl Inputs {
    /// Each line is a way, `a0 b0: highway=trunk, ref=5`, numbered from 1 and primary unless it says otherwise.
    /// A line of one square tags that node, `b0'` is another node on the same spot, and `b0?` is missing from the
    /// file. A restriction lists its members: `1 > b0 > 2: restriction=no_left_turn`.
    fn new(map: &str) -> Self {
        let id = |square: &str| square.bytes().fold(0, |id, byte| id << 8 | i64::from(byte));
        let (mut nodes, mut rest) = (BTreeMap::<&str, String>::new(), String::new());
        for (number, line) in (1..).zip(map.trim().lines()) {
            let (parts, tags) = line.split_once(':').unwrap_or((line, ""));
            let xml_tags = |usual: &str| {
                let pairs = [usual].into_iter().chain(tags.split(", ")).filter_map(|tag| tag.trim().split_once('='));
                let tag =
                    |(key, value): (&str, &str)| format!("<tag k='{key}' v='{}'/>", value.replace('\'', "&apos;"));
                pairs.collect::<BTreeMap<_, _>>().into_iter().map(tag).collect::<String>()
            };
            let squares: Vec<_> = parts.split_whitespace().collect();
            if parts.contains('>') {
                let groups = ["from", "via", "to"].into_iter().zip(parts.split('>'));
                let members = groups.flat_map(|(role, group)| {
                    group.split_whitespace().map(move |part| match part.parse::<i64>() {
                        Ok(way) => format!("<member type='way' ref='{way}' role='{role}'/>"),
                        Err(_) => format!("<member type='node' ref='{}' role='{role}'/>", id(part)),
                    })
                });
                let (members, tags) = (members.collect::<String>(), xml_tags("type=restriction"));
                rest.extend([format!("<relation id='{number}'>{members}{tags}</relation>\n")]);
            } else if let [square] = squares[..] {
                nodes.insert(square, xml_tags(""));
            } else {
                for square in squares.iter().filter(|square| !square.ends_with('?')) {
                    nodes.entry(square).or_default();
                }
                let line: String = squares.iter().map(|square| format!("<nd ref='{}'/>", id(square))).collect();
                rest.extend([format!("<way id='{number}'>{line}{}</way>\n", xml_tags("highway=primary"))]);
            }
        }
        let node = |(square, tags): (&str, String)| {
            let [lon, lat] = lon_lat(square);
            format!("<node id='{}' lon='{lon}' lat='{lat}'>{tags}</node>\n", id(square))
        };
        let nodes: String = nodes.into_iter().map(node).collect();
        Self(TempDir::new().unwrap())
            .file("map.osm", format!("<osm>\n{TAGGED_NODE}{nodes}{rest}</osm>"))
            .file("plan.toml", CONFIG)
            .file("depots.csv", "name,lon,lat,materials\nWest,15,50,salt\nEast,15.01,50,wet-grit")
            .roads("highway,priority,method\nprimary,3,salt")
    }

    fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.0.path().join(name), content).unwrap();
        self
    }

    fn roads(self, table: &str) -> Self {
        self.file("roads.csv", table)
    }

    /// Adds lines to the config, or replaces those that set the same keys.
    fn config(self, lines: &str) -> Self {
        let key = |line: &str| line.split('=').next().map(String::from);
        let kept = CONFIG.lines().filter(|old| lines.lines().all(|new| key(new) != key(old)));
        self.file("plan.toml", kept.chain(lines.lines()).collect::<Vec<_>>().join("\n"))
    }

    fn try_read(&self) -> Result<Attached, Error> {
        let (config, problems) = load(&self.0.path().join("plan.toml"), &Default::default())?;
        if !problems.is_empty() {
            return Err(Error::Input(problems));
        }
        let (map, findings) = attach(&config, &osm::read(&config.input.map, None)?)?;
        Ok(Attached { config, map, findings })
    }

    #[track_caller]
    fn read(&self) -> Attached {
        self.try_read().unwrap_or_else(|error| panic!("{error}"))
    }

    /// The inputs are refused with exactly these problems, each given by a part of its text.
    #[track_caller]
    fn is_refused(&self, expected: &[&str]) {
        match self.try_read() {
            Err(Error::Input(problems)) => assert_says(&problems, expected),
            _ => panic!("not refused: {expected:?}"),
        }
    }
}

#[track_caller]
fn assert_says(messages: &[impl ToString], expected: &[&str]) {
    let messages: Vec<_> = messages.iter().map(ToString::to_string).collect();
    let agree = messages.iter().zip(expected).all(|(message, part)| message.contains(part));
    assert!(agree && messages.len() == expected.len(), "{messages:#?} should say {expected:#?}");
}

struct Attached {
    config: crate::input::config::Config,
    map: RoadMap,
    findings: Findings,
}

impl Attached {
    fn square(&self, node: NodeId) -> String {
        let position = self.map.nodes[node].position;
        let [column, row] =
            [position.lon_e7 - 150_000_000, position.lat_e7 - 500_000_000].map(|e7| (e7 / 10_000) as u8);
        format!("{}{row}", char::from(b'a' + column))
    }

    fn squares(&self, nodes: &[NodeId]) -> String {
        nodes.iter().map(|&node| self.square(node)).collect::<Vec<_>>().join(" ")
    }

    /// The segments with a priority and method such as `1 salt`, or `none`: `a0-b0` if two-way, else `b0>a0`.
    fn with(&self, wanted: &str) -> String {
        let name = |duty: crate::model::Duty| {
            format!("{} {}", self.config.priorities[duty.priority].name, self.config.methods[duty.method].name)
        };
        let segments = self
            .map
            .segments
            .iter()
            .filter(|s| s.is_drivable() && s.duty.map_or("none".into(), name).starts_with(wanted));
        let shown = segments.map(|s| match (self.square(s.from), self.square(s.to)) {
            (from, to) if s.passage.iter().all(|passage| passage.fits()) => format!("{from}-{to}"),
            (from, to) if s.passage[0].fits() => format!("{from}>{to}"),
            (from, to) => format!("{to}>{from}"),
        });
        Vec::from_iter(shown.collect::<BTreeSet<_>>()).join(" ")
    }

    fn drivable(&self) -> String {
        self.with("")
    }
}
