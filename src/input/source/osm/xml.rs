//! XML extracts, as osmium, Overpass and JOSM write them.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read};
use std::str::FromStr;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Extract;
use super::collect::{self, Highways, Member, Nodes, Relation, Role};
use super::fault::Fault;
use crate::input::source::tags::{Key, Topic};
use crate::model::units::Position;

const MAX_DEPTH: usize = 32;
const MAX_ELEMENT_BYTES: u64 = 16 << 20;
const MAX_XML_BYTES: u64 = 64 << 30;

/// Reads the stream twice: for the ways, and then for their nodes.
pub fn read<R: Read>(open: impl Fn() -> io::Result<R>) -> Result<Extract, Fault> {
    let mut highways = Highways::default();
    let date = scan(&open, &["way", "relation"], |object| {
        if object.kind == "relation" {
            let tags = object.tags.drain(..).collect();
            if collect::is_wanted_relation(&tags) {
                highways.add_relation(Relation { id: object.id, tags, members: std::mem::take(&mut object.members) });
            }
        } else if object.tags.iter().any(|(key, _)| *key == Topic::Highway.into()) {
            highways.located.append(&mut object.located);
            highways.add_way(object.id, object.tags.drain(..).collect(), &object.nodes)?;
        }
        Ok(())
    })?;
    let wanted = highways.wanted_nodes();
    let (mut nodes, mut finder) = (Nodes::new(&wanted), wanted.finder());
    scan(&open, &["node"], |object| {
        nodes.any_tagged |= object.is_tagged;
        let tags = object.tags.drain(..).collect();
        if let Some(position) = object.position {
            nodes.landmarks.add(&tags, position);
        }
        if let Some(node) = finder.find(object.id) {
            nodes.positions[node.0 as usize] = object.position;
            if collect::is_wanted_node(&tags) {
                nodes.tags.push((node, tags));
            }
        }
        Ok(())
    })?;
    highways.finish(&wanted, nodes, date)
}

/// A node, way or relation.
#[derive(Default)]
struct Object {
    kind: &'static str,
    id: i64,
    position: Option<Position>,
    tags: Vec<(Key, String)>,
    /// Also by tags that are dropped.
    is_tagged: bool,
    nodes: Vec<i64>,
    located: Vec<(i64, Position)>,
    members: Vec<(Role, Member)>,
}

impl Object {
    /// `None` for one that was deleted in JOSM.
    fn start(kind: &'static str, element: &BytesStart) -> Result<Option<Self>, Fault> {
        let [id, lon, lat, visible, action] = attributes(element, ["id", "lon", "lat", "visible", "action"])?;
        if action.as_deref() == Some("delete") {
            return Ok(None);
        }
        if visible.as_deref() == Some("false") {
            return Err(Fault::History);
        }
        Ok(Some(Self { kind, id: number("id", id)?, position: position(lon, lat)?, ..Self::default() }))
    }

    fn add_child(&mut self, element: &BytesStart) -> Result<(), Fault> {
        match element.name().0 {
            "tag" => {
                self.is_tagged = true;
                if let [Some(key), Some(value)] = attributes(element, ["k", "v"])? {
                    self.tags.extend(Key::parse(key.as_bytes()).map(|key| (key, value.into_owned())));
                }
            }
            "nd" if self.kind == "way" => {
                let [id, lon, lat] = attributes(element, ["ref", "lon", "lat"])?;
                let id = number("ref", id)?;
                self.nodes.push(id);
                self.located.extend(position(lon, lat)?.map(|position| (id, position)));
            }
            "member" => {
                let [kind, id, role] = attributes(element, ["type", "ref", "role"])?;
                let role = Role::parse(role.unwrap_or_default().as_bytes());
                match kind.as_deref() {
                    Some("node") => self.members.push((role, Member::Node(number("ref", id)?))),
                    Some("way") => self.members.push((role, Member::Way(number("ref", id)?))),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Hands over each object of the given kinds, and returns the extract's date.
fn scan<R: Read>(
    open: impl Fn() -> io::Result<R>,
    kinds: &[&'static str],
    take: impl FnMut(&mut Object) -> Result<(), Fault>,
) -> Result<Option<String>, Fault> {
    let mut reader = Reader::from_reader(BufReader::with_capacity(1 << 16, open()?).take(0));
    walk(&mut reader, kinds, take).map_err(|fault| match (&fault, open()) {
        (Fault::Damaged(_) | Fault::Truncated | Fault::History, Ok(stream)) => {
            let before = BufReader::new(stream).take(reader.buffer_position()).bytes().map_while(Result::ok);
            Fault::OnLine(1 + before.filter(|&byte| byte == b'\n').count() as u64, Box::new(fault))
        }
        _ => fault,
    })
}

fn walk<R: BufRead>(
    reader: &mut Reader<io::Take<R>>,
    kinds: &[&'static str],
    mut take: impl FnMut(&mut Object) -> Result<(), Fault>,
) -> Result<Option<String>, Fault> {
    let (mut buffer, mut depth, mut has_root) = (Vec::new(), 0, false);
    let (mut object, mut date) = (None::<Object>, None);
    loop {
        let event = next_event(reader, &mut buffer).map_err(|fault| match fault {
            Fault::Damaged(_) if !has_root && reader.buffer_position() > 0 => Fault::NotOsm,
            fault => fault,
        })?;
        if let Event::Start(element) | Event::Empty(element) = &event {
            depth += 1;
            match (depth, element.name().0) {
                (1, "osm") | (2, "meta") => {
                    has_root = true;
                    let [timestamp, overpass] = attributes(element, ["timestamp", "osm_base"])?;
                    let time = timestamp.or(overpass).and_then(|text| text.parse::<jiff::Timestamp>().ok());
                    date = time.map(|time| time.to_string()).or(date);
                }
                (1, "osmChange") => return Err(Fault::History),
                (1, name) if name.eq_ignore_ascii_case("html") => return Err(Fault::WebPage),
                (1, _) => return Err(Fault::NotOsm),
                (2, name) => {
                    if let Some(kind) = kinds.iter().find(|kind| **kind == name) {
                        object = Object::start(kind, element)?;
                    }
                }
                (3, _) => object.iter_mut().try_for_each(|object| object.add_child(element))?,
                _ if depth > MAX_DEPTH => {
                    return Err(Fault::Damaged(format!("its XML is nested more than {MAX_DEPTH} deep, the limit")));
                }
                _ => {}
            }
        }
        match event {
            Event::End(_) | Event::Empty(_) => {
                depth = depth.saturating_sub(1);
                if let Some(mut finished) = object.take_if(|_| depth == 1) {
                    take(&mut finished)?;
                }
            }
            Event::DocType(name) if name.to_ascii_lowercase().starts_with("html") => return Err(Fault::WebPage),
            // Overpass ends a query that timed out with a remark, and well-formed XML.
            Event::Text(text) if depth == 2 && text.contains("runtime error") => return Err(Fault::Truncated),
            Event::Eof if !has_root => return Err(Fault::NotOsm),
            Event::Eof if depth > 0 => return Err(Fault::Truncated),
            Event::Eof => return Ok(date),
            _ => {}
        }
    }
}

fn next_event<'b, R: BufRead>(reader: &mut Reader<io::Take<R>>, buffer: &'b mut Vec<u8>) -> Result<Event<'b>, Fault> {
    if reader.buffer_position() > MAX_XML_BYTES {
        return Err(Fault::TooLarge(format!("it holds more than {} GB of XML", MAX_XML_BYTES >> 30)));
    }
    buffer.clear();
    reader.get_mut().set_limit(MAX_ELEMENT_BYTES);
    let event = reader.read_event_into(buffer);
    if reader.get_ref().limit() == 0 {
        return Err(Fault::Damaged(format!("one XML element is over {} MB, the limit", MAX_ELEMENT_BYTES >> 20)));
    }
    event.map_err(|error| match error {
        quick_xml::Error::Io(error) => io::Error::new(error.kind(), error.to_string()).into(),
        quick_xml::Error::Syntax(_) if reader.get_mut().fill_buf().is_ok_and(<[u8]>::is_empty) => Fault::Truncated,
        error => Fault::damaged(error),
    })
}

type Value<'a> = Option<Cow<'a, str>>;

fn attributes<'a, const N: usize>(element: &'a BytesStart, names: [&str; N]) -> Result<[Value<'a>; N], Fault> {
    let mut values = [const { None }; N];
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(Fault::damaged)?;
        if let Some(index) = names.iter().position(|name| *name == attribute.key.0) {
            values[index] = Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(Fault::damaged)?);
        }
    }
    Ok(values)
}

fn number<T: FromStr>(name: &str, value: Value) -> Result<T, Fault> {
    let text = value.unwrap_or_default();
    text.trim()
        .parse()
        .map_err(|_| Fault::Damaged(format!("{name}={} is not a number", crate::model::text::quoted(&text))))
}

fn position(lon: Value, lat: Value) -> Result<Option<Position>, Fault> {
    if lon.is_none() && lat.is_none() {
        return Ok(None);
    }
    let e7 = |degrees: f64| if degrees.is_finite() { (degrees * 1e7).round() as i64 } else { i64::MAX };
    collect::position(e7(number("lon", lon)?), e7(number("lat", lat)?)).map(Some)
}
