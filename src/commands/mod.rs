//! Each command as a short story, told in stages.

pub mod carp;
mod finish;
mod guards;
pub mod import;
pub mod init;
mod journal;
mod live;
mod narrowing;
mod network;
mod newer_map;
mod options;
mod plan;
mod ranking;
pub mod review;
pub mod set;
mod stages;
mod start;
mod survey;
mod verify;
mod way_back;
mod what_if;

pub use self::finish::Planned;
pub use self::journal::Observer;
pub use self::live::{default_folder, level_folder};
pub use self::network::{NetworkSizes, publish_network};
pub use self::options::Options;
pub use self::plan::{level_options, plan, plan_observed};
pub use self::ranking::rank_depots;
pub use self::stages::thread_pool;
pub use self::survey::{Omission, Survey, survey};
pub use self::verify::verify;
pub use self::what_if::{Question, fleet_sizes, what_if};
