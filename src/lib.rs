//! Plans winter road maintenance: the fewest vehicles that treat every road in time, with the route of each.
//!
//! [`plan()`] runs the whole pipeline, from a `plan.toml` to a published folder of GeoJSON:
//!
//! ```
//! use plowplan::{Effort, Options};
//!
//! let folder = tempfile::tempdir()?;
//! let mut options = Options::default();
//! options.out = Some(folder.path().to_owned());
//! options.effort = Effort::Quick;
//!
//! let planned = plowplan::plan("samples/finland/plan.toml", &options)?;
//! for (method, totals) in &planned.summary.by_method {
//!     println!("{method}: {} vehicles treat {:.0} km", totals.vehicles, totals.treated_km);
//! }
//! assert!(planned.summary.total.vehicles > 0);
//! assert!(planned.folder.join("routes.geojson").is_file());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`decomposition`] and [`exact`] offer the algorithms on abstract graphs.

mod attributes;
#[doc(hidden)]
pub mod cli;
mod commands;
pub mod decomposition;
mod formulation;
mod input;
mod model;
mod network;
mod output;
mod review;
mod solver;
mod verify;

pub use commands::{Options, Planned, plan};
pub use model::{Diagnostic, Error};
pub use output::export::{Material, MissingVehicles, Summary, Totals};
pub use solver::{Effort, exact};
