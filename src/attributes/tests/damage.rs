//! Damaged files are read or refused, and never cause a panic.

use std::fs;

use super::Inputs;
use super::matching::AREAS;
use super::saved_files::books::{FORMATS, zipped};
use crate::input::damage::damaged_copies;
use crate::model::Error;

const ROADS: &str = "highway,ref,name,way,area,from,to,priority,method,directions,depot
primary,,,,,,,3,salt,,\n,II/5,,,,7,15.004 50.001,I,plow,either,West\n,,Žitná,,Zóna,,,2.0,wet-grit,,\n,,,4,,,,none,,,";

fn inputs() -> Inputs {
    let map = "a1 b1 c1: ref=5, name=Žitná\nc1 d0 d1 c1: junction=roundabout, ref=5\nd1 e1 f1: ref=5, maxheight=14'2
               b1 b2: access:conditional=no @ (Feb 1-Apr 2)\nb1 b0: ref=7\nb0: barrier=gate
               1 > 2 > 3: restriction=only_left_turn\n5 > b1 > 4: restriction=no_left_turn";
    let config = "input.areas = 'areas.json'\nvehicle.height_m = 3\nfairness.junction_order = 'order.csv'
                  [columns]\n'číslo' = 'ref'\n[words]\n'sůl' = 'salt'";
    let order = "lon,lat,order\n15.001,50°0'3.6\",7 > 5 west";
    Inputs::new(map).config(config).roads(ROADS).file("areas.json", AREAS).file("order.csv", order)
}

/// Some copies must get through and some must not, or the damage tests nothing.
#[track_caller]
fn survives(file: &str, copies: impl Iterator<Item = Vec<u8>>) {
    let (mut inputs, mut outcomes) = (inputs(), [0, 0]);
    for copy in copies {
        inputs = inputs.file(file, copy);
        match inputs.try_read() {
            Ok(_) => outcomes[0] += 1,
            Err(Error::Input(problems)) if problems.iter().all(|p| !p.remedy.is_empty()) => outcomes[1] += 1,
            Err(other) => panic!("{file}: {other}"),
        }
    }
    assert!(!outcomes.contains(&0), "{file}: read and refused {outcomes:?}");
}

#[test]
fn text_files() {
    for file in ["plan.toml", "roads.csv", "depots.csv", "areas.json", "order.csv", "map.osm"] {
        survives(file, damaged_copies(&fs::read(inputs().0.path().join(file)).unwrap(), 300));
    }
}

#[test]
fn workbooks() {
    for book in FORMATS {
        let parts = book(&[&ROADS.replace("2.0,wet-grit", "2|00|02,^"), "hidden\nref,<,method\n=,=1,^"]);
        survives("roads.csv", damaged_copies(&zipped(&parts), 200));
        // Checksums stop most damage at the archive, so the parts are also damaged before they are packed.
        for (name, whole) in &parts {
            let repacked = damaged_copies(whole, 150).map(|damaged| {
                let mut parts = parts.clone();
                parts.insert(name.clone(), damaged);
                zipped(&parts)
            });
            survives("roads.csv", repacked);
        }
    }
}
