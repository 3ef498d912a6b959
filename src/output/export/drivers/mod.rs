//! What drivers and dispatchers get: for each vehicle a sheet, a card, a GPX track and a route in the cab, and three
//! spreadsheets.

mod cab;
mod card;
mod gpx;
mod heading;
mod inset;
mod junction;
mod landmark;
mod legs;
mod notices;
mod road_name;
mod sheet;
mod spreadsheets;
mod timetable;
mod wording;

use std::path::Path;

use rayon::prelude::*;

use self::heading::Driver;
pub use self::landmark::other_road;
pub use self::road_name::RoadName;
use super::figures::Figures;
use super::sketch::Backdrop;
use super::text::file_stem;
use super::{Outcome, file};
use crate::model::ids::{Id, IdVec};
use crate::model::{Error, Vehicle, VehicleId};

const FOLDER: &str = "drivers";

/// A vehicle's files, from the plan's folder and without an extension.
pub fn stem(vehicle: &Vehicle) -> String {
    format!("{FOLDER}/{}", file_stem(&vehicle.name))
}

pub fn write(dir: &Path, outcome: &Outcome, figures: &Figures, backdrop: &Backdrop) -> Result<(), Error> {
    for folder in [dir.join(FOLDER), dir.join(cab::ROUTES)] {
        std::fs::create_dir_all(&folder).map_err(Error::writing(&folder))?;
    }
    let write_vehicle = |id: VehicleId| {
        let (vehicle, totals) = (&outcome.plan.vehicles[id], &figures.vehicles[id]);
        let (timetable, notices) =
            (timetable::timetable(outcome.stages(), vehicle), notices::notices(outcome, vehicle));
        let (driver, path) = (Driver { outcome, vehicle, totals, timetable, notices }, dir.join(stem(vehicle)));
        file::write_markup(&path.with_extension("html"), sheet::sheet(&driver, backdrop))?;
        file::write_markup(&path.with_extension("gpx"), gpx::track(outcome, vehicle, &driver.timetable))?;
        Ok(((card::card(&driver, backdrop), cab::write_route(dir, &driver)?), driver.timetable))
    };
    let written = (0..outcome.plan.vehicles.len()).into_par_iter().map(VehicleId::new).map(write_vehicle);
    let ((cards, routes), timetables): ((Vec<_>, Vec<_>), Vec<_>) = written.collect::<Result<_, Error>>()?;
    file::write_markup(&dir.join("cards.html"), card::cards(outcome, cards.into_iter()))?;
    cab::write(dir, outcome, &routes)?;
    spreadsheets::write_vehicles(dir, outcome, figures)?;
    spreadsheets::write_loads(dir, outcome, figures)?;
    spreadsheets::write_timetable(dir, outcome, &IdVec::from(timetables))
}
