//! Reads the roads tables into rules.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Drawing, End, Line, RoadSelector, Rule, Rules, Selector, Setting, Upkeep};
use crate::attributes::areas::Areas;
use crate::attributes::driving::{self, Pace};
use crate::attributes::profile::number_key;
use crate::attributes::vocabulary::{self, Vocabulary};
use crate::input::config::Column::*;
use crate::input::config::{Column, Config};
use crate::input::layer::Geometry;
use crate::input::source::Lines;
use crate::input::source::tags::is_road_class;
use crate::input::tables::{Layout, Patience, Row, TableReader};
use crate::model::ids::{DepotId, IdVec, TruckId};
use crate::model::text::{class_key, decimal, did_you_mean, fold, loose_key, without_decimals};
use crate::model::units::Position;
use crate::model::{Diagnostic, Fleet, MAX_NAME_BYTES, Report, Truck};

const VALUES: &[Column] =
    &[Priority, Method, Directions, Depot, Vehicle, Passes, SpreadM, TreatKmh, DeadheadKmh, UTurnSeconds];
const LAYOUT: Layout = Layout {
    columns: &[
        Highway,
        Ref,
        Name,
        Way,
        Area,
        From,
        To,
        FromLon,
        FromLat,
        ToLon,
        ToLat,
        FromKm,
        ToKm,
        Priority,
        Method,
        Directions,
        Depot,
        Vehicle,
        Passes,
        SpreadM,
        TreatKmh,
        DeadheadKmh,
        UTurnSeconds,
    ],
    needs: &[&[Highway, Ref, Name, Way, Area], VALUES],
    example: "highway,ref,priority,method",
    as_layer: Some((
        Geometry::Line,
        &Layout { columns: VALUES, needs: &[VALUES], example: "priority,method", as_layer: None },
    )),
};

pub fn read<'a>(
    reader: &TableReader<'a>,
    depots: &IdVec<DepotId, crate::model::Depot>,
    fleet: Option<&mut Fleet>,
    areas: &Areas,
    map: &Lines,
    report: &mut Report,
) -> Rules<'a> {
    let (config, problems_before) = (reader.config, report.problems.len());
    let classes = config.priorities.entries().map(|(id, class)| (class.name.as_str(), Upkeep::Class(id)));
    let priorities = Vocabulary::new(config, class_key, classes.chain([("none", Upkeep::None)]));
    let methods = vocabulary::methods(config);
    let directions = Vocabulary::new(config, loose_key, [("both", false), ("either", true)]);
    let depot_names = vocabulary::depots(config, depots);
    let selectors = SelectorReader::new(config, areas);

    let mut rules = BTreeMap::<Selector, Rule>::new();
    let tables: Vec<_> = config.input.roads.iter().filter_map(|path| reader.read(path, &LAYOUT, report)).collect();
    let fleet = fleet.map(|fleet| with_tied_vehicles(config, fleet, tables.iter().flatten()));
    let patience = Patience::new(report);
    let mut faulty_values = FxHashSet::default();
    for mut row in tables.into_iter().flatten() {
        let (is_drawn, problems_before) = (row.shape.is_some(), report.problems.len());
        let drawing = match row.shape.take() {
            Some(_) if row.file == config.input.map && map.way(row.line as i64).is_none() => continue,
            Some(_) if row.file == config.input.map => Some(Drawing::OwnWay(row.line as i64)),
            shape => shape.map(|shape| Drawing::Lines(shape.lines, row.file.to_owned(), row.line)),
        };
        if patience.has_run_out(row.file, row.line, report) {
            break;
        }
        // A `way` row opens a private road even if it sets nothing.
        if row.get(Way).is_none() && VALUES.iter().all(|&column| row.get(column).is_none()) {
            continue;
        }
        let priority = report.accept(priorities.read(&row, Priority)).flatten();
        // People write `none` or a dash for the method of a road that is not maintained.
        let is_waived = priority == Some(Upkeep::None) && methods.read(&row, Method).is_err();
        let method = if is_waived { None } else { report.accept(methods.read(&row, Method)).flatten() };
        let either = report.accept(directions.read(&row, Directions)).flatten();
        let depot = if depots.is_empty() { None } else { report.accept(depot_names.read(&row, Depot)).flatten() };
        let vehicle = fleet.and_then(|fleet| report.accept(tied_vehicle(fleet, &row))).flatten();
        let spread = report.accept(driving::read_width(&row)).flatten();
        let passes = report.accept(driving::Passes::read(&row)).flatten();
        let [treat, deadhead] = [TreatKmh, DeadheadKmh].map(|column| report.accept(Pace::read(&row, column)).flatten());
        let u_turn = report.accept(driving::read_u_turn(&row)).flatten();
        if is_drawn {
            // A word that is not known stands in hundreds of features.
            let mut problems = report.problems.split_off(problems_before);
            problems.retain(|problem| faulty_values.insert((row.file, problem.message.clone())));
            report.problems.append(&mut problems);
        }
        let drawn = drawing.map(|drawing| Selector { drawing: Some(drawing), ..Selector::default() });
        let Some(selector) = drawn.or_else(|| report.accept(selectors.read(&row)).flatten()) else { continue };
        let rule = rules.entry(selector).or_default();
        report.accept(set(&mut rule.priority, priority, &row, Priority));
        report.accept(set(&mut rule.method, method, &row, Method));
        report.accept(set(&mut rule.either, either, &row, Directions));
        report.accept(set(&mut rule.depot, depot, &row, Depot));
        report.accept(set(&mut rule.vehicle, vehicle, &row, Vehicle));
        report.accept(set(&mut rule.spread, spread, &row, SpreadM));
        report.accept(set(&mut rule.passes, passes, &row, Passes));
        report.accept(set(&mut rule.treat, treat, &row, TreatKmh));
        report.accept(set(&mut rule.deadhead, deadhead, &row, DeadheadKmh));
        report.accept(set(&mut rule.u_turn, u_turn, &row, UTurnSeconds));
        rule.rows.push(row);
    }
    let incomplete = areas.incomplete || report.problems.len() > problems_before;
    Rules { all: rules.into_iter().map(|(selector, rule)| Rule { selector, ..rule }).collect(), incomplete }
}

/// In order of name, so that the order of rows decides nothing.
fn with_tied_vehicles<'f, 'r>(
    config: &Config,
    fleet: &'f mut Fleet,
    rows: impl Iterator<Item = &'r Row<'r>>,
) -> &'f Fleet {
    for name in rows.filter_map(|row| row.look_up(Vehicle, |name| Some(name.to_owned()))).collect::<BTreeSet<_>>() {
        fleet.single_out(&config.vehicle, &name);
    }
    fleet
}

fn tied_vehicle(fleet: &Fleet, row: &Row) -> Result<Option<TruckId>, Diagnostic> {
    let Some(cell) = row.get(Vehicle) else { return Ok(None) };
    row.look_up(Vehicle, |name| fleet.named(name)).map(Some).ok_or_else(|| {
        let example = |truck: &Truck| truck.name.clone().or(Some(format!("{}-1", truck.row.as_ref()?.name)));
        let names: Vec<_> = fleet.trucks.iter().filter_map(example).collect();
        let remedy = match fleet.has_table() {
            true => did_you_mean(cell, &names.iter().map(String::as_str).collect::<Vec<_>>()),
            false => format!("Use one line of at most {} bytes.", MAX_NAME_BYTES),
        };
        row.bad_cell(Vehicle, "is not in the fleet", remedy)
    })
}

fn set<'a, T: Copy + PartialEq>(
    setting: &mut Option<Setting<'a, T>>,
    value: Option<T>,
    row: &Row<'a>,
    column: Column,
) -> Result<(), Diagnostic> {
    let Some(value) = value else { return Ok(()) };
    let line = Line::of(row);
    let first = setting.get_or_insert(Setting { value, line });
    if first.value == value {
        return Ok(());
    }
    let fault = format!("contradicts {}, which picks the same roads", first.line.seen_from(line));
    Err(row.bad_cell(column, &fault, "Remove one of the rows, or limit each to a stretch with from and to."))
}

struct SelectorReader<'a> {
    areas: &'a Areas,
    /// An authority's own words for road classes.
    classes: Vocabulary<&'a str>,
}

impl<'a> SelectorReader<'a> {
    fn new(config: &'a Config, areas: &'a Areas) -> Self {
        let mut classes = Vocabulary::default();
        for (own, class) in config.words.pairs().filter(|(_, class)| is_road_class(class)) {
            classes.add(own, class);
        }
        Self { areas, classes }
    }

    /// `None` if the row depends on a file that could not be read.
    fn read(&self, row: &Row) -> Result<Option<Selector>, Diagnostic> {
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
        let stretch = match (end(row, [From, FromLon, FromLat])?, end(row, [To, ToLon, ToLat])?) {
            (None, None) if let Some(end) = [FromKm, ToKm].into_iter().find(|&end| row.get(end).is_some()) => {
                let remedy = "Give its ends under from and to, as crossing roads or as coordinates. \
                    If the row is for the whole road, rename this column.";
                return Err(row.bad_cell(end, "marks a stretch, which cannot be found by distance", remedy));
            }
            (None, None) => None,
            _ if road == RoadSelector::default() => {
                return Err(row.problem("the stretch is on no road", "Give the road's ref or name in the same row."));
            }
            (Some(from), Some(to)) => Some(if from <= to { [from, to] } else { [to, from] }),
            _ => return Err(row.problem("the stretch has only one end", "Fill in both from and to, or neither.")),
        };
        let selector = Selector { road, area, stretch, drawing: None };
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

fn end(row: &Row, [place, lon, lat]: [Column; 3]) -> Result<Option<End>, Diagnostic> {
    // With both, the words are the planner's own name for the point.
    if row.get(lon).or(row.get(lat)).is_some() {
        return Ok(Some(End::Point(row.position(lon, lat)?)));
    }
    Ok(row.get(place).map(|cell| point(cell).map_or_else(|| End::crossing(cell), End::Point)))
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
