//! Writing one file, with errors that name it.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use maud::Markup;

use super::text::printable;
use crate::model::Error;

pub type Sink = BufWriter<File>;

pub fn write(path: &Path, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<(), Error> {
    let written = File::create(path).and_then(|file| {
        let mut sink = BufWriter::with_capacity(1 << 16, file);
        fill(&mut sink)?;
        sink.flush()
    });
    written.map_err(Error::writing(path))
}

/// Writes a table for Excel.
pub fn write_csv(path: &Path, fill: impl FnOnce(&mut csv::Writer<&mut Sink>) -> io::Result<()>) -> Result<(), Error> {
    // Without it Excel reads the file in the system's legacy code page.
    const BYTE_ORDER_MARK: &str = "\u{feff}";
    write(path, |out| {
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
        fill(&mut table)?;
        table.flush()
    })
}

/// Writes HTML or XML.
pub fn write_markup(path: &Path, markup: Markup) -> Result<(), Error> {
    std::fs::write(path, printable(markup)).map_err(Error::writing(path))
}
