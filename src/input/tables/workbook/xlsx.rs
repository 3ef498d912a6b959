//! Excel's `.xlsx`: a part for each sheet, whose cells point into shared lists of texts and styles.

use jiff::SignedDuration;
use jiff::civil::date;
use rustc_hash::FxHashMap;

use super::number::Number;
use super::number_format::NumberFormat;
use super::package::Package;
use super::xml::{Element, Xml};
use super::{Fault, Tab, date_cell};
use crate::input::tables::cells::{Cell, Cells, clean};
use crate::input::tables::limits::{Limit, MAX_LIST_ENTRIES, MAX_SHEETS, Tally};
use crate::input::tables::sheet::{Address, Merge, Sheet, SheetBuilder};

pub fn read(package: &mut Package, mut take: impl FnMut(Tab)) -> Result<(), Fault> {
    let book = Links::of(package, "")?.of_kind("officeDocument").unwrap_or("xl/workbook.xml").to_owned();
    let contents = Contents::read(&mut package.xml(&book)?)?;
    let links = Links::of(package, &book)?;
    let mut shared = Shared {
        awaits_calculation: contents.awaits_calculation,
        counts_from_1904: contents.counts_from_1904,
        ..Shared::default()
    };
    // Some programs write these two parts without a link to them.
    let part = |kind| links.of_kind(kind).map_or_else(|| resolve(&book, &format!("{kind}.xml")), str::to_owned);
    if package.has(&part("sharedStrings")) {
        shared.read_texts(&mut package.xml(&part("sharedStrings"))?)?;
    }
    if package.has(&part("styles")) {
        shared.read_styles(&mut package.xml(&part("styles"))?)?;
    }
    let mut tally = Tally::default();
    for Entry { name, is_hidden, link } in contents.sheets {
        let link = links.0.get(&link).ok_or_else(|| Fault::damaged(format!("it lacks the sheet {name}")))?;
        if link.kind == "worksheet" {
            let sheet = shared.read_sheet(&mut package.xml(&link.part)?, &mut tally)?;
            take(Tab { name, is_hidden, sheet });
        }
    }
    Ok(())
}

/// A part's links to other parts, by their ids.
struct Links(FxHashMap<String, Link>);

struct Link {
    kind: String,
    part: String,
}

impl Links {
    /// The package's own are those of the part with no name.
    fn of(package: &mut Package, part: &str) -> Result<Self, Fault> {
        let file = part.rsplit('/').next().unwrap_or_default();
        let list = resolve(part, &format!("_rels/{file}.rels"));
        let mut links = FxHashMap::default();
        if package.has(&list) {
            let mut xml = package.xml(&list)?;
            let root = xml.root()?;
            let mut tally = Tally::default();
            while let Some(link) = xml.child(&root)? {
                let kind = link.text_attribute("Type")?.rsplit('/').next().unwrap_or_default().to_owned();
                let part = resolve(part, &link.text_attribute("Target")?);
                tally.add(1, part.len())?;
                links.insert(link.text_attribute("Id")?.into_owned(), Link { kind, part });
                Limit::ListEntries.check(links.len(), MAX_LIST_ENTRIES)?;
            }
        }
        Ok(Self(links))
    }

    fn of_kind(&self, kind: &str) -> Option<&str> {
        self.0.values().find(|link| link.kind == kind).map(|link| link.part.as_str())
    }
}

/// The part that a link in the part `from` leads to.
fn resolve(from: &str, target: &str) -> String {
    let mut path: Vec<_> = if target.starts_with('/') { Vec::new() } else { from.split('/').collect() };
    path.pop();
    for step in target.split(['/', '\\']) {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            name => path.push(name),
        }
    }
    path.join("/")
}

/// What the workbook's main part says.
#[derive(Default)]
struct Contents {
    sheets: Vec<Entry>,
    awaits_calculation: bool,
    counts_from_1904: bool,
}

struct Entry {
    name: String,
    is_hidden: bool,
    link: String,
}

impl Contents {
    fn read(xml: &mut Xml) -> Result<Self, Fault> {
        let root = xml.root()?;
        if root.name() != "workbook" {
            return Err(Fault::damaged("it is another kind of document"));
        }
        let mut contents = Self::default();
        while let Some(element) = xml.descendant(&root)? {
            match element.name() {
                "sheet" => contents.sheets.push(Entry {
                    name: element.text_attribute("name")?.into_owned(),
                    is_hidden: matches!(&*element.text_attribute("state")?, "hidden" | "veryHidden"),
                    link: element.text_attribute("id")?.into_owned(),
                }),
                "workbookPr" => {
                    contents.counts_from_1904 |= matches!(&*element.text_attribute("date1904")?, "1" | "true");
                }
                "calcPr" => {
                    contents.awaits_calculation = matches!(&*element.text_attribute("fullCalcOnLoad")?, "1" | "true");
                }
                _ => {}
            }
            Limit::Sheets.check(contents.sheets.len(), MAX_SHEETS)?;
        }
        Ok(contents)
    }
}

/// What the cells of all sheets refer to.
#[derive(Default)]
struct Shared {
    texts: Cells<()>,
    /// The id of each style's number format.
    styles: Vec<u32>,
    formats: FxHashMap<u32, NumberFormat>,
    /// The program that wrote the file left its formulas to Excel. Some then store 0 for each.
    awaits_calculation: bool,
    counts_from_1904: bool,
}

impl Shared {
    fn read_texts(&mut self, xml: &mut Xml) -> Result<(), Fault> {
        let root = xml.root()?;
        let mut tally = Tally::default();
        while let Some(item) = xml.child(&root)? {
            let text = clean(&rich_text(xml, &item)?);
            tally.add(1, text.len())?;
            self.texts.push((), Cell::Text(&text));
        }
        Ok(())
    }

    fn read_styles(&mut self, xml: &mut Xml) -> Result<(), Fault> {
        let root = xml.root()?;
        let mut tally = Tally::default();
        while let Some(list) = xml.child(&root)? {
            while let Some(item) = xml.child(&list)? {
                let format_id = || Ok::<u32, Fault>(item.text_attribute("numFmtId")?.parse().unwrap_or(0));
                match list.name() {
                    "numFmts" => {
                        let code = item.text_attribute("formatCode")?;
                        // Once parsed, each sign of a code takes about the room of a cell.
                        tally.add(code.len(), 0)?;
                        self.formats.insert(format_id()?, NumberFormat::parse(&code));
                    }
                    "cellXfs" => self.styles.push(format_id()?),
                    _ => {}
                }
                Limit::ListEntries.check(self.formats.len() + self.styles.len(), MAX_LIST_ENTRIES)?;
            }
        }
        for &id in &self.styles {
            self.formats.entry(id).or_insert_with(|| NumberFormat::built_in(id));
        }
        Ok(())
    }

    fn read_sheet(&self, xml: &mut Xml, tally: &mut Tally) -> Result<Sheet, Fault> {
        let address = |name: &str| Address::parse(name).ok_or_else(|| Fault::damaged(format!("{name} is no cell")));
        let root = xml.root()?;
        let mut sheet = SheetBuilder::new(tally);
        // A row or a cell that does not say where it is follows the last.
        let mut at = Address { line: 0, place: 0 };
        while let Some(element) = xml.descendant(&root)? {
            match element.name() {
                "row" => {
                    at =
                        Address { line: element.number_attribute("r")?.unwrap_or(at.line.saturating_add(1)), place: 0 };
                }
                "c" => {
                    if let Some(name) = element.attribute("r")? {
                        at = address(&name)?;
                    }
                    self.read_cell(xml, &element, at, &mut sheet)?;
                    at.place = at.place.saturating_add(1);
                }
                "mergeCell" => {
                    if let Some((first, last)) = element.text_attribute("ref")?.split_once(':') {
                        sheet.merge(Merge { first: address(first)?, last: address(last)? })?;
                    }
                }
                "sheetData" | "mergeCells" => {}
                _ => xml.skip(&element)?,
            }
        }
        Ok(sheet.finish()?)
    }

    fn read_cell(&self, xml: &mut Xml, cell: &Element, at: Address, sheet: &mut SheetBuilder) -> Result<(), Fault> {
        let mut is_formula = false;
        let mut value = None;
        let mut inline_text = None;
        while let Some(child) = xml.child(cell)? {
            match child.name() {
                "f" => is_formula = true,
                "v" => xml.read_text(&child, &[], value.insert(String::new()))?,
                "is" => inline_text = Some(rich_text(xml, &child)?),
                _ => {}
            }
        }
        let mut add =
            |cell: Cell| if cell == Cell::Text("") { Ok(()) } else { sheet.add(at, cell).map_err(Fault::Over) };
        if let Some(text) = inline_text {
            return add(Cell::Text(&clean(&text)));
        }
        let kind = cell.text_attribute("t")?;
        match (value.as_deref().map(str::trim), &*kind) {
            // Only a formula that gives text can give an empty result.
            (Some(text), "str") => add(Cell::Text(&clean(&unescaped(text)))),
            (None | Some(""), _) if is_formula => add(Cell::Uncalculated),
            (None | Some(""), _) => Ok(()),
            (Some("0"), "" | "n") if is_formula && self.awaits_calculation => add(Cell::Uncalculated),
            (Some(index), "s") => match index.parse().ok().and_then(|index| self.texts.nth(index)) {
                Some(((), text)) => add(text),
                None => Err(Fault::damaged(format!("it lacks the shared text {index}"))),
            },
            (Some(flag), "b") => add(Cell::Text(if flag == "0" { "false" } else { "true" })),
            (Some(text), "d") => add(date_cell(&clean(text))),
            (Some(text), _) => {
                let Ok(number) = text.parse() else { return add(Cell::Text(&clean(text))) };
                let style = cell.text_attribute("s")?.parse().unwrap_or(0);
                match self.styles.get(style).and_then(|id| self.formats.get(id)) {
                    Some(format) if format.is_date => {
                        add(date_cell(&moment(number, self.counts_from_1904).unwrap_or_default()))
                    }
                    format => add(Number::new(number, format.and_then(|format| format.show(number)).as_deref()).cell()),
                }
            }
        }
    }
}

/// Excel counts days from one of two dates.
fn moment(days: f64, counts_from_1904: bool) -> Option<String> {
    let start = if counts_from_1904 { date(1904, 1, 1) } else { date(1899, 12, 30) };
    let later = SignedDuration::try_from_secs_f64((days * 86_400.0).round()).ok()?;
    Some(start.at(0, 0, 0, 0).checked_add(later).ok()?.to_string())
}

/// The runs of a text, without their phonetic guides.
fn rich_text(xml: &mut Xml, item: &Element) -> Result<String, Fault> {
    let mut text = String::new();
    while let Some(element) = xml.descendant(item)? {
        match element.name() {
            "t" => xml.read_text(&element, &[], &mut text)?,
            "rPh" => xml.skip(&element)?,
            _ => {}
        }
    }
    Ok(unescaped(&text))
}

/// Excel writes a character that XML cannot hold as `_x000D_`.
fn unescaped(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after)) = rest.split_once("_x") {
        plain.push_str(before);
        let code = after.get(..5).and_then(|code| code.strip_suffix('_'));
        match code.and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?)) {
            Some(character) => {
                plain.push(character);
                rest = &after[5..];
            }
            None => {
                plain.push_str("_x");
                rest = after;
            }
        }
    }
    plain + rest
}
