//! A workbook is read as its planner sees it, in either format.

use super::books::{FORMATS, Parts, edited, ods, xlsx, zipped};
use super::{Inputs, MAP, ROADS, assert_as_clean, assert_says};
use crate::model::units::Position;

const LAST_YEAR: &str = "hidden\nhighway,priority,method\nprimary,1,wet-grit";

fn roads(parts: &Parts) -> Inputs {
    Inputs::new(MAP).file("roads.csv", zipped(parts))
}

#[test]
fn a_hidden_sheet_gives_way_to_a_visible_one() {
    for book in FORMATS {
        let inputs = roads(&book(&[LAST_YEAR, "Notes", ROADS, ROADS]));
        let expected = ["hidden sheet \"S1\" is ignored", "\"S3\" is read, and \"S4\" is ignored"];
        assert_says(&inputs.read().findings.warnings, &expected);
        assert_as_clean(inputs, "hidden first");
        roads(&book(&[LAST_YEAR, "higway,priority,method"])).is_refused(&["\"S1\" is ignored", "Did you mean highway"]);
    }
    assert_as_clean(roads(&edited(xlsx(&[LAST_YEAR, ROADS]), "'hidden'", "'veryHidden'")), "very hidden");
}

#[test]
fn a_hidden_sheet_that_has_no_visible_twin_is_read_with_a_warning() {
    for book in FORMATS {
        let parts = book(&[ROADS, "hidden\nname,lon,lat,materials\nYard,15,50,salt"]);
        let read = roads(&parts).file("depots.csv", zipped(&parts)).read();
        assert_eq!(read.map.depots.first().unwrap().name, "Yard");
        assert_says(&read.findings.warnings, &["the hidden sheet \"S2\" is read"]);
    }
}

#[test]
fn a_format_counts_in_a_name_and_not_in_a_quantity() {
    for book in FORMATS {
        let table = ROADS.replace("0031,,2", "31|0000|0031,,2|\"Class \"0|Class 2");
        assert_as_clean(roads(&book(&[&table])), "zeros");

        let depots = "name,lon,lat,materials,vehicles\n7|00|07,15.0004|0.00|15.00,50,salt,4|0\" trucks\"|4 trucks";
        let inputs = Inputs::new(MAP).file("depots.csv", zipped(&book(&[depots])));
        let read = inputs.roads("highway,priority,method,depot\nprimary,1,salt,07").read();
        let depot = read.map.depots.first().unwrap();
        assert_eq!((depot.name.as_str(), depot.max_vehicles), ("07", Some(4)));
        assert_eq!(depot.position, Position::from_degrees(15.0004, 50.0));

        roads(&book(&["ref,priority,method\n0031,2|d-mmm|2-Jan,salt"])).is_refused(&["priority \"1900-01-0"]);
    }
}

#[test]
fn a_header_may_fill_several_rows() {
    let (_, rows) = ROADS.split_once('\n').unwrap();
    for book in FORMATS {
        for header in [
            "highway,ref,name,priority,method\n^,^,^,^,^",
            "highway,ref,name,priority,method,note\n^,^,^,^,^,of the foreman\n^,^,^,^,^,2026",
            "Road,<,<,priority,method\nhighway,number,name,^,^",
            "highway,ref,name,priority,Treatment,<\n^,^,^,^,method,note",
            "highway,ref,name,priority,method\n^,^,^,^,(salt or plow)",
            "Winter roads,<,<,<,<\nhighway,ref,name,priority,method",
        ] {
            assert_as_clean(roads(&book(&[&format!("{header}\n{rows}")])), header);
            assert_as_clean(roads(&book(&[&format!("{header}\n{rows}").repeat(2)])), header);
        }
    }
}

#[test]
fn a_title_over_two_columns_is_part_of_their_names() {
    let table = "ref,from,<,to,<,priority,method\n^,lon,lat,lon,lat,^,^\n5,15.001,50,15.002,50,1,salt";
    for book in FORMATS {
        let read = Inputs::new("a0 b0 c0 d0: ref=5").file("roads.csv", zipped(&book(&[table]))).read();
        assert_eq!(read.with("1 salt"), "b0-c0");
    }
}

#[test]
fn a_label_merged_down_the_side_is_no_header() {
    let table = format!("Winter,{}", ROADS.trim_end().replace('\n', "\n^,"));
    for book in FORMATS {
        assert_as_clean(roads(&book(&[&table])), "side label");
    }
}

#[test]
fn a_merge_hides_what_it_covers() {
    let parts = xlsx(&[&ROADS.replace("2,salt", "2,plow")]);
    assert_as_clean(roads(&edited(parts, "<mergeCells>", "<mergeCells><mergeCell ref='E3:E4'/>")), "covered");
}

#[test]
fn a_formula_needs_its_result_where_it_is_read() {
    for book in FORMATS {
        let with = |old, new| roads(&book(&[&ROADS.replace(old, new)]));
        with(",2,", ",=,").is_refused(&["line 4: cell D4 is a formula with no stored value"]);
        with("0031", "=").is_refused(&["cell B4 is a formula"]);
        assert_as_clean(with("0031,,2", "0031,='',=2"), "results");
        assert_as_clean(with("plow", "plow,="), "in a column of the planner's own");
        assert_says(&with("method", "method,=").read().findings.warnings, &["cell F1 is a formula"]);
    }
    let zero = xlsx(&[&ROADS.replace("0031", "=0")]);
    roads(&edited(zero, "</sheets>", "</sheets><calcPr fullCalcOnLoad='1'/>")).is_refused(&["cell B4 is a formula"]);
}

#[test]
fn text_in_each_form_of_xlsx() {
    let plain = "<t>Dvořákova</t>";
    for text in
        ["<r><t>Dvo</t></r><r><rPr/><t>&#x159;ákova</t></r><rPh><t>x</t></rPh>", "<t>Dvo_x0159_ákova_x000D_</t>"]
    {
        assert_as_clean(roads(&edited(xlsx(&[ROADS]), plain, text)), text);
    }
    let inline = edited(xlsx(&[ROADS]), "<c r='D4'><v>2</v></c>", "<x:c t='inlineStr'><x:is><x:t>2</x:t></x:is></x:c>");
    assert_as_clean(roads(&inline), "inline, with a prefix and no address");
}

#[test]
fn repeats_in_ods_count_as_rows_and_columns() {
    let text = |text: &str| format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>");
    let gap = |columns: u32| format!("<table:table-cell table:number-columns-repeated='{columns}'/>");
    let row = |rows: u32, cells: &str| {
        format!("<table:table-row table:number-rows-repeated='{rows}'>{cells}</table:table-row>")
    };
    let book = |rows: &str| roads(&edited(ods(&[ROADS]), "</table:table>", &format!("{rows}</table:table>")));

    let comment = "<table:table-cell><office:annotation><text:p>9</text:p></office:annotation></table:table-cell>";
    let padding = [row(1, &format!("{comment}{}", text(""))), row(1_048_000, &gap(16_384))];
    assert_as_clean(book(&padding.concat()), "padding");

    let twice = "<table:table-cell table:number-columns-repeated='2'><text:p>a<text:s/>b</text:p></table:table-cell>";
    let bad_rows = row(2, &format!("{}{}{twice}", text("primary"), gap(2)));
    book(&format!("{}<table:table-row-group>{bad_rows}</table:table-row-group>", row(5, &gap(9)))).is_refused(&[
        "line 10: method \"a b\"",
        "line 10: priority \"a b\"",
        "line 11: method \"a b\"",
        "line 11: priority \"a b\"",
    ]);
}
