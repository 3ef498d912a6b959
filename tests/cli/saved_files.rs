//! Spreadsheets as the programs that planners use save them.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::case::Case;
use crate::map::{Map, degrees};

/// A compressed `.ods` of sheets with a row for each line, padded with empty cells as LibreOffice pads them.
fn ods(sheets: &[&str]) -> Vec<u8> {
    let mut body = String::new();
    for sheet in sheets {
        body += "<table:table><table:table-column table:number-columns-repeated='16384'/>";
        for line in sheet.lines() {
            body += "<table:table-row>";
            for cell in line.split(',') {
                body.push_str(&format!("<table:table-cell><text:p>{cell}</text:p></table:table-cell>"));
            }
            body += "<table:table-cell table:number-columns-repeated='16380'/></table:table-row>";
        }
        body += "<table:table-row table:number-rows-repeated='1048570'><table:table-cell/></table:table-row>";
        body += "</table:table>";
    }
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("content.xml", SimpleFileOptions::default()).unwrap();
    let body = format!("<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body>");
    write!(zip, "<?xml version='1.0'?>\n<office:document-content>{body}</office:document-content>").unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn one_ods_holds_the_roads_and_the_depots() {
    let map = Map::default().way(&[(0, 0), (2, 0)], "ref=0031").way(&[(2, 0), (5, 0)], "ref=7");
    let from_csv = Case::new(&map).roads("ref,priority,method\n0031,1,salt").plan();

    let [lon, lat] = degrees((0, 0));
    let depots = format!("name,lon,lat,materials\nWest,{lon},{lat},salt");
    let case = Case::new(&map).set("input.roads", "'winter.ods'").set("input.depots", "'winter.ods'");
    case.write("winter.ods", ods(&[&depots, "ref,priority,method\n0031,1,salt"]));
    let from_ods = case.plan();
    assert_eq!(from_ods.routes(), from_csv.routes());
    assert!(from_ods.drives(&[(0, 0), (2, 0), (0, 0)]));
}
