//! GIS layers, whatever their format and coordinate system: features with text values, in WGS 84.

mod crs;
mod dbf;
mod geojson;
mod geopackage;
pub mod gpx;
mod kml;
mod placing;
mod shape;
mod shapefile;
#[cfg(test)]
mod tests;
mod wkb;
pub mod wkt;

use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

pub use self::crs::Crs;
pub use self::shape::{Geometry, Shape};
use crate::input::encoding;
use crate::model::text::{count, loose_key, quoted};
use crate::model::{Diagnostic, LayerFormat, layer_format, split_layer_path};

const MAX_FILE_MB: u64 = 1000;
const MAX_TEXT_FILE_MB: u64 = 200;
const MAX_FEATURES: usize = 1_000_000;
const MAX_COLUMNS: usize = 2000;
const MAX_POINTS: usize = 50_000_000;
const EXPORT: &str = "In QGIS, export the layer as a GeoPackage.";

pub struct Layer {
    pub path: PathBuf,
    pub columns: Vec<String>,
    pub features: Vec<Feature>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Feature<P = crate::model::units::Position> {
    /// Its `fid` in a GeoPackage, and otherwise its place in the file, from 1.
    pub number: u64,
    /// By column. A null is empty, and so is any beyond the end.
    values: Vec<String>,
    pub shape: Shape<P>,
}

impl<P> Feature<P> {
    pub fn new(number: u64, values: Vec<String>, shape: Shape<P>) -> Self {
        Self { number, values, shape }
    }

    pub fn value(&self, column: usize) -> &str {
        self.values.get(column).map_or("", |value| value.trim())
    }
}

/// What the planner has said about files that do not say it themselves.
#[derive(Clone, Copy)]
pub struct Hints<'a> {
    pub crs: Option<&'a Crs>,
    pub encoding: Option<&'static Encoding>,
}

/// A layer as it was saved.
struct Saved {
    columns: Vec<String>,
    features: Vec<Feature<[f64; 2]>>,
    /// Or why it is not known.
    crs: Result<Crs, String>,
    guessed: Option<&'static Encoding>,
}

/// Every file that holds a part of an input, the main one first.
pub fn files_of(path: &Path) -> Vec<PathBuf> {
    let file = split_layer_path(path).0;
    let others = match layer_format(path) {
        Some(LayerFormat::Shapefile) => shapefile::companions(file),
        Some(LayerFormat::GeoPackage) => Vec::from_iter(geopackage::journal(file)),
        _ => Vec::new(),
    };
    [vec![file.to_owned()], others].concat()
}

pub fn read(path: &Path, hints: Hints) -> Result<Layer, Diagnostic> {
    let (file, name) = split_layer_path(path);
    let text =
        || Ok::<_, Diagnostic>(encoding::decode(&encoding::read_file(file, MAX_TEXT_FILE_MB)?, hints.encoding).text);
    let saved = match layer_format(path).unwrap_or(LayerFormat::GeoJson) {
        LayerFormat::GeoPackage => geopackage::read(file, name),
        LayerFormat::Shapefile => shapefile::read(file, hints),
        LayerFormat::Zip => shapefile::read_zipped(file, name, hints),
        LayerFormat::GeoJson => geojson::read(file, &text()?),
        LayerFormat::Gpx => gpx::read(file, hints),
        LayerFormat::Kml => kml::read(file, &text()?, name),
        LayerFormat::Kmz => kml::read(file, &encoding::decode(&kml::unpack(file)?, hints.encoding).text, name),
        LayerFormat::Other(format) => {
            Err(Diagnostic::new(file, format!("this is {format}, which is not read"), EXPORT))
        }
    }?;
    check_size(path, saved.features.len(), saved.features.iter().map(|feature| feature.shape.point_count()).sum())?;
    let guess = saved.guessed.map(|encoding| {
        let message = format!("the layer names no code page, and was read as {}", encoding.name());
        Diagnostic::new(path, message, "If its names are misspelt, set encoding under [input].")
    });
    let features = placing::to_wgs_84(path, saved.features, saved.crs, hints.crs)?;
    Ok(Layer { path: path.to_owned(), columns: saved.columns, features, warnings: Vec::from_iter(guess) })
}

fn check_size(path: &Path, features: usize, points: usize) -> Result<(), Diagnostic> {
    let limit = match (features > MAX_FEATURES, points > MAX_POINTS) {
        (true, _) => count(MAX_FEATURES, "feature"),
        (_, true) => count(MAX_POINTS, "point"),
        _ => return Ok(()),
    };
    Err(Diagnostic::new(path, format!("the layer is over the limit of {limit}"), "Cut out your region in QGIS."))
}

fn damaged(path: &Path, why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(path, format!("the file is damaged: {why:.200}"), "Export or download it again.")
}

/// Which of a file's layers is meant.
fn choose(path: &Path, names: &[String], wanted: Option<&str>) -> Result<usize, Diagnostic> {
    let message = match wanted {
        _ if names.is_empty() => return Err(Diagnostic::new(path, "the file holds no layer", EXPORT)),
        None if names.len() == 1 => return Ok(0),
        None => "the file holds several layers".to_owned(),
        Some(wanted) => match position(names, wanted) {
            Some(index) => return Ok(index),
            None => format!("the file has no layer {}", quoted(wanted)),
        },
    };
    Err(Diagnostic::new(path, message, format!("Write FILE|LAYER, with one of: {}.", listed(names))))
}

fn position(names: &[String], wanted: &str) -> Option<usize> {
    let loosely = || names.iter().position(|name| loose_key(name) == loose_key(wanted));
    names.iter().position(|name| name == wanted).or_else(loosely)
}

fn listed(names: &[String]) -> String {
    const SHOWN: usize = 60;
    let shown: Vec<_> = names.iter().take(SHOWN).map(|name| quoted(name)).collect();
    shown.join(", ") + if names.len() > SHOWN { " and so on" } else { "" }
}

impl Layer {
    pub fn find_column(&self, name: &str) -> Option<usize> {
        position(&self.columns, name)
    }

    pub fn column(&self, name: &str) -> Result<usize, Diagnostic> {
        let message = || format!("the layer has no column {}", quoted(name));
        self.find_column(name).ok_or_else(|| Diagnostic::new(&self.path, message(), self.list_columns()))
    }

    /// A sentence for a remedy.
    pub fn list_columns(&self) -> String {
        if self.columns.is_empty() {
            "It has no columns.".into()
        } else {
            format!("Its columns are {}.", listed(&self.columns))
        }
    }

    pub fn has(&self, geometry: Geometry) -> bool {
        self.features.iter().any(|feature| feature.shape.has(geometry))
    }

    /// Drops the features that lack a geometry, with a warning. Refuses a layer in which all do.
    pub fn keep(&mut self, wanted: Geometry) -> Result<(), Diagnostic> {
        self.keep_any(&[wanted])
    }

    /// The same where several will do. Messages speak of the first.
    pub fn keep_any(&mut self, usable: &[Geometry]) -> Result<(), Diagnostic> {
        let wanted = usable[0];
        if !usable.iter().any(|&geometry| self.has(geometry)) {
            let found = Geometry::ALL.into_iter().find(|&geometry| self.has(geometry));
            let others = found.map(|found| format!(", only {}s", found.name())).unwrap_or_default();
            let remedy = match (wanted, found) {
                (Geometry::Point, Some(_)) => "Name a layer of points, or make one in QGIS with Point on Surface.",
                (Geometry::Line, Some(Geometry::Polygon)) => "Name a layer of lines. Polygons go under input.areas.",
                (Geometry::Polygon, Some(Geometry::Line)) => {
                    "Name a layer of polygons, or make one in QGIS with Polygonize."
                }
                _ => "Check that this is the right layer.",
            };
            return Err(Diagnostic::new(&self.path, format!("the file holds no {}{others}", wanted.name()), remedy));
        }
        let lacking: Vec<_> = self.features.extract_if(.., |feature| !feature.shape.has_any(usable)).collect();
        if let Some(first) = lacking.first() {
            let message = format!(
                "{} without a {}, from this one on, cannot be used",
                count(lacking.len(), "feature"),
                wanted.name()
            );
            self.warnings.push(Diagnostic::new(&self.path, message, "Draw or remove them.").at_line(first.number));
        }
        Ok(())
    }
}
