//! One map in every form gives one extract, and a form that cannot be read is named.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use osmpbfreader::fileformat::{Blob, BlobHeader};
use osmpbfreader::osmformat::relation::MemberType;
use osmpbfreader::osmformat::{self, HeaderBlock, PrimitiveBlock, PrimitiveGroup};
use protobuf::{CodedOutputStream, Message};
use tempfile::TempDir;

use super::*;
use crate::input::damage::damaged_copies;
use crate::input::source::tags::Topic;
use crate::input::source::{SourceNode, Via};
use crate::model::units::Position;

/// Way 10 runs from node 1 over a bollard at 2 to node 3, which the file lacks. Node 4 is on no road.
const XML: &str = r#"<?xml version="1.0"?>
<osm version="0.6" timestamp="2026-01-31T20:00:00Z">
<node id="1" lon="15" lat="50"/><node id="4" lon="16" lat="50"/>
<node id="2" lon="15.001" lat="49.999"><tag k="barrier" v="bollard"/></node>
<way id="10"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/><tag k="name" v="A &amp; B"/></way>
<way id="11"><nd ref="1"/><nd ref="4"/><tag k="name" v="A &amp; B"/></way>
<relation id="20"><member type="way" ref="10" role="from"/><member type="node" ref="1" role="via"/>
<member type="way" ref="10" role="to"/><tag k="type" v="restriction"/></relation>
</osm>"#;
const STRINGS: [&str; 12] =
    ["", "highway", "primary", "name", "A & B", "barrier", "bollard", "type", "restriction", "from", "via", "to"];

/// In thousandths of a degree from 15°E 50°N, so that granularity and offsets matter.
fn block(fill: impl FnOnce(&mut PrimitiveGroup)) -> PrimitiveBlock {
    let mut block = PrimitiveBlock::new();
    block.stringtable.mut_or_insert_default().s = STRINGS.map(Vec::from).into();
    (block.granularity, block.lon_offset, block.lat_offset) = (Some(1_000_000), Some(15e9 as i64), Some(50e9 as i64));
    block.primitivegroup.push(PrimitiveGroup::new());
    fill(&mut block.primitivegroup[0]);
    block
}

fn dense_nodes() -> PrimitiveBlock {
    block(|group| {
        let dense = group.dense.mut_or_insert_default();
        (dense.id, dense.lon, dense.lat) = (vec![1, 3, -2], vec![0, 1000, -999], vec![0, 0, -1]);
        dense.keys_vals = vec![0, 0, 5, 6, 0];
    })
}

fn plain_nodes() -> PrimitiveBlock {
    let node = |id, lon, lat| osmformat::Node { id: Some(id), lon: Some(lon), lat: Some(lat), ..Default::default() };
    block(|group| group.nodes = vec![node(1, 0, 0), osmformat::Node { keys: vec![5], vals: vec![6], ..node(2, 1, -1) }])
}

fn ways() -> PrimitiveBlock {
    let way = |id, keys, vals, refs| osmformat::Way { id: Some(id), keys, vals, refs, ..Default::default() };
    block(|group| {
        group.ways = vec![way(10, vec![1, 3], vec![2, 4], vec![1, 1, 1]), way(11, vec![3], vec![4], vec![1, 3])]
    })
}

fn relations() -> PrimitiveBlock {
    let types = [MemberType::WAY, MemberType::NODE, MemberType::WAY].map(Into::into).into();
    let (keys, vals, roles_sid, memids) = (vec![7], vec![8], vec![9, 10, 11], vec![10, -9, 9]);
    let relation = osmformat::Relation { id: Some(20), keys, vals, roles_sid, memids, types, ..Default::default() };
    block(|group| group.relations = vec![relation])
}

fn raw(bytes: Vec<u8>) -> Blob {
    Blob { raw: Some(bytes), ..Blob::new() }
}

fn zlib(bytes: Vec<u8>) -> Blob {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&bytes).unwrap();
    Blob { raw_size: Some(bytes.len() as i32), zlib_data: Some(encoder.finish().unwrap()), ..Blob::new() }
}

fn in_field(field: u32, bytes: Vec<u8>) -> Blob {
    let mut blob = Blob { raw_size: Some(bytes.len() as i32), ..Blob::new() };
    blob.mut_unknown_fields().add_length_delimited(field, lz4_flex::block::compress(&bytes));
    blob
}

fn pbf(features: &[&str], blocks: &[PrimitiveBlock], pack: impl Fn(Vec<u8>) -> Blob) -> Vec<u8> {
    let required_features = features.iter().map(|&feature| feature.into()).collect();
    let header =
        HeaderBlock { required_features, osmosis_replication_timestamp: Some(1_769_889_600), ..Default::default() };
    let data = blocks.iter().map(|block| ("OSMData", block.write_to_bytes()));
    let mut file = Vec::new();
    for (kind, bytes) in [("OSMHeader", header.write_to_bytes())].into_iter().chain(data) {
        let blob = pack(bytes.unwrap()).write_to_bytes().unwrap();
        let frame = BlobHeader { type_: Some(kind.into()), datasize: Some(blob.len() as i32), ..Default::default() };
        let frame = frame.write_to_bytes().unwrap();
        file.extend([&(frame.len() as u32).to_be_bytes()[..], &frame, &blob].concat());
    }
    file
}

fn sorted() -> [PrimitiveBlock; 3] {
    [dense_nodes(), ways(), relations()]
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(text: &str) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn read_bytes(bytes: impl AsRef<[u8]>) -> Result<Extract, String> {
    let dir = TempDir::new().unwrap();
    fs::write(dir.path().join("map"), bytes).unwrap();
    let path = dir.path().join("map");
    let mut extract = read_cached(&path, None).map_err(|fault| fault.in_file(&path).to_string())?;
    // A way that came twice leaves its nodes behind.
    extract.lines.way_nodes.truncate(3);
    Ok(Extract { sha256: String::new(), ..extract })
}

fn forms() -> Vec<(&'static str, Vec<u8>)> {
    let (first, second) = XML.split_at(200);
    vec![
        ("byte-order mark", format!("\u{feff}{XML}").into()),
        (
            "deleted in JOSM",
            XML.replace("<way id=\"11\">", "<way id='11' action='delete'><tag k='highway' v='x'/>").into(),
        ),
        ("two gzip streams", [gzip(first), gzip(second)].concat()),
        ("two bzip2 streams", [bzip2(first), bzip2(second)].concat()),
        ("zlib", pbf(&["DenseNodes"], &sorted(), zlib)),
        ("lz4", pbf(&[], &sorted(), |bytes| in_field(6, bytes))),
        ("plain nodes", pbf(&[], &[plain_nodes(), ways(), relations()], raw)),
        ("unsorted", pbf(&[], &[relations(), ways(), dense_nodes()], raw)),
        ("ways twice", pbf(&[], &[ways(), dense_nodes(), ways(), relations(), relations()], raw)),
    ]
}

#[test]
fn only_highways_and_their_nodes_are_kept() {
    let extract = read_bytes(XML).unwrap();
    let [way] = &extract.lines.ways[..] else { panic!("{:?}", extract.lines.ways) };
    assert_eq!(extract.tag_sets[0].get(Topic::Name), Some("A & B"));
    let ends = [Position::from_degrees(15.0, 50.0), Position::from_degrees(15.001, 49.999)];
    assert_eq!(extract.lines.segments(way).collect::<Vec<_>>(), [([SourceNode(0), SourceNode(1)], ends)]);
    assert_eq!((extract.lines.positions.len(), extract.node_tags[0].0), (3, SourceNode(1)));
    assert_eq!(extract.restrictions[0].1.via, Via::Node(SourceNode(0)));
    assert_eq!(extract.date.as_deref(), Some("2026-01-31T20:00:00Z"));
}

#[test]
fn every_form_gives_the_same_extract() {
    for (form, bytes) in forms() {
        assert_eq!(read_bytes(bytes), read_bytes(XML), "{form}");
    }
}

#[test]
fn locations_on_ways_need_no_nodes() {
    let mut ways = ways();
    // The third node is unknown to the writer, which puts it out of range.
    for (field, deltas) in [(9, [0, -1, 999_999]), (10, [0, 1, 999_999])] {
        let mut bytes = Vec::new();
        let mut stream = CodedOutputStream::vec(&mut bytes);
        for &delta in deltas.iter() {
            stream.write_sint64_no_tag(delta).unwrap();
        }
        stream.flush().unwrap();
        drop(stream);
        ways.primitivegroup[0].ways[0].mut_unknown_fields().add_length_delimited(field, bytes);
    }
    assert_eq!(read_bytes(pbf(&[], &[ways], raw)).unwrap().lines.positions, read_bytes(XML).unwrap().lines.positions);
}

#[test]
fn each_fault_is_named() {
    let whole = pbf(&[], &sorted(), zlib);
    let (mut older, mut bad_string) = (ways(), ways());
    older.primitivegroup[0].ways[0].refs.pop();
    bad_string.primitivegroup[0].ways[0].vals[0] = 99;
    let faults: [(Vec<u8>, &str); _] = [
        (whole[..whole.len() - 1].into(), "truncated"),
        (gzip(XML)[..150].into(), "truncated"),
        (bzip2(XML)[..150].into(), "truncated"),
        (XML.replace("</osm>", "").into(), "line 9: the extract is truncated"),
        (XML.replace("</osm>", "<remark>runtime error: timed out</remark></osm>").into(), "truncated"),
        (XML.replace("49.999", "north").into(), "line 4: the extract is corrupt: lat=\"north\""),
        (XML.replace("49.999", "99").into(), "out of range"),
        (pbf(&[], &[dense_nodes(), bad_string], raw), "corrupt"),
        (pbf(&[], &[dense_nodes()], raw), "no roads"),
        (pbf(&["HistoricalInformation"], &sorted(), raw), "history"),
        (pbf(&[], &[dense_nodes(), older, ways()], raw), "way 10 is here in two versions"),
        (b"<osmChange></osmChange>".into(), "change file"),
        (pbf(&[], &sorted(), |bytes| in_field(7, bytes)), "zstd"),
        (pbf(&[], &sorted(), |bytes| Blob { lzma_data: Some(bytes), ..Blob::new() }), "lzma"),
        (b"\xfd7zXZ\0".into(), "xz"),
        (gzip("<html><body>Not found"), "HTML page"),
        (b"404 Not Found".into(), "not an OpenStreetMap extract"),
        (pbf(&[], &sorted(), |bytes| Blob { raw_size: Some(1 << 30), ..zlib(bytes) }), "limit is 64 MB"),
        (format!("<osm>{}", "<a>".repeat(100)).into(), "nested more than 32 deep"),
        (gzip(&format!("<osm>{}", " ".repeat(17 << 20))), "over 16 MB"),
    ];
    for (bytes, expected) in faults {
        let message = read_bytes(bytes).expect_err(expected);
        assert!(message.contains(expected), "no {expected:?} in {message:?}");
    }
}

#[test]
fn damage_is_read_or_refused_without_a_panic() {
    for (form, bytes) in forms() {
        let refused = damaged_copies(&bytes, 250).filter(|copy| read_bytes(copy).is_err()).count();
        assert!(refused > 50, "{form}: only {refused} copies were refused");
    }
}

#[test]
fn the_cache_serves_the_same_content_and_nothing_else() {
    let dir = TempDir::new().unwrap();
    let (map, cache) = (dir.path().join("map.osm"), dir.path().join("cache"));
    fs::write(&map, XML).unwrap();
    let fresh = read_cached(&map, Some(&cache)).unwrap();
    let marked = Extract { date: Some("from the cache".into()), ..fresh.clone() };
    cache::store(&cache, &marked).unwrap();
    assert_eq!(read_cached(&map, Some(&cache)).unwrap(), marked);

    let file = fs::read_dir(&cache).unwrap().next().unwrap().unwrap().path();
    let whole = fs::read(&file).unwrap();
    for copy in damaged_copies(&whole, 50).filter(|copy| *copy != whole) {
        fs::write(&file, copy).unwrap();
        assert_eq!(read_cached(&map, Some(&cache)).unwrap(), fresh);
        assert_eq!(cache::load(&cache, &fresh.sha256).as_ref(), Some(&fresh));
    }

    fs::write(&map, XML.replace("primary", "trunk")).unwrap();
    assert_eq!(read_cached(&map, Some(&cache)).unwrap().tag_sets[0].get(Topic::Highway), Some("trunk"));
    assert_eq!(fs::read_dir(&cache).unwrap().count(), 1);
    assert!(read(&map, Some(&map.join("not a folder"))).is_ok());
}
