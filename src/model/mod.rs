//! What the stages speak of: the map, the fleet, the rules, a plan, and what is wrong with an input.
//!
//! It imports no stage.

mod angles;
mod closure;
mod driving;
mod error;
mod findings;
mod fleet;
pub mod ids;
mod junctions;
pub mod language;
mod layer_path;
mod neighbours;
mod plan;
mod provenance;
mod record;
mod residents;
mod road_map;
mod road_states;
mod rules;
mod scores;
mod size;
mod size_set;
pub mod text;
mod track;
pub mod units;
pub use track::{Fix, Track};
mod villages;
mod warnings;

pub use angles::*;
pub use closure::*;
pub use driving::*;
pub use error::*;
pub use findings::*;
pub use fleet::*;
pub use junctions::*;
pub use layer_path::*;
pub use neighbours::*;
pub use plan::*;
pub use provenance::*;
pub use record::*;
pub use residents::*;
pub use road_map::*;
pub use road_states::*;
pub use rules::*;
pub use scores::*;
pub use size::*;
pub use size_set::*;
pub use villages::*;
pub use warnings::*;
