//! Reads the cells by which a row picks its roads.

use std::collections::BTreeSet;

use super::{End, Feature, RoadSelector, Selector};
use crate::attributes::areas::Areas;
use crate::attributes::numbers;
use crate::attributes::profile::number_key;
use crate::attributes::vocabulary::Vocabulary;
use crate::input::config::Column::*;
use crate::input::config::{Column, Config};
use crate::input::source::tags::is_road_class;
use crate::input::tables::Row;
use crate::model::Diagnostic;
use crate::model::text::{decimal, fold, loose_key, without_decimals};
use crate::model::units::{Metres, Position};

/// A layout's columns: those that pick roads, and then these.
macro_rules! with_selectors {
    ($($column:ident),*) => {{
        use $crate::input::config::Column::*;
        &[Highway, Ref, Name, Way, Area, RoadFeature, From, To, FromLon, FromLat, ToLon, ToLat, FromKm, ToKm, FromMiles, ToMiles, $($column),*]
    }};
}
pub(crate) use with_selectors;

pub struct SelectorReader<'a> {
    areas: &'a Areas,
    /// An authority's own words for road classes.
    classes: Vocabulary<&'a str>,
    features: Vocabulary<Feature>,
}

impl<'a> SelectorReader<'a> {
    pub fn new(config: &'a Config, areas: &'a Areas) -> Self {
        let mut classes = Vocabulary::default();
        for (own, class) in config.words.pairs().filter(|(_, class)| is_road_class(class)) {
            classes.add(own, class);
        }
        let features = [
            ("dead_end", Feature::DeadEnd),
            ("cul-de-sac", Feature::DeadEnd),
            ("bridge", Feature::Bridge),
            ("steep", Feature::Steep),
        ];
        Self { areas, classes, features: Vocabulary::new(config, loose_key, features) }
    }

    /// `None` if the row depends on a file that could not be read.
    pub fn read(&self, row: &Row) -> Result<Option<Selector>, Diagnostic> {
        let numbers = row.get(Ref).into_iter().flat_map(|cell| cell.split(';')).filter(|part| !part.trim().is_empty());
        let numbers = Vec::from_iter(numbers.map(number_key).collect::<BTreeSet<_>>());
        let class = row.get(Highway).map(|cell| self.classes.meaning(cell).unwrap_or(cell));
        let class = class.map(|class| class.to_lowercase().replace([' ', '-'], "_"));
        let road = RoadSelector { way: way_id(row)?, numbers, name: row.get(Name).map(fold), class };
        let area = row.look_up(Area, |name| self.areas.find(name));
        if let (Some(name), None) = (row.get(Area), area) {
            if self.areas.incomplete {
                return Ok(None);
            }
            return Err(row.bad_cell(Area, "is not known", self.areas.suggest(name)));
        }
        let ends =
            (end(row, [From, FromLon, FromLat, FromKm, FromMiles])?, end(row, [To, ToLon, ToLat, ToKm, ToMiles])?);
        let stretch = match ends {
            (None, None) => None,
            _ if road == RoadSelector::default() => {
                return Err(row.problem("the stretch is on no road", "Give the road's ref or name in the same row."));
            }
            (Some(from), Some(to)) => Some(if from <= to { [from, to] } else { [to, from] }),
            _ => return Err(row.problem("the stretch has only one end", "Fill in both from and to, or neither.")),
        };
        let feature = self.features.read(row, RoadFeature)?;
        let selector = Selector { road, area, feature, stretch, ..Selector::default() };
        if selector == Selector::default() {
            return Err(row.problem("the row picks no road", "Fill in its highway, ref, name, way or area."));
        }
        Ok(Some(selector))
    }
}

/// `123`, `w123`, `way/123` or the address of the way's page.
fn way_id(row: &Row) -> Result<Option<i64>, Diagnostic> {
    const GROUP_MARKS: [char; 4] = [' ', ',', '.', '\''];
    let Some(cell) = row.get(Way).map(str::to_lowercase) else { return Ok(None) };
    let id = cell.rsplit("way").next().unwrap_or_default().trim_start_matches(['w', '/', ' ']);
    let id = without_decimals(id.split('#').next().unwrap_or_default());
    match id.replace(GROUP_MARKS, "").parse() {
        Ok(number) if id.split(GROUP_MARKS).skip(1).all(|group| group.len() == 3) => Ok(Some(number)),
        _ if id.contains("e+") => Err(row.bad_cell(
            Way,
            "was rounded by the spreadsheet",
            "Format the column as text and enter the id again.",
        )),
        _ => Err(row.bad_cell(Way, "is not an OSM way id", "Write one whole number, as in the way's web address.")),
    }
}

fn end(row: &Row, [place, lon, lat, km, miles]: [Column; 5]) -> Result<Option<End>, Diagnostic> {
    // With both, the words are the planner's own name for the point.
    if row.get(lon).or(row.get(lat)).is_some() {
        return Ok(Some(End::Point(row.position(lon, lat)?)));
    }
    let Some(cell) = row.get(place) else { return Ok(numbers::measure(row, [km, miles])?.map(End::measure)) };
    let lower = cell.to_lowercase();
    let measure = lower.strip_prefix("km").or(lower.strip_suffix("km")).and_then(decimal).map(|km| Metres(1000.0 * km));
    Ok(point(cell).map(End::Point).or(measure.map(End::measure)).or_else(|| Some(End::crossing(cell))))
}

/// `13.37 49.74`, `13.37, 49.74` or `13,37; 49,74`, longitude first.
fn point(cell: &str) -> Option<Position> {
    let is_gap = |c| c == ' ' || c == ';' || c == ',' && cell.contains('.');
    let parts = cell.trim_matches(['(', ')']).split(is_gap).filter(|part| !part.is_empty());
    match parts.map(|part| decimal(part.trim_end_matches(','))).collect::<Option<Vec<_>>>()?[..] {
        [lon, lat] if cell.contains(['.', ',']) && lon.abs() <= 180.0 && lat.abs() <= 180.0 => {
            Some(Position::from_degrees(lon, lat))
        }
        _ => None,
    }
}
