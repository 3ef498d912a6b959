//! Stage 6: the files of a plan.

mod book;
mod borders;
mod canvas_map;
mod colours;
mod drawing;
mod drivers;
mod figures;
mod file;
mod fleet_sizes;
mod gis;
mod loads;
mod materials;
mod outcome;
mod page;
mod ranking;
mod report;
mod review;
mod reviewed;
mod sketch;
mod summary;
mod text;

use std::path::Path;
use std::time::Instant;

use figures::Figures;
pub use fleet_sizes::{FleetSize, write_fleet_sizes};
pub use materials::Material;
pub use outcome::{Outcome, Stages};
pub use ranking::{Figure, Ranking, Trial, write_ranking};
use rayon::prelude::*;
pub use review::{ReviewSummary, write_review};
pub use reviewed::Reviewed;
pub use summary::{MissingVehicles, Summary, Totals};
pub use text::zoned;

use crate::model::{Diagnostic, Error, RoadStates, Unserved};

/// Writes every file of a plan into an empty folder.
pub fn write_plan(dir: &Path, outcome: &Outcome, roads: &RoadStates) -> Result<Summary, Error> {
    let started = Instant::now();
    let path = dir.join(RoadStates::FILE);
    std::fs::create_dir_all(path.with_file_name("")).map_err(Error::writing(&path))?;
    let (figures, backdrop) = rayon::join(|| Figures::new(outcome), || sketch::Backdrop::new(outcome.network));
    let summary = Summary::new(outcome, &figures);
    let writers: [&(dyn Fn() -> Result<(), Error> + Sync); _] = [
        &|| gis::write_plan(dir, outcome, &figures, &summary),
        &|| drivers::write(dir, outcome, &figures, &backdrop),
        &|| report::write(dir, outcome, &figures, &summary),
        &|| book::write(dir, outcome, &figures, &summary, &backdrop),
        &|| file::write(&path, |out| postcard::to_io(roads, out).map(drop).map_err(std::io::Error::other)),
    ];
    writers.par_iter().try_for_each(|write| write())?;
    summary.write(dir, outcome, started.elapsed())?;
    Ok(summary)
}

pub fn summarise(outcome: &Outcome) -> Summary {
    Summary::new(outcome, &Figures::new(outcome))
}

/// Writes the stages before the solver as map layers, into an empty folder.
pub fn write_network(dir: &Path, stages: Stages) -> Result<(), Error> {
    gis::write_network(dir, stages)
}

/// Writes what a check finds as map layers, into an empty folder.
pub fn write_check(dir: &Path, stages: Stages, unserved: &[Unserved], warnings: &[Diagnostic]) -> Result<(), Error> {
    gis::write_check(dir, stages, unserved, warnings)
}
