//! `speeds.csv`: rows for `input.roads`.

use std::path::Path;

use crate::model::Error;
use crate::output::export::file;
use crate::output::export::text::text_cell;
use crate::review::Paces;

pub fn write(dir: &Path, paces: &Paces) -> Result<(), Error> {
    // A script may read it too, so it has no byte order mark. Classes of road are plain ASCII.
    file::write(&dir.join("speeds.csv"), |out| {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(["highway", "treat_kmh", "deadhead_kmh", "measured_samples"])?;
        for (class, speeds) in &paces.speeds {
            let [treat, deadhead] =
                speeds.map(|speed| speed.map(|kmh| format!("{:.1}", kmh.median.max(1.0))).unwrap_or_default());
            let samples: usize = speeds.iter().flatten().map(|speed| speed.samples).sum();
            table.write_record([text_cell(class), treat, deadhead, samples.to_string()])?;
        }
        table.flush()
    })
}
