//! Stage 2: the drivable roads, each with the duty that the planner's tables give it.

mod road_map;

pub use road_map::*;
