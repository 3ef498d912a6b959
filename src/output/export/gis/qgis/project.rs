//! A `.qgs` project that finds its layers beside itself, wherever the folder is moved.

use std::path::Path;

use maud::{Markup, html};

use super::style::{QGIS_VERSION, Style, View};
use crate::model::Error;
use crate::model::language::{Speech, say};
use crate::output::export::drawing::Extent;
use crate::output::export::file;
use crate::output::export::gis::layer::{Layer, Shape};
use crate::output::export::text::OSM_CREDIT;

const BASE_MAP_FILE: &str = "base-map.qlr";
const BASE_MAP_ID: &str = "plowplan_base_map";
const BASE_MAP_TITLE: &str = "OpenStreetMap (online)";
const BASE_MAP_SOURCE: &str = "type=xyz&url=https://tile.openstreetmap.org/%7Bz%7D/%7Bx%7D/%7By%7D.png&zmin=0&zmax=19";

struct Entry<'a, 'data> {
    /// QGIS ignores an id of fewer than eleven characters.
    id: String,
    /// The geometry type is spelt out for the sake of empty files.
    source: String,
    layer: &'a Layer<'data>,
    view: &'a View,
    switched_on: bool,
}

/// Layers in the order of a legend, from the top.
pub type Stack<'a> = [(Layer<'a>, Style)];

pub fn write_project(
    dir: &Path,
    speech: &Speech,
    name: &str,
    extent: Extent,
    stack: &Stack,
    credit: &str,
) -> Result<(), Error> {
    let entries = stack.iter().flat_map(|(layer, style)| {
        style.views.iter().enumerate().map(move |(index, view)| Entry {
            id: format!("plowplan_{}_{index}", layer.name),
            source: format!("./{}.geojson|geometrytype={}", layer.name, layer.shape.name()),
            layer,
            view,
            switched_on: style.switched_on,
        })
    });
    let entries: Vec<_> = entries.collect();
    // A plan on an authority's own centreline owes OpenStreetMap no credit, and its project stays that way.
    let has_base_map = !credit.is_empty();
    let Extent { min, max } = extent;
    let title = say!(speech, "project-title", kind = name);
    let project = html! {
        qgis version=(QGIS_VERSION) projectname=(title) {
            title { (title) }
            projectCrs { (web_mercator()) }
            layer-tree-group {
                @for entry in &entries {
                    (tree_layer(&entry.id, &speech.word(entry.view.title), &entry.source, "ogr", entry.switched_on))
                }
                @if has_base_map {
                    // Switched off, so that nothing is fetched until the planner asks.
                    (tree_layer(BASE_MAP_ID, BASE_MAP_TITLE, BASE_MAP_SOURCE, "wms", false))
                } @else {
                    layer-tree-group name=(say!(speech, "drag-base-map", file = BASE_MAP_FILE)) checked="Qt::Checked" {}
                }
            }
            mapcanvas name="theMapCanvas" {
                units { "meters" }
                extent { xmin { (min.x) } ymin { (min.y) } xmax { (max.x) } ymax { (max.y) } }
                rotation { "0" }
                destinationsrs { (web_mercator()) }
            }
            projectlayers {
                @for entry in &entries { (vector_layer(speech, entry, credit)) }
                @if has_base_map { (base_map()) }
            }
            properties { (properties(credit)) }
            ProjectViewSettings {
                DefaultViewExtent xmin=(min.x) ymin=(min.y) xmax=(max.x) ymax=(max.y) { (web_mercator()) }
            }
        }
    };
    file::write_markup(&dir.join(format!("{name}.qgs")), project)?;
    let for_other_projects = html! {
        qlr {
            layer-tree-group { (tree_layer(BASE_MAP_ID, BASE_MAP_TITLE, BASE_MAP_SOURCE, "wms", true)) }
            maplayers { (base_map()) }
        }
    };
    file::write_markup(&dir.join(BASE_MAP_FILE), for_other_projects)
}

fn tree_layer(id: &str, title: &str, source: &str, provider: &str, switched_on: bool) -> Markup {
    let checked = if switched_on { "Qt::Checked" } else { "Qt::Unchecked" };
    html! { layer-tree-layer id=(id) name=(title) source=(source) providerKey=(provider)
    checked=(checked) expanded="0" {} }
}

fn vector_layer(speech: &Speech, Entry { id, source, layer, view, .. }: &Entry, credit: &str) -> Markup {
    let geometry = match layer.shape {
        Shape::Point => "Point",
        Shape::LineString => "Line",
    };
    // Read-only, since the next run replaces the files and any edit with them.
    html! {
        maplayer type="vector" geometry=(geometry) wkbType=(layer.shape.name()) readOnly="1"
            labelsEnabled=(u8::from(view.has_labels()))
            hasScaleBasedVisibilityFlag=(u8::from(view.beyond_scale.is_some()))
            minScale="0" maxScale=(view.beyond_scale.unwrap_or(0)) {
            id { (id) }
            datasource { (source) }
            layername { (speech.word(view.title)) }
            attribution { (credit) }
            srs { (wgs_84()) }
            provider encoding="UTF-8" { "ogr" }
            (view.xml(speech, layer))
        }
    }
}

fn base_map() -> Markup {
    html! {
        maplayer type="raster" {
            id { (BASE_MAP_ID) }
            datasource { (BASE_MAP_SOURCE) }
            layername { (BASE_MAP_TITLE) }
            attribution { (OSM_CREDIT) }
            srs { (web_mercator()) }
            provider { "wms" }
            pipe {
                rasterrenderer type="singlebandcolordata" band="1" opacity="0.6" {}
                huesaturation saturation="-70" {}
            }
        }
    }
}

fn properties(credit: &str) -> Markup {
    const BOTTOM_RIGHT: u8 = 3;
    html! {
        SpatialRefSys { ProjectionsEnabled type="int" { "1" } }
        Paths { Absolute type="bool" { "false" } }
        // Web Mercator stretches lengths, so the ruler has to measure on the ellipsoid.
        Measure { Ellipsoid type="QString" { "EPSG:7030" } }
        CopyrightLabel {
            Enabled type="bool" { (!credit.is_empty()) }
            Label type="QString" { (credit) }
            Placement type="int" { (BOTTOM_RIGHT) }
        }
    }
}

fn wgs_84() -> Markup {
    crs(4326, "WGS 84", "+proj=longlat +datum=WGS84 +no_defs")
}

fn web_mercator() -> Markup {
    let definition =
        "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +no_defs";
    crs(3857, "WGS 84 / Pseudo-Mercator", definition)
}

fn crs(code: u32, name: &str, definition: &str) -> Markup {
    html! { spatialrefsys { proj4 { (definition) } srid { (code) } authid { "EPSG:" (code) } description { (name) } } }
}
