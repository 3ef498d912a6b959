//! The same tables, saved in every ordinary way.

pub mod books;
mod limits;
mod names;
mod workbooks;

use books::{ods, xlsx, zipped};
use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1252};

use super::{CONFIG, Inputs, assert_says};
use crate::model::ids::MethodId;
use crate::model::units::Position;

const MAP: &str = "a0 b0: name=Dvořákova\nb0 c0: ref=0031\nc0 d0";
const ROADS: &str = "highway,ref,name,priority,method\nprimary,,,3,plow\n,,Dvořákova,1,salt\n,0031,,2,salt\n";

#[track_caller]
fn assert_as_clean(inputs: Inputs, form: &str) {
    let read = inputs.try_read().unwrap_or_else(|error| panic!("{form}: {error}"));
    assert_eq!([read.with("1 salt"), read.with("2 salt"), read.with("3 plow")], ["a0-b0", "b0-c0", "c0-d0"], "{form}");
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn code_page(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    encoding.encode(text).0.into()
}

#[test]
fn roads_in_every_form() {
    let with = |old: &str, new: &str| ROADS.replace(old, new).into_bytes();
    for (form, bytes) in [
        ("clean", ROADS.into()),
        ("byte-order mark", format!("\u{feff}{ROADS}").into()),
        ("Excel's Unicode text", utf16(&format!("\u{feff}{}", ROADS.replace(',', "\t")), u16::to_le_bytes)),
        ("Windows-1250", code_page(&ROADS.replace('\n', "\r\n"), WINDOWS_1250)),
        ("old Mac line ends", with("\n", "\r")),
        ("accents apart", with("řá", "r\u{30c}a\u{301}")),
        ("semicolons", with(",", ";")),
        ("sep line", format!("sep=:\n{}", ROADS.replace(',', ":")).into()),
        ("title", format!("Roads, by name; 2026\n,,,,\n\n{ROADS}").into()),
        ("empty rows", with("\n", "\n,,,,\n\n")),
        ("padding", with(",", "\u{a0}, ")),
        ("capitals", ROADS.to_uppercase().into()),
        ("dashes", with(",,,", ",-,–,")),
        ("decimals", ROADS.replace(',', ";").replace(";1;", ";1,0;").replace(";2;", ";2.0;").into()),
        ("numerals", ROADS.replace(",1,", ",I.,").replace(",2,", ",ii,").into()),
        ("own columns", with("\n", ",\"a note, on\ntwo lines\"\n")),
        ("header again", ROADS.repeat(2).into()),
        ("total", format!("{ROADS}Celkem,,,6,").into()),
        ("xlsx", zipped(&xlsx(&["Notes", &ROADS.replace("2,salt", "2,^")]))),
        ("ods", zipped(&ods(&["Notes", &ROADS.replace("2,salt", "2,^")]))),
    ] {
        assert_as_clean(Inputs::new(MAP).file("roads.csv", bytes), form);
    }
}

#[test]
fn a_guessed_code_page_is_shown_and_a_stated_one_holds() {
    let read = Inputs::new(MAP).file("roads.csv", code_page(ROADS, WINDOWS_1250)).read();
    assert_says(&read.findings.warnings, &["read as windows-1250, which gives"]);
    Inputs::new(MAP)
        .file("roads.csv", utf16("ref,priority", u16::to_be_bytes))
        .is_refused(&["UTF-16 without a byte-order mark"]);
    // The same bytes.
    for (name, encoding) in [("Sřr", WINDOWS_1250), ("Sør", WINDOWS_1252)] {
        let inputs = Inputs::new("a0 b0").config(&format!("input.encoding = '{}'", encoding.name()));
        let read = inputs.file("depots.csv", b"name,lon,lat,materials\nS\xf8r,15,50,").read();
        assert_eq!((read.map.depots.first().unwrap().name.as_str(), read.findings.warnings.len()), (name, 0));
    }
}

#[test]
fn depots_in_every_form() {
    let book = zipped(&xlsx(&[ROADS, "name,lon,lat,materials\nWest,-15.5,50.25,salt + wet grit"]));
    for table in [
        &b"name,lon,lat,materials\nWest,-15.5,50.25,\"salt, wet-grit\""[..],
        b"Depot;Latitude;Longitude;Material;Vehicles\nWest;50,25;-15,5;SALT/WET GRIT;",
        b"X\tY\tname\tmaterials\n15.5W\t50.25N\tWest\twet_grit and salt",
        "name;lon;lat;materials\nWest;15°30'W;50° 15′ 0″;salt wet-grit".as_bytes(),
        &book,
    ] {
        let map = Inputs::new(MAP).file("depots.csv", table).read().map;
        let [depot] = &*map.depots else { panic!("{:?}", map.depots) };
        assert_eq!(
            (depot.position, &depot.methods[..]),
            (Position::from_degrees(-15.5, 50.25), &[0, 1, 2].map(MethodId)[..])
        );
    }
}

#[test]
fn own_headers_and_words_in_a_config_saved_by_notepad() {
    let table = "třída;silnice;ulice;pořadí;technologie\nI. třída;;;3;pluh\n;;Dvořákova;přednostně;SŮL\n;0031;;2;sul";
    let config = format!(
        "{CONFIG}[columns]\n'třída' = 'highway'\nsilnice = 'ref'\nname = 'ulice'\n'pořadí' = 'priority'\n\
         technologie =\u{a0}'method'\n[words]\n'I. třída' = 'primary'\npluh = 'plow'\n'sůl' = 'salt'\n'přednostně' = 1"
    );
    let config = config.replace('\n', "\r\n");
    let marked = format!("\u{feff}{config}");
    for bytes in [marked.clone().into(), utf16(&marked, u16::to_le_bytes), code_page(&config, WINDOWS_1250)] {
        assert_as_clean(Inputs::new(MAP).roads(table).file("plan.toml", bytes), "own words");
    }
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    let depots = |table: &[u8]| Inputs::new(MAP).file("depots.csv", table);
    depots(b"name,lon,lat,materials\n\n\nWest,15,5,50,25,salt").is_refused(&["line 4: the row has more cells"]);
    depots(b"name,lon,lat,materials,note\nA,15,50,,\"old\nB,15,50,,\"new\"")
        .is_refused(&["line 2: a quote opens here"]);
    depots(b"name;lon;lat;materials\nA;15.123.456;50;").is_refused(&["is not a coordinate"]);
    depots(b"\xd0\xcf\x11\xe0\xa1\xb1").is_refused(&["old .xls"]);
    depots(b"").is_refused(&["the table is empty"]);
    Inputs::new(MAP).roads(&ROADS.replace(",2,", ",-,")).is_refused(&["priority \"-\" is not known"]);
}
