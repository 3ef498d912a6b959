//! `vehicles.csv` and `timetable.csv`, written for Excel.

use std::io::Write;
use std::path::Path;

use super::timetable::Instruction;
use crate::error::Error;
use crate::export::figures::{Figures, VehicleFigures};
use crate::export::text::clock;
use crate::export::{Outcome, file};
use crate::ids::IdVec;
use crate::plan::{Vehicle, VehicleId};

/// A header, and what a row puts under it.
type Column<'a, Row> = (&'a str, &'a dyn Fn(&Row) -> String);

pub fn write_vehicles(dir: &Path, outcome: &Outcome, figures: &Figures) -> Result<(), Error> {
    let rows = outcome.plan.vehicles.iter().zip(figures.vehicles.iter());
    let columns: [Column<&VehicleFigures>; _] = [
        ("shifts", &|totals| totals.shifts.to_string()),
        ("trips", &|totals| totals.trips.to_string()),
        ("cycle_hours", &|totals| format!("{:.3}", totals.cycle.hours())),
        ("longest_shift_hours", &|totals| format!("{:.3}", totals.longest_shift.hours())),
        ("driven_km", &|totals| format!("{:.3}", totals.driven().km())),
        ("treated_km", &|totals| format!("{:.3}", totals.treated.km())),
        ("deadhead_km", &|totals| format!("{:.3}", totals.deadhead.km())),
        ("largest_load_km", &|totals| format!("{:.3}", totals.largest_load.km())),
        ("u_turns", &|totals| totals.u_turns.to_string()),
        ("complaints", &|totals| totals.complaints().to_string()),
        ("left_turns", &|totals| totals.left_turns.to_string()),
        ("right_turns", &|totals| totals.right_turns.to_string()),
        ("borders", &|totals| totals.borders.shared.to_string()),
    ];
    write(&dir.join("vehicles.csv"), outcome, &columns, rows)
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
    let columns: [Column<&Instruction>; _] = [
        ("shift", &|line| line.shift.to_string()),
        ("trip", &|line| line.trip.to_string()),
        ("line", &|line| line.number.to_string()),
        ("time", &|line| clock(line.time)),
        ("action", &|line| line.activity.word().to_owned()),
        ("instruction", &|line| text_cell(&line.sentence())),
        ("length_km", &|line| format!("{:.3}", line.length.km())),
        ("treated_km", &|line| format!("{:.3}", line.treated.km())),
        ("lon", &|line| format!("{:.7}", line.place.lon())),
        ("lat", &|line| format!("{:.7}", line.place.lat())),
        ("note", &|line| text_cell(&line.note)),
        ("priority", &|line| {
            line.priority.map(|class| text_cell(&outcome.config.priorities[class].name)).unwrap_or_default()
        }),
    ];
    write(&dir.join("timetable.csv"), outcome, &columns, rows)
}

fn write<'a, Row>(
    path: &Path,
    outcome: &Outcome,
    columns: &[Column<Row>],
    rows: impl Iterator<Item = (&'a Vehicle, Row)>,
) -> Result<(), Error> {
    // Without it Excel reads the file in the system's legacy code page.
    const BYTE_ORDER_MARK: &str = "\u{feff}";
    file::write(path, |out| {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
        table.write_record(
            ["vehicle", "depot", "method"].into_iter().chain(columns.iter().map(|(header, _)| *header)),
        )?;
        for (vehicle, row) in rows {
            let names =
                [&vehicle.name, &outcome.map.depots[vehicle.depot].name, &outcome.config.method_of(vehicle.kind).name];
            let cells = columns.iter().map(|(_, cell)| cell(&row));
            table.write_record(names.into_iter().map(|name| text_cell(name)).chain(cells))?;
        }
        table.flush()
    })
}

/// Text that a spreadsheet cannot take for a formula, even one that splits cells at semicolons.
fn text_cell(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    let mut may_start_cell = true;
    for c in text.chars().map(|c| if c.is_control() { ' ' } else { c }) {
        if may_start_cell && matches!(c, '=' | '+' | '-' | '@') {
            cell.push('\'');
        }
        cell.push(c);
        may_start_cell = c == ';' || may_start_cell && matches!(c, ' ' | '"');
    }
    cell
}

#[cfg(test)]
mod tests {
    use super::text_cell;

    #[test]
    fn no_cell_starts_a_formula() {
        assert_eq!(text_cell("=1+1"), "'=1+1");
        assert_eq!(text_cell("\t@SUM(A1)"), " '@SUM(A1)");
        assert_eq!(text_cell("North;-2\n=3"), "North;'-2 =3");
        assert_eq!(text_cell("Plzeň-jih"), "Plzeň-jih");
    }
}
