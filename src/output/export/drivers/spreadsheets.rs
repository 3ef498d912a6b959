//! `vehicles.csv`, `loads.csv` and `timetable.csv`, written for Excel.

use std::path::Path;

use rustc_hash::FxHashMap;

use super::timetable::Instruction;
use crate::model::ids::IdVec;
use crate::model::units::Tonnes;
use crate::model::{Error, Vehicle, VehicleId};
use crate::output::export::figures::{Figures, VehicleFigures};
use crate::output::export::loads::Load;
use crate::output::export::text::text_cell;
use crate::output::export::{Outcome, file};

/// A header, and what a row puts under it.
type Column<'a, Row> = (&'a str, &'a dyn Fn(&Row) -> String);

pub fn write_vehicles(dir: &Path, outcome: &Outcome, figures: &Figures) -> Result<(), Error> {
    let rows = outcome.plan.vehicles.iter().zip(figures.vehicles.iter()).map(|row| (row.0, row));
    let columns: [Column<(&Vehicle, &VehicleFigures)>; _] = [
        ("shifts", &|(_, totals)| totals.shifts.to_string()),
        ("trips", &|(_, totals)| totals.trips.to_string()),
        ("cycle_hours", &|(_, totals)| format!("{:.3}", totals.cycle.hours())),
        ("longest_shift_hours", &|(_, totals)| format!("{:.3}", totals.longest_shift.hours())),
        ("driven_km", &|(_, totals)| format!("{:.3}", totals.driven().km())),
        ("treated_km", &|(_, totals)| format!("{:.3}", totals.treated.km())),
        ("deadhead_km", &|(_, totals)| format!("{:.3}", totals.deadhead.km())),
        ("largest_load_km", &|(_, totals)| format!("{:.3}", totals.largest_load.km())),
        ("u_turns", &|(_, totals)| totals.u_turns.to_string()),
        ("complaints", &|(_, totals)| totals.complaints().to_string()),
        ("left_turns", &|(_, totals)| totals.left_turns.to_string()),
        ("right_turns", &|(_, totals)| totals.right_turns.to_string()),
        ("borders", &|(_, totals)| totals.borders.shared.to_string()),
        ("largest_load_tonnes", &|(_, totals)| tonnes(totals.heaviest_load)),
        ("cycle_tonnes", &|(_, totals)| tonnes(totals.material)),
        ("convoy", &|(vehicle, _)| text_cell(&vehicle.convoy_name().unwrap_or_default())),
    ];
    write(&dir.join("vehicles.csv"), outcome, &columns, rows)
}

pub fn write_loads(dir: &Path, outcome: &Outcome, figures: &Figures) -> Result<(), Error> {
    let (config, vehicles) = (outcome.config, outcome.plan.vehicles.entries());
    let rows = vehicles.flat_map(|(id, vehicle)| figures.loads[id].iter().map(move |load| (vehicle, load)));
    let cost = |load: &Load| Some(load.tonnes?.0 * config.methods[load.method].cost_per_tonne?);
    let columns: [Column<&Load>; _] = [
        ("trip", &|load| load.trip.to_string()),
        ("from_depot", &|load| text_cell(&outcome.map.depots[load.depot].name)),
        ("material", &|load| text_cell(&config.methods[load.method].name)),
        ("load_km", &|load| format!("{:.3}", load.length.km())),
        ("load_tonnes", &|load| tonnes(load.tonnes)),
        ("cost", &|load| cost(load).map(|cost| format!("{cost:.2}")).unwrap_or_default()),
    ];
    write(&dir.join("loads.csv"), outcome, &columns, rows.filter(|(_, load)| config.methods[load.method].spreads()))
}

fn tonnes(weight: Option<Tonnes>) -> String {
    weight.map(|weight| format!("{:.3}", weight.0)).unwrap_or_default()
}

pub fn write_timetable(
    dir: &Path,
    outcome: &Outcome,
    timetables: &IdVec<VehicleId, Vec<Instruction>>,
) -> Result<(), Error> {
    let rows = outcome
        .plan
        .vehicles
        .entries()
        .flat_map(|(id, vehicle)| timetables[id].iter().map(move |line| (vehicle, line)));
    let speech = &outcome.config.speech;
    let columns: [Column<&Instruction>; _] = [
        ("shift", &|line| line.shift.to_string()),
        ("trip", &|line| line.trip.to_string()),
        ("line", &|line| line.number.to_string()),
        ("time", &|line| line.time.clone()),
        ("action", &|line| line.activity.word().to_owned()),
        ("instruction", &|line| text_cell(&speech.say(&line.sentence()))),
        ("length_km", &|line| format!("{:.3}", line.length.km())),
        ("treated_km", &|line| format!("{:.3}", line.treated.km())),
        ("lon", &|line| format!("{:.7}", line.place.lon())),
        ("lat", &|line| format!("{:.7}", line.place.lat())),
        ("note", &|line| text_cell(&line.cue.as_ref().map(|cue| speech.say(cue)).unwrap_or_default())),
        ("priority", &|line| {
            line.priority.map(|class| text_cell(&outcome.config.priorities[class].name)).unwrap_or_default()
        }),
        ("driver_note", &|line| text_cell(&line.notes.join("; "))),
    ];
    write(&dir.join("timetable.csv"), outcome, &columns, rows)
}

fn write<'a, Row>(
    path: &Path,
    outcome: &Outcome,
    columns: &[Column<Row>],
    rows: impl Iterator<Item = (&'a Vehicle, Row)>,
) -> Result<(), Error> {
    file::write_csv(path, |table| {
        table.write_record(
            ["vehicle", "depot", "method"].into_iter().chain(columns.iter().map(|(header, _)| *header)),
        )?;
        let mut methods = FxHashMap::default();
        for (vehicle, row) in rows {
            let methods = methods.entry(&vehicle.name).or_insert_with(|| vehicle.method_names(&outcome.config.methods));
            let names = [&vehicle.name, &outcome.map.depots[vehicle.depot].name, &*methods];
            let cells = columns.iter().map(|(_, cell)| cell(&row));
            table.write_record(names.into_iter().map(|name| text_cell(name)).chain(cells))?;
        }
        Ok(())
    })
}
