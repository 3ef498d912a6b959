//! Named areas, and the boundary of the plan.

use std::path::Path;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::orient::{Direction, Orient};
use geo::{BoundingRect, Contains, MultiPolygon, Polygon};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};
use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::Vocabulary;
use crate::input::config::{Boundary, Column, Config};
use crate::input::layer::{self, Geometry, Hints};
use crate::input::tables::read_layer;
use crate::model::ids::{IdVec, id};
use crate::model::text::{decimal, loose_key, name_key, quoted};
use crate::model::units::Position;
use crate::model::{Diagnostic, Report};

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
    pub fn read(config: &Config, hints: Hints, report: &mut Report) -> Self {
        let mut areas = Self::default();
        let mut polygons = Vec::new();
        let mut by_name = FxHashMap::default();
        let mut by_loose_key = FxHashMap::default();
        let mut warned = FxHashSet::default();
        for path in &config.input.areas {
            let features = report.accept(named_shapes(path, config, hints));
            areas.incomplete |= features.is_none();
            for (number, NamedShape { name, polygons: shape }) in features.into_iter().flatten().enumerate() {
                let Some(name) = name else {
                    let message = format!("polygon {} has no name, so no row can use it", number + 1);
                    report.warn(Diagnostic::new(
                        path,
                        message,
                        "Give it a column called name, or name yours under [columns].",
                    ));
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
                for NamedShape { polygons: shape, .. } in
                    report.accept(named_shapes(path, config, hints)).into_iter().flatten()
                {
                    polygons.extend(shape.into_iter().map(|polygon| (id, polygon)));
                    areas.boundary = Some(id);
                }
            }
            Some(Boundary::Area(name)) => {
                areas.boundary = areas.find(name);
                if areas.boundary.is_none() && !areas.incomplete {
                    let message = format!("input.boundary = {} is neither an area nor a layer", quoted(name));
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
            return "Name a layer of polygons with areas = \"areas.geojson\" under [input].".into();
        }
        self.vocabulary.suggest(name)
    }

    /// The areas that hold the middle of a segment, in order.
    pub fn holding(&self, [a, b]: [Position; 2]) -> Vec<AreaId> {
        let point = (a.point().0 + b.point().0) / 2.0;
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

struct NamedShape {
    name: Option<String>,
    polygons: Vec<Polygon>,
}

/// The name is in a column for `area` or `name`, or else in the only one that holds text.
fn named_shapes(path: &Path, config: &Config, hints: Hints) -> Result<Vec<NamedShape>, Diagnostic> {
    let mut layer = read_layer(path, hints)?;
    layer.keep(Geometry::Polygon)?;
    let own =
        |wanted| config.columns.iter().filter(move |(_, column)| *column == wanted).map(|(header, _)| header.as_str());
    let named = own(Column::Area).chain(own(Column::Name)).chain(["name"]).find_map(|header| layer.find_column(header));
    let shape = |feature: &layer::Feature| {
        let values = (0..layer.columns.len()).map(|column| feature.value(column));
        let texts: Vec<_> = values.filter(|value| !value.is_empty() && decimal(value).is_none()).collect();
        let only_text = if let [text] = texts[..] { text } else { "" };
        let name = named.map(|column| feature.value(column)).filter(|name| !name.is_empty()).unwrap_or(only_text);
        NamedShape {
            name: (!loose_key(name).is_empty()).then(|| name.to_owned()),
            polygons: feature.shape.areas().collect(),
        }
    };
    Ok(layer.features.iter().map(shape).collect())
}
