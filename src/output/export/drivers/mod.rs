//! What drivers and dispatchers get: a sheet and a GPX track for each vehicle, and three spreadsheets.

mod gpx;
mod junction;
mod landmark;
mod legs;
mod notices;
mod road_name;
mod sheet;
mod sheet_map;
mod spreadsheets;
mod timetable;
mod wording;

use std::path::Path;

use rayon::prelude::*;
use sheet_map::Backdrop;

use super::figures::Figures;
use super::text::file_stem;
use super::{Outcome, file};
use crate::model::ids::{Id, IdVec};
use crate::model::{Error, Vehicle, VehicleId};

const FOLDER: &str = "drivers";

/// A vehicle's files, from the plan's folder and without an extension.
pub fn stem(vehicle: &Vehicle) -> String {
    format!("{FOLDER}/{}", file_stem(&vehicle.name))
}

pub fn write(dir: &Path, outcome: &Outcome, figures: &Figures) -> Result<(), Error> {
    let folder = dir.join(FOLDER);
    std::fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    let backdrop = Backdrop::new(outcome.network);
    let write_vehicle = |index: usize| {
        let vehicle = &outcome.plan.vehicles[VehicleId::new(index)];
        let timetable = timetable::timetable(outcome.stages(), vehicle);
        let sheet = sheet::sheet(outcome, vehicle, &figures.vehicles[VehicleId::new(index)], &timetable, &backdrop);
        let path = dir.join(stem(vehicle));
        file::write_markup(&path.with_extension("html"), sheet)?;
        file::write_markup(&path.with_extension("gpx"), gpx::track(outcome, vehicle))?;
        Ok(timetable)
    };
    let timetables: Vec<_> =
        (0..outcome.plan.vehicles.len()).into_par_iter().map(write_vehicle).collect::<Result<_, Error>>()?;
    spreadsheets::write_vehicles(dir, outcome, figures)?;
    spreadsheets::write_loads(dir, outcome, figures)?;
    spreadsheets::write_timetable(dir, outcome, &IdVec::from(timetables))
}
