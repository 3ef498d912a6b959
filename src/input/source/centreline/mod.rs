//! An authority's street centreline, read as if it were a map with OSM's tags.

mod crossings;
mod doubts;
mod snap;
mod tagger;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use self::snap::Part;
use self::tagger::Tagger;
pub use self::tagger::{DEFAULT_CLASS, Units, one_way};
use super::osm::Extract;
use super::tags::{Key, Tags};
use super::{Lines, SourceRoads, TraitsId, Way};
use crate::input::layer::{Feature, Geometry, Layer};
use crate::model::Diagnostic;
use crate::model::text::{Words, class_key, count, quoted};
use crate::model::units::Metres;

/// Which of the layer's columns say what.
#[derive(Clone, Debug)]
pub struct Reading {
    pub tags: Vec<(Key, String)>,
    /// The level of each line's first end, and of its last.
    pub levels: Option<[String; 2]>,
    /// A line is read only if each of these columns has one of its values.
    pub only: Vec<(String, Vec<String>)>,
    /// An end joins any end or line this near.
    pub snap: Metres,
    pub units: Units,
}

impl Default for Reading {
    fn default() -> Self {
        Self { tags: Vec::new(), levels: None, only: Vec::new(), snap: Metres(2.0), units: Units::default() }
    }
}

/// A way's id is its feature's number.
pub fn roads(mut layer: Layer, reading: &Reading, words: &Words) -> Result<SourceRoads, Vec<Diagnostic>> {
    let named = reading
        .tags
        .iter()
        .map(|tag| &tag.1)
        .chain(reading.levels.iter().flatten())
        .chain(reading.only.iter().map(|only| &only.0));
    let problems: Vec<_> = named.filter_map(|name| layer.column(name).err()).collect();
    if !problems.is_empty() {
        return Err(problems);
    }
    layer.keep(Geometry::Line).and_then(|()| keep_only(&mut layer, &reading.only)).map_err(|problem| vec![problem])?;
    layer.features.sort_by_key(|feature| feature.number);

    let columns: Vec<_> =
        reading.tags.iter().filter_map(|(key, name)| Some((*key, layer.find_column(name)?))).collect();
    let levels =
        reading.levels.as_ref().map(|names| names.each_ref().map(|name| layer.find_column(name).unwrap_or_default()));
    let mut tagger = Tagger::new(columns, words, reading.units.or_local(&layer));
    let (mut tag_sets, mut numbers) = (Vec::new(), FxHashMap::default());
    let (mut parts, mut owners, mut level_numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
    for feature in &layer.features {
        let traits = *numbers.entry(tagger.tags(feature)).or_insert_with_key(|tags: &Tags| {
            tag_sets.push(tags.clone());
            TraitsId(tag_sets.len() as u32 - 1)
        });
        let [first, last] = [0, 1].map(|end| {
            let level = levels.map(|columns| feature.value(columns[end])).filter(|level| !level.is_empty());
            let next = level_numbers.len() as u32;
            *level_numbers.entry(class_key(level.unwrap_or("0"))).or_insert(next)
        });
        for (index, line) in feature.shape.lines.iter().enumerate() {
            let is_last = index + 1 == feature.shape.lines.len();
            parts.push(Part { line, levels: [first, if is_last { last } else { first }] });
            owners.push((feature.number, traits));
        }
    }

    let (parts, owners) = crossings::split_at_shared_vertices(&parts, &owners);
    let joined = snap::join(&parts, reading.snap);
    let doubts =
        doubts::find(&layer.path, &parts, &Vec::from_iter(owners.iter().map(|owner| owner.0)), &joined, reading.snap);
    let mut lines = Lines { positions: joined.positions.into_iter().map(Some).collect(), ..Lines::default() };
    for (nodes, &(number, traits)) in joined.lines.iter().zip(&owners).filter(|(nodes, _)| !nodes.is_empty()) {
        let start = lines.way_nodes.len() as u32;
        lines.way_nodes.extend(nodes);
        lines.ways.push(Way { id: number as i64, traits, nodes: start..lines.way_nodes.len() as u32 });
    }
    if lines.ways.is_empty() {
        return Err(vec![Diagnostic::new(
            &layer.path,
            "every line is shorter than centreline.snap_m",
            "Check the layer's coordinate system.",
        )]);
    }
    let mut roads = Extract { lines, tag_sets, has_node_tags: true, ..Extract::default() }.interpret(&layer.path);
    roads.warnings.extend(tagger.warnings(&layer.path));
    roads.warnings.extend(doubts::warnings(&layer.path, &doubts));
    roads.warnings.append(&mut layer.warnings);
    Ok(SourceRoads { doubts, ..roads })
}

fn keep_only(layer: &mut Layer, only: &[(String, Vec<String>)]) -> Result<(), Diagnostic> {
    for (name, wanted) in only {
        let column = layer.column(name)?;
        let wanted: Vec<_> = wanted.iter().map(|value| class_key(value)).collect();
        let is_wanted = |feature: &Feature| wanted.contains(&class_key(feature.value(column)));
        if !layer.features.iter().any(is_wanted) {
            let values: BTreeSet<_> = layer.features.iter().map(|feature| feature.value(column)).collect();
            let values: Vec<_> = values.into_iter().take(20).map(quoted).collect();
            let remedy = format!("The column {} holds {}.", quoted(name), values.join(", "));
            return Err(Diagnostic::new(&layer.path, "centreline.only leaves no line", remedy));
        }
        let is_blank = |feature: &&Feature| feature.value(column).is_empty() && !is_wanted(feature);
        let blank: Vec<_> = layer.features.iter().filter(is_blank).collect();
        if let Some(first) = blank.first() {
            let length: Metres = blank.iter().map(|feature| feature.shape.length()).sum();
            let (lines, km) = (count(blank.len(), "line"), length.km());
            let message = format!("centreline.only leaves out {lines} of {km:.2} km where {} is blank", quoted(name));
            let warning = Diagnostic::new(&layer.path, message, "If they are roads in use, fill it in.");
            layer.warnings.push(warning.at_line(first.number).concerning(length));
        }
        layer.features.retain(is_wanted);
    }
    Ok(())
}
