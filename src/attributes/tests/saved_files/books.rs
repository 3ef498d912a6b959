//! Writes workbooks from tables with commas.
//!
//! A table whose first line is `hidden` is. A cell that looks like a number is one. `^` is merged with the cell above
//! and `<` with the one to its left. `31|0000|0031` is a number, its format and how that shows it. `=` is a formula
//! with no result, `=2` one with a number and `=''` one with empty text.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// Each part's name and content.
pub type Parts = BTreeMap<String, Vec<u8>>;

pub const FORMATS: [fn(&[&str]) -> Parts; 2] = [xlsx, ods];

pub fn zipped(parts: &Parts) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zip.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The parts with `new` in place of `old`, which must be there.
#[track_caller]
pub fn edited(mut parts: Parts, old: &str, new: &str) -> Parts {
    let content = parts.values_mut().find(|content| String::from_utf8_lossy(content).contains(old)).expect(old);
    *content = String::from_utf8_lossy(content).replace(old, new).into();
    parts
}

struct Grid<'a> {
    is_hidden: bool,
    rows: Vec<Vec<&'a str>>,
}

impl<'a> Grid<'a> {
    fn of(table: &'a str) -> Self {
        let lines = table.trim_start_matches("hidden\n").lines();
        Self { is_hidden: table.starts_with("hidden\n"), rows: lines.map(|line| line.split(',').collect()).collect() }
    }

    /// How many rows below and columns to the right are merged into a cell.
    fn merged_into(&self, row: usize, column: usize) -> [usize; 2] {
        if ["^", "<"].contains(&self.rows[row][column]) {
            return [0, 0];
        }
        let below = self.rows[row + 1..].iter().take_while(|cells| cells.get(column) == Some(&"^"));
        [below.count(), self.rows[row][column + 1..].iter().take_while(|&&cell| cell == "<").count()]
    }
}

fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok() && !cell.starts_with('0')
}

pub fn xlsx(tables: &[&str]) -> Parts {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link =
        |id: &str, kind: &str, to: &str| format!("<Relationship Id='{id}' Type='{TYPES}/{kind}' Target='{to}'/>");
    let name = |row: usize, column: usize| format!("{}{}", char::from(b'A' + column as u8), row + 1);
    let mut parts = Parts::new();
    let mut sheets = String::new();
    let mut links = vec![link("texts", "sharedStrings", "/xl/texts.xml"), link("styles", "styles", "styles.xml")];
    let mut texts = Vec::new();
    let mut formats = vec!["General"];
    for (number, table) in (1..).zip(tables) {
        let grid = Grid::of(table);
        let mut rows = String::new();
        let mut merges = String::new();
        for (row, cells) in grid.rows.iter().enumerate() {
            rows.push_str(&format!("<row r='{}'>", row + 1));
            for (column, &cell) in cells.iter().enumerate() {
                let at = name(row, column);
                let xml = match cell.split('|').collect::<Vec<_>>()[..] {
                    ["" | "^" | "<"] => format!("<c r='{at}'/>"),
                    ["=''"] => format!("<c r='{at}' t='str'><f>X1</f><v></v></c>"),
                    [value, format, _] => {
                        formats.push(format);
                        format!("<c r='{at}' s='{}'><v>{value}</v></c>", formats.len() - 1)
                    }
                    _ if cell.starts_with('=') => format!("<c r='{at}'><f>X1</f><v>{}</v></c>", &cell[1..]),
                    _ if is_number(cell) => format!("<c r='{at}'><v>{cell}</v></c>"),
                    _ => {
                        texts.push(format!("<si><t>{cell}</t></si>"));
                        format!("<c r='{at}' t='s'><v>{}</v></c>", texts.len() - 1)
                    }
                };
                rows.push_str(&xml);
                let [down, across] = grid.merged_into(row, column);
                if down + across > 0 {
                    merges.push_str(&format!("<mergeCell ref='{at}:{}'/>", name(row + down, column + across)));
                }
            }
            rows += "</row>";
        }
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merges}</mergeCells></worksheet>");
        parts.insert(format!("xl/worksheets/{number}.xml"), sheet.into());
        let state = if grid.is_hidden { "hidden" } else { "visible" };
        sheets.push_str(&format!("<sheet name='S{number}' sheetId='{number}' state='{state}' r:id='r{number}'/>"));
        links.push(link(&format!("r{number}"), "worksheet", &format!("worksheets/{number}.xml")));
    }
    let mut codes = String::new();
    let mut styles = String::new();
    for (id, code) in (164..).zip(formats) {
        codes.push_str(&format!("<numFmt numFmtId='{id}' formatCode='{code}'/>"));
        styles.push_str(&format!("<xf numFmtId='{id}'/>"));
    }
    let list = |links: String| format!("<Relationships>{links}</Relationships>");
    for (name, xml) in [
        ("xl/workbook.xml", format!("<workbook xmlns:r='{TYPES}'><sheets>{sheets}</sheets></workbook>")),
        ("xl/texts.xml", format!("<sst>{}</sst>", texts.concat())),
        ("xl/styles.xml", format!("<styleSheet><numFmts>{codes}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>")),
        ("xl/_rels/workbook.xml.rels", list(links.concat())),
        ("_rels/.rels", list(link("book", "officeDocument", "xl/workbook.xml"))),
    ] {
        parts.insert(name.into(), xml.into());
    }
    parts
}

pub fn ods(tables: &[&str]) -> Parts {
    let float = |value: &str| format!("office:value-type='float' office:value='{value}'");
    let mut body = String::new();
    for (number, table) in (1..).zip(tables) {
        let grid = Grid::of(table);
        let style = if grid.is_hidden { "hidden" } else { "visible" };
        body.push_str(&format!("<table:table table:name='S{number}' table:style-name='{style}'>"));
        for (row, cells) in grid.rows.iter().enumerate() {
            body += "<table:table-row>";
            for (column, &cell) in cells.iter().enumerate() {
                let (attributes, shown) = match cell.split('|').collect::<Vec<_>>()[..] {
                    ["^" | "<"] => {
                        body += "<table:covered-table-cell/>";
                        continue;
                    }
                    [""] => (String::new(), None),
                    ["="] => ("table:formula='of:=X1'".into(), None),
                    ["=''"] => ("table:formula='of:=X1'".into(), Some("")),
                    [_, "d-mmm", shown] => {
                        ("office:value-type='date' office:date-value='1900-01-02'".into(), Some(shown))
                    }
                    [value, _, shown] => (float(value), Some(shown)),
                    _ if cell.starts_with('=') => (float(&cell[1..]) + " table:formula='of:=X1'", None),
                    _ if is_number(cell) => (float(cell), Some(cell)),
                    _ => ("office:value-type='string'".into(), Some(cell)),
                };
                let [rows, columns] = grid.merged_into(row, column).map(|more| more + 1);
                let spans = format!("table:number-rows-spanned='{rows}' table:number-columns-spanned='{columns}'");
                let text = shown.map(|shown| format!("<text:p>{shown}</text:p>")).unwrap_or_default();
                body.push_str(&format!("<table:table-cell {attributes} {spans}>{text}</table:table-cell>"));
            }
            body += "</table:table-row>";
        }
        body += "</table:table>";
    }
    let style = |name: &str, display: bool| {
        format!("<style:style style:name='{name}'><style:table-properties table:display='{display}'/></style:style>")
    };
    let styles = [style("visible", true), style("hidden", false)].concat();
    let content = format!(
        "<office:document-content><office:automatic-styles>{styles}</office:automatic-styles>\
         <office:body><office:spreadsheet>{body}</office:spreadsheet></office:body></office:document-content>"
    );
    Parts::from([("content.xml".into(), content.into())])
}
