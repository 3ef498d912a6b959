//! Files that are huge, or would unfold into something huge, are refused with the limit that they pass.

use super::books::{Parts, edited, ods, xlsx, zipped};
use super::{Inputs, MAP, ROADS};
use crate::model::Error;

#[track_caller]
fn refuses(table: impl AsRef<[u8]>, limit: &str) {
    Inputs::new(MAP).file("roads.csv", table).is_refused(&[&format!("limit of {limit}")]);
}

/// The usual roads, and then one cell repeated across and down.
fn repeating(text: &str, columns: u64, rows: u64) -> Parts {
    let cell = format!("<table-cell number-columns-repeated='{columns}'><p>{text}</p></table-cell>");
    let rest = format!("<table-row number-rows-repeated='{rows}'>{cell}</table-row></table:table>");
    edited(ods(&[ROADS]), "</table:table>", &rest)
}

#[test]
fn text_tables_and_configs() {
    refuses(format!("{ROADS}{}", "x\n".repeat(1_000_000)), "1000000 rows");
    refuses(format!("{ROADS}{}", ",".repeat(20_000)), "16384 columns");
    refuses(",".repeat(9 << 20), "16384 columns");
    refuses("\"".repeat(9 << 20), "8 MB in one row");
    refuses("\n".repeat(31_000_000), "30000000 cells");
    refuses(format!("{ROADS},,{},1,salt", "x".repeat(1001)), "1000 characters");
    Inputs::new(MAP).config(&"#".repeat(1 << 20)).is_refused(&["limit of 1 MB"]);
}

#[test]
fn one_long_text_in_every_cell() {
    let long = "x".repeat(30_000);
    let shared = edited(xlsx(&["long"]), "long", &long);
    let rows = format!("<row>{}</row>", "<c t='s'><v>0</v></c>".repeat(100)).repeat(40);
    refuses(zipped(&edited(shared, "</sheetData>", &format!("{rows}</sheetData>"))), "100 MB of text");
    refuses(zipped(&repeating(&long, 100, 1000)), "100 MB of text");
    refuses(zipped(&repeating(&long, 10_000, 1)), "100 MB of text");
    refuses(zipped(&xlsx(&[&format!("{long},1{}", "\n^,1".repeat(4000))])), "100 MB of text");
}

#[test]
fn huge_dimensions() {
    refuses(zipped(&repeating("x", 1 << 40, 1)), "16384 columns");
    refuses(zipped(&repeating("x", 1, 2_000_000)), "1000000 rows");
    refuses(zipped(&repeating("x", 1000, 1 << 40)), "30000000 cells");
    refuses(zipped(&edited(xlsx(&[ROADS]), "r='D4'", "r='ZZZZZZZZZ4'")), "16384 columns");
}

#[test]
fn archives_that_unpack_to_too_much() {
    let mut archive = zipped(&ods(&[ROADS]));
    // The part's unpacked size, in the archive's directory.
    let size = 24 + archive.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap();
    archive[size..size + 4].copy_from_slice(&(600u32 << 20).to_le_bytes());
    refuses(archive, "512 MB when unpacked");
    refuses(zipped(&edited(ods(&[ROADS]), "plow", &"<a>".repeat(100))), "64 levels");
    refuses(zipped(&edited(xlsx(&[ROADS]), "plow", &"x".repeat(9 << 20))), "8 MB in one row");
}

#[test]
fn reading_stops_after_a_thousand_problems() {
    for (file, table) in [
        ("roads.csv", format!("{ROADS}{}", "primary,,,9,\n".repeat(5000))),
        ("roads.csv", format!("{ROADS}{}", "primary,,,,,left over\n".repeat(5000))),
        ("depots.csv", format!("name,lon,lat,materials\n{}", "West,x,50,salt\n".repeat(5000))),
    ] {
        let Err(Error::Input(problems)) = Inputs::new(MAP).file(file, table).try_read() else { panic!("not refused") };
        assert_eq!(problems.len(), 1001);
        assert!(problems[1000].message.contains("limit of 1000 problems"), "{}", problems[1000]);
    }
}
