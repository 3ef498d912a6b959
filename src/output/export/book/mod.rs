//! The plan that an authority hands in, to print and as a workbook.

mod pages;
mod sections;
mod tables;
mod workbook;

use std::path::Path;

use super::figures::Figures;
use super::sketch::Backdrop;
use super::{Outcome, Summary, file};
use crate::model::Error;

pub fn write(
    dir: &Path,
    outcome: &Outcome,
    figures: &Figures,
    summary: &Summary,
    backdrop: &Backdrop,
) -> Result<(), Error> {
    let tables = tables::all(outcome, figures, summary);
    let (printed, workbook) = rayon::join(
        || file::write_markup(&dir.join("book.html"), pages::book(outcome, figures, &tables, backdrop)),
        || {
            file::write(&dir.join("book.xlsx"), |out| {
                workbook::write(out, outcome, &tables).map_err(std::io::Error::other)
            })
        },
    );
    printed.and(workbook)
}
