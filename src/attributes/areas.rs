//! Named polygons from GeoJSON files, and the boundary of the plan.

use std::path::Path;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::orient::{Direction, Orient};
use geo::{BoundingRect, Contains, Coord, LineString, MultiPolygon, Polygon};
use geojson::{Feature, GeoJson, GeometryValue, JsonValue};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Report;
use super::vocabulary::Vocabulary;
use crate::config::{Boundary, Config};
use crate::error::Diagnostic;
use crate::ids::{IdVec, id};
use crate::text::{self, Alphabet, fold, loose_key, name_key, quoted};

const MAX_FILE_MB: u64 = 200;

id!(AreaId);

#[derive(Default)]
pub struct Areas {
    pub names: IdVec<AreaId, String>,
    /// A file could not be read, so a name that is unknown may still be right.
    pub incomplete: bool,
    vocabulary: Vocabulary<AreaId>,
    boundary: Option<AreaId>,
    shapes: Vec<(AreaId, IntervalTreeMultiPolygon<f64>)>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl Areas {
    /// Polygons of one name make one area.
    pub fn read(config: &Config, alphabet: &Alphabet, report: &mut Report) -> Self {
        let mut areas = Self::default();
        let mut polygons = Vec::new();
        let mut by_name = FxHashMap::default();
        let mut by_loose_key = FxHashMap::default();
        let mut warned = FxHashSet::default();
        for path in &config.input.areas {
            let features = report.accept(read_polygons(path, config, alphabet));
            areas.incomplete |= features.is_none();
            for (number, (name, shape)) in features.into_iter().flatten().enumerate() {
                let Some(name) = name else {
                    let message = format!("polygon {} has no name, so no row can use it", number + 1);
                    report.warn(Diagnostic::new(path, message, "Give it a text property called name."));
                    continue;
                };
                let id = *by_name.entry(name_key(&name)).or_insert_with(|| areas.names.push(name.clone()));
                let alike = *by_loose_key.entry(loose_key(&name)).or_insert(id);
                if alike != id && warned.insert(id) {
                    let message = format!("{} and {} are two areas", quoted(&areas.names[alike]), quoted(&name));
                    report.warn(Diagnostic::new(path, message, "If they are one, spell their names alike."));
                }
                polygons.extend(shape.into_iter().map(|polygon| (id, polygon)));
            }
        }
        areas.vocabulary =
            Vocabulary::new(config, loose_key, areas.names.entries().map(|(id, name)| (name.as_str(), id)));
        match &config.input.boundary {
            Some(Boundary::File(path)) => {
                // No cell can name it.
                let id = AreaId(u32::MAX);
                for (_, shape) in report.accept(read_polygons(path, config, alphabet)).into_iter().flatten() {
                    polygons.extend(shape.into_iter().map(|polygon| (id, polygon)));
                    areas.boundary = Some(id);
                }
            }
            Some(Boundary::Area(name)) => {
                areas.boundary = areas.find(name);
                if areas.boundary.is_none() && !areas.incomplete {
                    let message = format!("input.boundary = {} is neither an area nor a .geojson file", quoted(name));
                    report.refuse(Diagnostic::new(&config.path, message, areas.suggest(name)));
                }
            }
            None => {}
        }
        let boxes = polygons.iter().enumerate().filter_map(|(index, (_, polygon))| {
            let bounds = polygon.bounding_rect()?;
            Some(GeomWithData::new(Rectangle::from_corners(bounds.min().into(), bounds.max().into()), index))
        });
        areas.boxes = RTree::bulk_load(boxes.collect());
        // The index tells a hole by its winding, which drawing programs do not keep to.
        let indexed = |polygon| IntervalTreeMultiPolygon::new(&MultiPolygon(vec![polygon]).orient(Direction::Default));
        areas.shapes = polygons.into_iter().map(|(id, polygon)| (id, indexed(polygon))).collect();
        areas
    }

    /// The area that has this name, or one of the config's own words for it.
    pub fn find(&self, name: &str) -> Option<AreaId> {
        self.vocabulary.meaning(name)
    }

    /// The remedy for a name that finds no area.
    pub fn suggest(&self, name: &str) -> String {
        if self.names.is_empty() {
            return "Name a GeoJSON file of polygons with areas = \"areas.geojson\" under [input].".into();
        }
        self.vocabulary.suggest(name)
    }

    /// The areas that hold the point, in order.
    pub fn at(&self, point: Coord) -> Vec<AreaId> {
        let near = self.boxes.locate_all_at_point(point.into()).map(|found| &self.shapes[found.data]);
        let mut found: Vec<_> = near.filter(|shape| shape.1.contains(&point)).map(|shape| shape.0).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn within_boundary(&self, areas_here: &[AreaId]) -> bool {
        self.boundary.is_none_or(|boundary| areas_here.contains(&boundary))
    }
}

type NamedShape = (Option<String>, Vec<Polygon>);

fn read_polygons(path: &Path, config: &Config, alphabet: &Alphabet) -> Result<Vec<NamedShape>, Diagnostic> {
    const EXPORT: &str = "In QGIS, export the polygon layer as GeoJSON with the CRS EPSG:4326.";
    let text = text::decode(&text::read_file(path, MAX_FILE_MB)?, config.input.encoding, alphabet).text;
    let features = match serde_json::from_str(&text) {
        Ok(GeoJson::FeatureCollection(collection)) => collection.features,
        Ok(GeoJson::Feature(feature)) => vec![feature],
        Ok(GeoJson::Geometry(geometry)) => vec![geometry.into()],
        Err(error) => {
            let problem = Diagnostic::new(path, format!("this is not valid GeoJSON: {error:.200}"), EXPORT);
            return Err(Diagnostic { line: Some(error.line() as u64).filter(|&line| line > 0), ..problem });
        }
    };
    let shape = |feature: &Feature| Some((name_of(feature), polygons_of(&feature.geometry.as_ref()?.value)));
    let shapes: Vec<_> = features.iter().filter_map(shape).filter(|shape| !shape.1.is_empty()).collect();
    let rings = shapes.iter().flat_map(|shape| &shape.1).flat_map(|p| p.interiors().iter().chain([p.exterior()]));
    if !rings.flat_map(LineString::coords).all(|corner| corner.x.abs() <= 180.0 && corner.y.abs() <= 90.0) {
        return Err(Diagnostic::new(path, "its coordinates are not WGS 84 degrees", EXPORT));
    }
    if shapes.is_empty() { Err(Diagnostic::new(path, "the file holds no polygon", EXPORT)) } else { Ok(shapes) }
}

/// The property `name`, or else the only property that holds text.
fn name_of(feature: &Feature) -> Option<String> {
    let properties = feature.properties.as_ref()?;
    let texts: Vec<_> = properties.values().filter(|value| value.is_string()).collect();
    let named = properties.iter().find(|property| fold(property.0) == "name").map(|property| property.1);
    match named.or(texts.first().copied().filter(|_| texts.len() == 1))? {
        JsonValue::String(name) if !fold(name).is_empty() => Some(name.clone()),
        JsonValue::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

fn polygons_of(geometry: &GeometryValue) -> Vec<Polygon> {
    let ring = |corners: &Vec<geojson::Position>| {
        let corners = corners.iter().filter_map(|corner| corner.as_slice().first_chunk::<2>().copied());
        Some(corners.collect::<LineString>()).filter(|ring| ring.0.len() >= 3)
    };
    let polygon = |rings: &Vec<Vec<_>>| {
        let (outer, holes) = rings.split_first()?;
        Some(Polygon::new(ring(outer)?, holes.iter().filter_map(ring).collect()))
    };
    match geometry {
        GeometryValue::Polygon { coordinates } => polygon(coordinates).into_iter().collect(),
        GeometryValue::MultiPolygon { coordinates } => coordinates.iter().filter_map(polygon).collect(),
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().flat_map(|part| polygons_of(&part.value)).collect()
        }
        _ => Vec::new(),
    }
}
