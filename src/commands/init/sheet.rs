//! CSV that a spreadsheet opens without changing it.

#[derive(Clone, Copy)]
pub enum Dialect {
    Commas,
    /// With decimal commas, as Excel expects in most of Europe.
    Semicolons,
}

impl Dialect {
    pub fn number(self, value: f64, decimals: usize) -> String {
        let text = format!("{value:.decimals$}");
        if matches!(self, Self::Semicolons) { text.replace('.', ",") } else { text }
    }

    /// Starts with a byte-order mark, without which Excel does not read UTF-8.
    pub fn table<const N: usize>(self, header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Vec<u8> {
        let delimiter = if matches!(self, Self::Semicolons) { b';' } else { b',' };
        let mut builder = csv::WriterBuilder::new();
        let mut writer =
            builder.delimiter(delimiter).terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
        for row in [header.map(String::from)].into_iter().chain(rows) {
            writer.write_record(row).expect("rows of one width can be written to memory");
        }
        writer.into_inner().expect("memory needs no flushing")
    }
}
