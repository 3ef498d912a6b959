//! A fleet that limits nothing, with the columns for the planner's own trucks.

use super::language::in_units;
use super::sheet::Dialect;
use crate::model::language::Units;

pub const FILE: &str = "fleet.csv";

const CELLS: [(&str, &str); 15] = [
    ("name", "Truck"),
    ("count", "any"),
    ("depot", ""),
    ("methods", "chemical inert plow"),
    ("load_tonnes", ""),
    ("max_kmh", ""),
    ("shift_hours", ""),
    ("weight_tonnes", ""),
    ("axle_tonnes", ""),
    ("height_m", ""),
    ("width_m", ""),
    ("length_m", ""),
    ("cost", ""),
    ("available", ""),
    ("note", "As many as are needed. An empty cell takes the value in plan.toml."),
];

pub fn table(dialect: Dialect, units: Units) -> Vec<u8> {
    let titles = CELLS.map(|(title, _)| in_units(title, units));
    dialect.table(titles.each_ref().map(String::as_str), [CELLS.map(|(_, cell)| cell.to_owned())].into_iter())
}

/// The config with `input.fleet` set, below the depots.
pub fn named_in(template: &str) -> String {
    let line = |line: &str| match line {
        _ if line.starts_with("depots = ") => format!("{line}\nfleet = \"{FILE}\"\n"),
        _ if line.starts_with("# fleet = ") => String::new(),
        _ => format!("{line}\n"),
    };
    template.lines().map(line).collect()
}
