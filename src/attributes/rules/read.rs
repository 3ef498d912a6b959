//! Reads the roads tables into rules.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::{Drawing, Line, Rule, Rules, Selector, SelectorReader, Setting, Upkeep, with_selectors};
use crate::attributes::areas::Areas;
use crate::attributes::driving::{self, Pace};
use crate::attributes::vocabulary::{self, Vocabulary};
use crate::input::config::Column::*;
use crate::input::config::{Column, Config};
use crate::input::layer::Geometry;
use crate::input::source::Lines;
use crate::input::tables::{Layout, Patience, Row, TableReader};
use crate::model::ids::{DepotId, IdVec, TruckId};
use crate::model::text::{class_key, did_you_mean, loose_key};
use crate::model::{Diagnostic, Fleet, MAX_NAME_BYTES, Report, Truck};

const VALUES: &[Column] = &[
    Priority,
    Method,
    Directions,
    Depot,
    Vehicle,
    Passes,
    Abreast,
    DriverNote,
    SpreadM,
    TreatKmh,
    DeadheadKmh,
    UTurnSeconds,
];
const LAYOUT: Layout = Layout {
    columns: with_selectors!(
        LengthKm,
        LengthMiles,
        MeasuredSamples,
        Priority,
        Method,
        Directions,
        Depot,
        Vehicle,
        Passes,
        Abreast,
        DriverNote,
        SpreadM,
        TreatKmh,
        DeadheadKmh,
        UTurnSeconds
    ),
    needs: &[&[Highway, Ref, Name, Way, Area, RoadFeature], VALUES],
    example: "highway,ref,priority,method",
    as_layer: Some((
        &[Geometry::Line],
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
    let waived = config.waived_priorities.iter().map(String::as_str).chain(["none"]);
    let priorities = Vocabulary::new(config, class_key, classes.chain(waived.map(|name| (name, Upkeep::None))));
    let methods = vocabulary::methods(config);
    let directions = Vocabulary::new(config, loose_key, [("both", false), ("either", true)]);
    let depot_names = vocabulary::depots(config, depots);
    let selectors = SelectorReader::new(config, areas);

    let (mut rules, mut measured) = (BTreeMap::<Selector, Rule>::new(), BTreeMap::<Selector, Rule>::new());
    let tables: Vec<_> = config.input.road_tables().filter_map(|path| reader.read(path, &LAYOUT, report)).collect();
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
        let abreast = report.accept(driving::read_abreast(&row)).flatten();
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
        let is_exception = config.input.exceptions.iter().any(|path| path == row.file);
        let selector = Selector { is_exception, ..selector };
        let with_speeds = if row.get(MeasuredSamples).is_some() { &mut measured } else { &mut rules };
        if treat.is_some() || deadhead.is_some() {
            let rule = with_speeds.entry(selector.clone()).or_default();
            report.accept(set(&mut rule.treat, treat, &row, TreatKmh));
            report.accept(set(&mut rule.deadhead, deadhead, &row, DeadheadKmh));
        }
        let rule = rules.entry(selector).or_default();
        report.accept(set(&mut rule.priority, priority, &row, Priority));
        report.accept(set(&mut rule.method, method, &row, Method));
        report.accept(set(&mut rule.either, either, &row, Directions));
        report.accept(set(&mut rule.depot, depot, &row, Depot));
        report.accept(set(&mut rule.vehicle, vehicle, &row, Vehicle));
        report.accept(set(&mut rule.spread, spread, &row, SpreadM));
        report.accept(set(&mut rule.passes, passes, &row, Passes));
        report.accept(set(&mut rule.abreast, abreast, &row, Abreast));
        report.accept(set(&mut rule.u_turn, u_turn, &row, UTurnSeconds));
        rule.notes.extend(row.get(DriverNote).map(String::from));
        rule.rows.push(row);
    }
    // A measured speed takes the place of the guess in a row with the same selectors.
    for (selector, own) in measured {
        rules.entry(selector).and_modify(|rule| {
            (rule.treat, rule.deadhead) = (own.treat.or(rule.treat), own.deadhead.or(rule.deadhead))
        });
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
    row.look_up(Vehicle, |name| fleet.tie_named(name)).map(Some).ok_or_else(|| {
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
