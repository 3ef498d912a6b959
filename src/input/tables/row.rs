//! One row of a table, which can say where it came from.

use std::path::Path;

use jiff::civil::Date;

use super::cells::{Cell, Cells};
use super::dates::read_date;
use super::header::Header;
use super::limits::MAX_CELL_CHARACTERS;
use super::sheet::{Address, Record};
use crate::input::config::Column;
use crate::input::config::us_units::{Scale, us_twin};
use crate::input::layer::{Crs, Shape, wkt};
use crate::model::Diagnostic;
use crate::model::text::{decimal, quoted};
use crate::model::units::Position;

/// The columns in which a number is a name, so that its format counts: road `0031` is not road `31`.
const LABELS: [Column; 7] =
    [Column::Ref, Column::Name, Column::Area, Column::From, Column::To, Column::Depot, Column::Order];

pub struct Row<'a> {
    pub file: &'a Path,
    pub line: u64,
    cells: Cells<Column>,
    /// With those in the planner's own columns.
    pub filled_cells: usize,
    /// Of a layer's feature, or from a column of WKT.
    pub shape: Option<Box<Shape>>,
    /// Its table has no such column, which is not the same as an empty cell.
    pub lacks_materials: bool,
    /// The system of coordinates that are not degrees.
    grid: Option<&'a Crs>,
}

impl<'a> Row<'a> {
    pub(super) fn new(
        file: &'a Path,
        header: &Header,
        record: &Record,
        grid: Option<&'a Crs>,
    ) -> Result<Self, Diagnostic> {
        let mut row = Self {
            file,
            line: record.line,
            cells: Cells::default(),
            filled_cells: record.cells.iter().count(),
            shape: None,
            lacks_materials: !header.has(Column::Materials),
            grid,
        };
        let mut geometry = None;
        for (place, cell) in record.cells.iter() {
            let text = cell.shown();
            if header.rows[0].width.is_some_and(|width| place >= width) {
                return Err(row.problem(
                    format!("the row has more cells than the header, and {} is left over", quoted(text)),
                    "Put quotes round a cell that holds a comma, such as a decimal comma, or add the missing header.",
                ));
            }
            let Some(column) = header.column(place) else { continue };
            if cell == Cell::Uncalculated {
                return Err(uncalculated(file, Address { line: record.line, place }));
            }
            if column == Column::Wkt {
                geometry = Some(text).filter(|text| wkt::is_wkt(text));
                continue;
            }
            if text.chars().nth(MAX_CELL_CHARACTERS).is_some() {
                let message =
                    format!("{} {} is over the limit of {MAX_CELL_CHARACTERS} characters", column.name(), quoted(text));
                return Err(row.problem(message, "Keep long notes in a column of your own."));
            }
            // A dash means empty. As a priority it might mean `none`, so there the planner must say.
            if column == Column::Priority || !["-", "–", "—"].contains(&text) {
                for column in header.columns_at(place) {
                    row.cells.push(column, cell);
                }
            }
        }
        if let Some(text) = geometry.filter(|_| row.get(Column::Lon).is_none()) {
            let shape = wkt::read(text, grid).map_err(|(message, remedy)| row.problem(message, remedy))?;
            row.shape = shape.has_any(header.geometries()).then(|| Box::new(shape));
        }
        Ok(row)
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty() && self.shape.is_none()
    }

    /// The column itself, or its US twin where the row has that.
    fn as_given(&self, column: Column) -> Column {
        column.us_twin().filter(|&twin| self.cells.get(twin).is_some()).unwrap_or(column)
    }

    /// Of the number in a cell.
    pub fn scale(&self, column: Column) -> Scale {
        let is_twin = self.as_given(column) != column;
        is_twin.then(|| us_twin(column.name())).flatten().map_or(Scale::METRIC, |(_, scale)| scale)
    }

    pub fn get(&self, column: Column) -> Option<&str> {
        let cell = self.cells.get(self.as_given(column))?;
        Some(if LABELS.contains(&column) { cell.shown() } else { cell.stored() })
    }

    /// What `look_up` makes of the cell as it is shown, or else of the number behind it.
    pub fn look_up<T>(&self, column: Column, look_up: impl Fn(&str) -> Option<T>) -> Option<T> {
        match self.cells.get(column)? {
            Cell::Formatted { stored, shown } => look_up(shown).or_else(|| look_up(stored)),
            cell => look_up(cell.shown()),
        }
    }

    pub fn require(&self, column: Column) -> Result<&str, Diagnostic> {
        self.get(column).ok_or_else(|| self.problem(format!("{} is empty", column.name()), "Fill it in."))
    }

    /// A cell as messages show it: `method "inret"`.
    pub fn cite(&self, column: Column) -> String {
        format!("{} {}", self.as_given(column).name(), quoted(self.get(column).unwrap_or_default()))
    }

    pub fn problem(&self, message: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.file, message, remedy).at_line(self.line)
    }

    /// Says that the cell `fault`s, as in "is not a number".
    pub fn bad_cell(&self, column: Column, fault: &str, remedy: impl Into<String>) -> Diagnostic {
        self.problem(format!("{} {fault}", self.cite(column)), remedy)
    }

    /// `None` for an empty cell.
    pub fn date(&self, column: Column) -> Result<Option<Date>, Diagnostic> {
        let date = self.get(column).map(read_date).transpose();
        date.map_err(|fault| self.bad_cell(column, fault, "Write it as year-month-day, such as 2027-01-31."))
    }

    pub fn position(&self, lon_column: Column, lat_column: Column) -> Result<Position, Diagnostic> {
        if let Some(&point) = self.shape.as_ref().and_then(|shape| shape.points.first()) {
            return Ok(point);
        }
        let read = |column, compass| {
            degrees(self.require(column)?, compass).ok_or_else(|| {
                self.bad_cell(column, "is not a coordinate", "Write it in WGS 84 degrees, such as 13.3776.")
            })
        };
        let (lon, lat) = (read(lon_column, ['E', 'W'])?, read(lat_column, ['N', 'S'])?);
        on_earth(lon, lat).or_else(|| self.grid?.placer()([lon, lat])).ok_or_else(|| {
            let remedy = match on_earth(lat, lon) {
                Some(_) => "They look swapped: exchange them.",
                None => "Use WGS 84 degrees with a decimal mark, or state the national grid with crs under [input].",
            };
            self.problem(format!("{} and {} are out of range", self.cite(lon_column), self.cite(lat_column)), remedy)
        })
    }
}

pub(super) fn uncalculated(file: &Path, cell: Address) -> Diagnostic {
    let message = format!("cell {} is a formula with no stored value", cell.name());
    let remedy = "Open the file in Excel or LibreOffice, recalculate and save it, or type the value in.";
    Diagnostic::new(file, message, remedy).at_line(cell.line)
}

fn on_earth(lon: f64, lat: f64) -> Option<Position> {
    (lon.abs() <= 180.0 && lat.abs() <= 90.0).then(|| Position::from_degrees(lon, lat))
}

/// `13.3776`, `13,3776`, `13.3776E` or `13°22'39.4"E`.
fn degrees(text: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let text = text.to_uppercase();
    let bare = text.trim_matches([positive, negative, ' ']);
    let sign = if text.contains(negative) || bare.starts_with(['-', '−']) { -1.0 } else { 1.0 };
    let parts = bare.split(['°', 'º', '\'', '′', '’', '"', '″']).filter(|part| !part.trim().is_empty());
    let parts: Vec<f64> = parts.map(decimal).collect::<Option<_>>()?;
    let is_valid = parts.len() <= 3 && parts.get(1..)?.iter().all(|sixtieths| (0.0..60.0).contains(sixtieths));
    is_valid.then(|| sign * parts.iter().rev().fold(0.0, |rest, part| part.abs() + rest / 60.0))
}
