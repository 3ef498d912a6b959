//! The routes that an authority drives today: read from its layers, and laid on the network.

mod actions;
mod convoys;
mod lay;
mod matched;
mod ordered;
mod publish;
mod read;
mod recorded;
mod review;

use std::path::PathBuf;

use self::lay::lay;
pub use self::publish::import;
use self::read::read;
use self::review::review;

/// The files, and the columns that say what.
pub struct Request {
    pub files: Vec<PathBuf>,
    pub by: Option<String>,
    pub order: Option<String>,
    pub action: Option<String>,
}
