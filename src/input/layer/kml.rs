//! The placemarks of KML, plain or zipped. Councils' maps often keep their columns in a table within the description.

use std::io::{Cursor, Read};
use std::path::Path;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;

use super::{Crs, EXPORT, Feature, MAX_COLUMNS, MAX_TEXT_FILE_MB, Saved, Shape, choose, damaged};
use crate::input::encoding;
use crate::model::Diagnostic;

/// The documents of a KMZ file, one after another. GDAL writes one for each layer.
pub fn unpack(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let bytes = encoding::read_file(path, MAX_TEXT_FILE_MB)?;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(path, error))?;
    let names = archive.file_names().map(|name| name.unwrap_or_default().to_ascii_lowercase());
    let documents = names.enumerate().filter(|(_, name)| name.ends_with(".kml") && !name.starts_with("__macosx/"));
    let documents = Vec::from_iter(documents.map(|(index, _)| index));
    let mut bytes = Vec::new();
    for index in documents {
        let file = archive.by_index(index).map_err(|error| damaged(path, error))?;
        let room = ((MAX_TEXT_FILE_MB << 20) + 1).saturating_sub(bytes.len() as u64);
        file.take(room).read_to_end(&mut bytes).map_err(|error| damaged(path, error))?;
    }
    if bytes.len() as u64 > MAX_TEXT_FILE_MB << 20 {
        let message = format!("its KML is larger than the limit of {MAX_TEXT_FILE_MB} MB");
        return Err(Diagnostic::new(path, message, EXPORT));
    }
    Ok(bytes)
}

/// All placemarks, or those of one folder.
pub fn read(path: &Path, text: &str, folder: Option<&str>) -> Result<Saved, Diagnostic> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document { columns: vec!["name".to_owned(), "folder".to_owned()], ..Document::default() };
    loop {
        match reader.read_event().map_err(|error| damaged(path, error))? {
            Event::Start(start) => document.begin(&start),
            Event::End(_) => document.end().map_err(|why| damaged(path, why).at_line(document.number()))?,
            Event::Text(part) => document.text.push_str(&part),
            Event::CData(part) => document.text.push_str(&part),
            Event::GeneralRef(entity) => {
                document.text.push_str(&unescape(&format!("&{};", &*entity)).unwrap_or_default())
            }
            Event::Eof if document.open.is_empty() => break,
            Event::Eof => return Err(damaged(path, "it ends early")),
            _ => {}
        }
    }
    let Document { columns, mut features, has_link, .. } = document;
    if features.is_empty() && has_link {
        let remedy = "Export the map again with its data in the file, and not as a network link.";
        return Err(Diagnostic::new(path, "the file only links to a map elsewhere", remedy));
    }
    if folder.is_some() {
        let mut names = Vec::from_iter(features.iter().map(|feature| feature.value(FOLDER).to_owned()));
        names.sort();
        names.dedup();
        let chosen = &names[choose(path, &names, folder)?];
        features.retain(|feature| feature.value(FOLDER) == chosen);
    }
    Ok(Saved { columns, features, crs: Ok(Crs::wgs_84()), guessed: None })
}

const FOLDER: usize = 1;

#[derive(Default)]
struct Document {
    columns: Vec<String>,
    features: Vec<Feature<[f64; 2]>>,
    placemark: Option<Feature<[f64; 2]>>,
    /// The elements that are open, and the names of the folders among them.
    open: Vec<String>,
    folders: Vec<String>,
    /// Of the element in hand.
    text: String,
    /// The column that the last `Data` or `SimpleData` names.
    column: String,
    has_link: bool,
}

impl Document {
    fn number(&self) -> u64 {
        self.features.len() as u64 + 1
    }

    fn begin(&mut self, start: &BytesStart) {
        let element = start.local_name().into_inner();
        match (element, &mut self.placemark) {
            ("Placemark", _) => {
                let values = vec![String::new(), self.folders.last().cloned().unwrap_or_default()];
                self.placemark = Some(Feature::new(self.number(), values, Shape::default()));
            }
            ("Folder", _) => self.folders.push(String::new()),
            ("NetworkLink", _) => self.has_link = true,
            ("Polygon", Some(placemark)) => placemark.shape.polygons.push(Vec::new()),
            ("Track", Some(placemark)) => placemark.shape.lines.push(Vec::new()),
            ("Data" | "SimpleData", _) => {
                let name = start.try_get_attribute("name").ok().flatten();
                let name =
                    name.and_then(|name| Some(name.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()));
                self.column = name.unwrap_or_default();
            }
            _ => {}
        }
        self.text.clear();
        self.open.push(element.to_owned());
    }

    fn end(&mut self) -> Result<(), &'static str> {
        let (element, text) = (self.open.pop().unwrap_or_default(), std::mem::take(&mut self.text));
        match (self.open.last().map_or("", String::as_str), element.as_str()) {
            (_, "Placemark") => self.features.extend(self.placemark.take()),
            (_, "Folder") => _ = self.folders.pop(),
            ("Folder", "name") if let Some(name) = self.folders.last_mut() => name.clone_from(&text),
            ("Placemark", "name") => self.set("name", &text)?,
            ("Placemark", "styleUrl") => self.set("style", text.trim().trim_start_matches('#'))?,
            ("Placemark", "description") => match &table_in(&text)[..] {
                [] => self.set("description", &plain(&text))?,
                rows => rows.iter().try_for_each(|[column, value]| self.set(column, value))?,
            },
            ("Data", "value") | (_, "SimpleData") => self.set(&self.column.clone(), &text)?,
            (parent, "coordinates" | "coord") => {
                let Some(Feature { shape, .. }) = &mut self.placemark else { return Ok(()) };
                let text = if parent == "Track" { text.trim().replace(' ', ",") } else { text };
                let points = points(&text).ok_or("a placemark's coordinates are not numbers")?;
                let is_hole = self.open.iter().rev().nth(1).is_some_and(|boundary| boundary == "innerBoundaryIs");
                let is_ring = is_hole || self.open.iter().rev().nth(1).is_some_and(|it| it == "outerBoundaryIs");
                match (parent, shape.polygons.last_mut().filter(|_| is_ring)) {
                    (_, Some(rings)) => rings.insert(if is_hole { rings.len() } else { 0 }, points),
                    ("Point", _) => shape.points.extend(points),
                    ("Track", _) if let Some(line) = shape.lines.last_mut() => line.extend(&points),
                    _ => shape.lines.push(points),
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn set(&mut self, column: &str, value: &str) -> Result<(), &'static str> {
        let Some(Feature { values, .. }) = self.placemark.as_mut().filter(|_| !value.trim().is_empty()) else {
            return Ok(());
        };
        let place = self.columns.iter().position(|known| known.eq_ignore_ascii_case(column)).unwrap_or_else(|| {
            self.columns.push(column.to_owned());
            self.columns.len() - 1
        });
        values.resize(values.len().max(place + 1), String::new());
        values[place] = value.to_owned();
        if place < MAX_COLUMNS { Ok(()) } else { Err("it has too many columns") }
    }
}

/// `lon,lat,height lon,lat,height`. Some programs put a space after each comma too.
fn points(text: &str) -> Option<Vec<[f64; 2]>> {
    let text = Vec::from_iter(text.split(',').map(str::trim)).join(",");
    let point = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse().ok());
        Some([numbers.next()??, numbers.next()??])
    };
    text.split_whitespace().map(point).collect()
}

/// The rows of two cells in some HTML, as ArcGIS writes a feature's columns.
fn table_in(html: &str) -> Vec<[String; 2]> {
    let mut rows = vec![Vec::<String>::new()];
    let mut is_in_cell = false;
    for (tag, text) in html.split('<').filter_map(|piece| piece.split_once('>')) {
        match tag.split_whitespace().next().unwrap_or_default().to_ascii_lowercase().as_str() {
            "tr" => rows.push(Vec::new()),
            "td" | "th" => {
                is_in_cell = true;
                if let Some(row) = rows.last_mut() {
                    row.push(String::new());
                }
            }
            "/td" | "/th" => is_in_cell = false,
            _ => {}
        }
        if let Some(cell) = rows.last_mut().and_then(|row| row.last_mut()).filter(|_| is_in_cell) {
            cell.push_str(&without_entities(text));
        }
    }
    let pairs = rows.into_iter().filter_map(|row| <[String; 2]>::try_from(row).ok());
    pairs.map(|[column, value]| [column.trim().to_owned(), value.replace("<Null>", "")]).collect()
}

fn plain(html: &str) -> String {
    let texts = html
        .split('<')
        .enumerate()
        .map(|(index, piece)| piece.split_once('>').filter(|_| index > 0).map_or(piece, |it| it.1));
    without_entities(&Vec::from_iter(texts).join(" "))
}

fn without_entities(text: &str) -> String {
    let text = text.replace("&nbsp;", " ");
    unescape(&text).map_or_else(|_| text.clone(), String::from)
}
