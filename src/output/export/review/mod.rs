//! The files of a review.

mod map;
mod report;
mod speeds;
mod summary;

use std::path::Path;

pub use self::summary::ReviewSummary;
use super::{Reviewed, file, gis};
use crate::model::Error;

pub fn write_review(dir: &Path, reviewed: Reviewed) -> Result<ReviewSummary, Error> {
    let summary = ReviewSummary::new(reviewed);
    let (layers, rest) = rayon::join(
        || gis::write_review(dir, reviewed),
        || {
            speeds::write(dir, &reviewed.review.paces)?;
            file::write_markup(&dir.join("report.html"), report::page(reviewed, &summary))?;
            file::write(&dir.join("summary.json"), |out| Ok(serde_json::to_writer_pretty(out, &summary)?))
        },
    );
    layers.and(rest).map(|()| summary)
}
