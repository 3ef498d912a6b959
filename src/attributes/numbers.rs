//! Numbers in the cells of the planner's tables. An empty cell is `None`.

use std::ops::RangeInclusive;

use crate::input::config::Column;
use crate::input::tables::Row;
use crate::model::Diagnostic;
use crate::model::text::decimal;
use crate::model::units::{MILE, Metres};

/// "1,000" could be one or a thousand.
fn may_be_grouped(cell: &str) -> bool {
    let is_group = |(whole, decimals): (&str, &str)| decimals.len() == 3 && !whole.starts_with('0') && whole.len() <= 3;
    cell.rsplit_once(['.', ',']).is_some_and(is_group)
}

pub fn within(row: &Row, column: Column, range: RangeInclusive<f64>) -> Result<Option<f64>, Diagnostic> {
    let Some(cell) = row.get(column) else { return Ok(None) };
    let scale = row.scale(column);
    match decimal(cell).map(|number| scale.to_metric(number)).filter(|number| range.contains(number)) {
        Some(number) if may_be_grouped(cell) && range.contains(&(1000.0 * number)) => Err(row.bad_cell(
            column,
            "may have a mark between thousands",
            "Write it without one, or with another number of decimals than three.",
        )),
        None => {
            let remedy = format!(
                "Write a number from {} to {}, without its unit or a mark between thousands.",
                scale.to_own(*range.start()),
                scale.to_own(*range.end())
            );
            Err(row.bad_cell(column, "is not a number in range", remedy))
        }
        number => Ok(number),
    }
}

pub fn count(row: &Row, column: Column, remedy: &str) -> Result<Option<u32>, Diagnostic> {
    let Some(cell) = row.get(column) else { return Ok(None) };
    match decimal(cell) {
        Some(count) if !may_be_grouped(cell) && count.fract() == 0.0 && (0.0..=1e6).contains(&count) => {
            Ok(Some(count as u32))
        }
        _ => Err(row.bad_cell(column, "is not a count", remedy)),
    }
}

/// A place along a road, or a length of it, from whichever of two columns is filled. Road lists give kilometres to three
/// decimals, as `12+400`, or with their unit.
pub fn measure(row: &Row, [km, miles]: [Column; 2]) -> Result<Option<Metres>, Diagnostic> {
    let (column, unit, cell) = match (row.get(km), row.get(miles)) {
        (None, None) => return Ok(None),
        (Some(cell), None) => (km, Metres(1000.0), cell.replace('+', ".").replace("km", "")),
        (None, Some(cell)) => (miles, MILE, cell.to_owned()),
        _ => return Err(row.problem(format!("{} stands beside {}", km.name(), miles.name()), "Keep one of the two.")),
    };
    match decimal(cell.trim()).filter(|number| (-10.0..=5000.0).contains(number)) {
        Some(number) => Ok(Some(unit * number)),
        None => Err(row.bad_cell(
            column,
            "is not a distance along a road",
            "Write a number such as 12.4, without its unit.",
        )),
    }
}
