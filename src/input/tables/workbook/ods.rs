//! OpenDocument's `.ods`: all sheets in one part, with runs of equal rows and of equal cells written once.

use rustc_hash::FxHashSet;

use super::number::Number;
use super::package::Package;
use super::xml::{Element, Xml};
use super::{Fault, Tab, date_cell};
use crate::input::tables::cells::{Cell, clean};
use crate::input::tables::limits::{Limit, MAX_LIST_ENTRIES, MAX_SHEETS, Tally};
use crate::input::tables::sheet::{Address, Merge, Place, Sheet, SheetBuilder};

pub const CONTENT: &str = "content.xml";

pub fn read(package: &mut Package, mut take: impl FnMut(Tab)) -> Result<(), Fault> {
    let mut xml = package.xml(CONTENT)?;
    let root = xml.root()?;
    let mut hiding_styles = FxHashSet::default();
    let mut tally = Tally::default();
    let mut sheets = 0;
    while let Some(element) = xml.descendant(&root)? {
        match element.name() {
            "style" => {
                if hides_its_sheet(&mut xml, &element)? {
                    hiding_styles.insert(element.text_attribute("name")?.into_owned());
                    Limit::ListEntries.check(hiding_styles.len(), MAX_LIST_ENTRIES)?;
                }
            }
            "table" => {
                sheets += 1;
                Limit::Sheets.check(sheets, MAX_SHEETS)?;
                take(Tab {
                    name: element.text_attribute("name")?.into_owned(),
                    is_hidden: hiding_styles.contains(&*element.text_attribute("style-name")?),
                    sheet: read_sheet(&mut xml, &element, &mut tally)?,
                });
            }
            "automatic-styles" | "body" | "spreadsheet" => {}
            _ => xml.skip(&element)?,
        }
    }
    if sheets == 0 { Err(Fault::damaged("it is another kind of document")) } else { Ok(()) }
}

fn hides_its_sheet(xml: &mut Xml, style: &Element) -> Result<bool, Fault> {
    let mut hides = false;
    while let Some(properties) = xml.child(style)? {
        hides |= properties.name() == "table-properties" && properties.text_attribute("display")? == "false";
    }
    Ok(hides)
}

fn read_sheet(xml: &mut Xml, table: &Element, tally: &mut Tally) -> Result<Sheet, Fault> {
    let mut sheet = SheetBuilder::new(tally);
    let mut line: u64 = 1;
    while let Some(element) = xml.descendant(table)? {
        match element.name() {
            "table-row" => {
                let repeats = count(&element, "number-rows-repeated")?;
                read_row(xml, &element, line, &mut sheet)?;
                if repeats > 1 {
                    sheet.repeat_row(line, repeats as usize - 1)?;
                }
                line = line.saturating_add(repeats.into());
            }
            "table-rows" | "table-header-rows" | "table-row-group" => {}
            _ => xml.skip(&element)?,
        }
    }
    Ok(sheet.finish()?)
}

fn read_row(xml: &mut Xml, row: &Element, line: u64, sheet: &mut SheetBuilder) -> Result<(), Fault> {
    let mut place: Place = 0;
    while let Some(element) = xml.child(row)? {
        let first = Address { line, place };
        let repeats = count(&element, "number-columns-repeated")?;
        place = place.saturating_add(repeats);
        // The other kind is a cell that a merge covers.
        if element.name() != "table-cell" {
            continue;
        }
        let last = Address {
            line: line.saturating_add(u64::from(count(&element, "number-rows-spanned")? - 1)),
            place: first.place.saturating_add(count(&element, "number-columns-spanned")? - 1),
        };
        read_cell(xml, &element, |cell| {
            for offset in 0..repeats {
                let shifted = |corner: Address| Address { place: corner.place.saturating_add(offset), ..corner };
                sheet.add(shifted(first), cell)?;
                if last != first {
                    sheet.merge(Merge { first: shifted(first), last: shifted(last) })?;
                }
            }
            Ok(())
        })?;
    }
    Ok(())
}

/// Hands over the cell if it is filled.
fn read_cell(xml: &mut Xml, cell: &Element, take: impl FnOnce(Cell) -> Result<(), Fault>) -> Result<(), Fault> {
    let mut shown: Option<String> = None;
    // Its other children are comments and drawings.
    while let Some(child) = xml.child(cell)? {
        if matches!(child.name(), "p" | "h") {
            let text = shown.get_or_insert_default();
            text.push(' ');
            xml.read_text(&child, &["s", "tab", "line-break"], text)?;
        }
    }
    match &*cell.text_attribute("value-type")? {
        "date" | "time" => return take(date_cell(&clean(&cell.text_attribute("date-value")?))),
        "boolean" => return take(Cell::Text(&clean(&cell.text_attribute("boolean-value")?))),
        "float" | "percentage" | "currency" => {
            if let Ok(number) = cell.text_attribute("value")?.parse() {
                return take(Number::new(number, shown.as_deref()).cell());
            }
        }
        _ => {}
    }
    match shown.as_deref().or(cell.attribute("string-value")?.as_deref()).map(clean) {
        None if cell.attribute("formula")?.is_some() => take(Cell::Uncalculated),
        Some(text) if !text.is_empty() => take(Cell::Text(&text)),
        _ => Ok(()),
    }
}

/// How many rows or columns an attribute says: at least 1.
fn count(element: &Element, attribute: &str) -> Result<u32, Fault> {
    let stated: f64 = element.number_attribute(attribute)?.unwrap_or(1.0);
    Ok((stated as u32).max(1))
}
