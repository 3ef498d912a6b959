//! The QGIS project and the styles of its layers.

mod label;
pub mod network_styles;
pub mod plan_styles;
mod project;
pub mod review_styles;
mod style;
mod symbol;

pub use project::Stack;
pub use project::write_project;
pub use style::write_style;
