//! Trucks' GPS logs as they come: tables, layers of points, or GPX.

mod time;
mod working;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use jiff::tz::{Offset, TimeZone};

pub use self::time::read_time;
use self::working::Tools;
use crate::input::config::{Column, Config};
use crate::input::layer::Geometry;
use crate::input::layer::gpx::{self, GpxPoint};
use crate::input::tables::{Layout, Row, TableReader};
use crate::model::text::{count, quoted, without_decimals};
use crate::model::units::{Position, Seconds};
use crate::model::{Diagnostic, Fix, LayerFormat, Report, Track, layer_format};

const LAYOUT: Layout = {
    use Column::*;
    const AS_LAYER: Layout = Layout {
        columns: &[Vehicle, Time, Date, Working, Plough],
        needs: &[&[Vehicle], &[Time, Date]],
        example: "vehicle,time",
        as_layer: None,
    };
    Layout {
        columns: &[Vehicle, Time, Date, Working, Plough, Lon, Lat],
        needs: &[&[Vehicle], &[Time, Date], &[Lon], &[Lat]],
        example: "vehicle,time,lon,lat",
        as_layer: Some((&[Geometry::Point], &AS_LAYER)),
    }
};

/// The rows of any number of files, by vehicle.
#[derive(Default)]
pub struct Logs {
    entries: BTreeMap<String, Vec<Entry>>,
    /// From UTC, as the times give them.
    offsets: BTreeSet<Offset>,
}

#[derive(Clone, Copy)]
struct Entry {
    time: Seconds,
    /// A receiver may have had none.
    position: Option<Position>,
    tools: Tools,
}

impl Logs {
    /// Returns the places in the file. What is wrong with it goes into the report.
    pub fn read(&mut self, config: &Config, path: &Path, report: &mut Report) -> Vec<Position> {
        let rows = match layer_format(path) {
            Some(LayerFormat::Gpx) => report.accept(self.read_gpx(config, path)),
            _ => self.read_table(config, path, report),
        };
        let Some(rows) = rows else { return Vec::new() };
        let places = Vec::from_iter(rows.iter().filter_map(|(_, entry)| entry.position));
        if places.is_empty() {
            report.refuse(Diagnostic::new(path, "the log holds no position", "Check that this is the right file."));
        } else if places.len() < rows.len() {
            let message = format!("the position is missing from {}", count(rows.len() - places.len(), "row"));
            report.warn(Diagnostic::new(path, message, "Their times and events are still read."));
        }
        report.accept(check_seconds(path, &rows));
        for (vehicle, entry) in rows {
            self.entries.entry(vehicle).or_default().push(entry);
        }
        places
    }

    fn read_table(&mut self, config: &Config, path: &Path, report: &mut Report) -> Option<Vec<(String, Entry)>> {
        let (mut entries, mut unknown) = (Vec::new(), BTreeSet::new());
        for row in (TableReader { config }).read(path, &LAYOUT, report)? {
            let mut tools = Tools::default();
            for (tool, cell) in [Column::Working, Column::Plough]
                .into_iter()
                .enumerate()
                .filter_map(|(tool, it)| Some((tool, row.get(it)?)))
            {
                match working::read(cell, tool, &config.words) {
                    Some(said) => tools = [0, 1].map(|tool| said[tool].or(tools[tool])),
                    None => _ = unknown.insert(quoted(cell)),
                }
            }
            // A slip in one row of a log is in all of them, so the first says enough.
            let vehicle = without_decimals(report.accept(row.require(Column::Vehicle))?).to_owned();
            let (time, position) = (report.accept(self.time(config, &row))?, report.accept(position(&row))?);
            entries.push((vehicle, Entry { time, position, tools }));
        }
        if !unknown.is_empty() {
            const SHOWN: usize = 12;
            let listed = Vec::from_iter(unknown.into_iter().take(SHOWN)).join(", ");
            let message = format!("these say nothing of the spreader or the plough, and are passed over: {listed}");
            report.warn(Diagnostic::new(path, message, "If one does, give it \"yes\" or \"no\" under [words]."));
        }
        Some(entries)
    }

    /// The day may have a column of its own.
    fn time(&mut self, config: &Config, row: &Row) -> Result<Seconds, Diagnostic> {
        let zone = config.input.time_zone.as_ref();
        let (column, read) = match (row.get(Column::Date), row.get(Column::Time)) {
            (Some(day), None) => (Column::Date, read_time(day, zone)),
            (Some(day), Some(time)) if let Some(clock) = time::of_day(time) => {
                (Column::Date, read_time(&format!("{} {clock}", time::without_midnight(day)), zone))
            }
            _ => (Column::Time, read_time(row.require(Column::Time)?, zone)),
        };
        let (time, offset) = read.map_err(|(fault, remedy)| row.bad_cell(column, fault, remedy))?;
        self.offsets.extend(offset);
        Ok(time)
    }

    fn read_gpx(&mut self, config: &Config, path: &Path) -> Result<Vec<(String, Entry)>, Diagnostic> {
        let mut entries = Vec::new();
        for (number, track) in (1..).zip(gpx::tracks(path, config.input.hints())?) {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let vehicle = if track.name.trim().is_empty() { &*stem } else { track.name.trim() };
            for point in track.segments.iter().flatten().filter(|point| !point.time.is_empty()) {
                let Fix { time, position } = gpx_fix(point).ok_or_else(|| {
                    Diagnostic::new(path, format!("{} is not a time", quoted(&point.time)), "Export the file again.")
                        .at_line(number)
                })?;
                entries.push((vehicle.to_owned(), Entry { time, position: Some(position), tools: Tools::default() }));
            }
        }
        let remedy = "Export the recorded track with its times. For a route without them, use `plowplan import`.";
        if entries.is_empty() { Err(Diagnostic::new(path, "the GPX file has no times", remedy)) } else { Ok(entries) }
    }

    /// The one that all the times are written in, or else UTC.
    pub fn zone(&self) -> TimeZone {
        self.offsets
            .first()
            .filter(|_| self.offsets.len() == 1)
            .map_or(TimeZone::UTC, |&offset| TimeZone::fixed(offset))
    }

    /// By name, whatever the order of the files and their rows.
    pub fn into_tracks(self) -> Vec<Track> {
        self.entries.into_iter().map(|(vehicle, entries)| track(vehicle, entries)).collect()
    }
}

/// `None` for a point with no time. GPX has all its times in UTC.
pub fn gpx_fix(GpxPoint { lon_lat: [lon, lat], time }: &GpxPoint) -> Option<Fix> {
    let (time, _) = read_time(time, Some(&TimeZone::UTC)).ok()?;
    Some(Fix { time, position: Position::from_degrees(lon.clamp(-180.0, 180.0), lat.clamp(-90.0, 90.0)) })
}

fn position(row: &Row) -> Result<Option<Position>, Diagnostic> {
    let is_blank = row.shape.is_none() && [Column::Lon, Column::Lat].iter().any(|&column| row.get(column).is_none());
    let position = (!is_blank).then(|| row.position(Column::Lon, Column::Lat)).transpose()?;
    Ok(position.filter(|&position| position != Position::default()))
}

/// A spreadsheet drops the seconds when it saves a CSV file, and the order of the fixes goes with them.
fn check_seconds(path: &Path, rows: &[(String, Entry)]) -> Result<(), Diagnostic> {
    let fixes =
        BTreeSet::from_iter(rows.iter().filter_map(|(name, entry)| Some((name, entry.time.0 as i64, entry.position?))));
    let moments = BTreeSet::from_iter(fixes.iter().map(|&(name, time, _)| (name, time)));
    if fixes.iter().all(|(_, time, _)| time % 60 == 0) && 4 * moments.len() < 3 * fixes.len() {
        let message = "the times have lost their seconds, so a truck is in several places at once";
        return Err(Diagnostic::new(
            path,
            message,
            "Use the file as it was exported, or give the column a format with seconds.",
        ));
    }
    Ok(())
}

fn track(vehicle: String, mut entries: Vec<Entry>) -> Track {
    /// After so long a silence, nobody knows what is still on.
    const MEMORY: Seconds = Seconds(3600.0);
    // Of an on and an off at one moment, the off comes last.
    let rank = |entry: &Entry| (entry.position, entry.tools.map(|tool| tool == Some(false)), entry.tools);
    entries.sort_by(|a, b| a.time.0.total_cmp(&b.time.0).then_with(|| rank(a).cmp(&rank(b))));
    let (mut track, mut tools) = (Track { vehicle, ..Track::default() }, Tools::default());
    for (index, &Entry { time, position, tools: said }) in entries.iter().enumerate() {
        let is_stale = time - entries[index.saturating_sub(1)].time > MEMORY;
        tools = [0, 1].map(|tool| said[tool].or(tools[tool].map(|is_on| is_on && !is_stale)));
        let works = tools.into_iter().flatten().max();
        if works != track.switches.last().map(|&(_, works)| works) {
            track.switches.extend(works.map(|works| (time, works)));
        }
        if track.fixes.last().is_none_or(|last| last.time < time) {
            track.fixes.extend(position.map(|position| Fix { time, position }));
        }
    }
    track
}
