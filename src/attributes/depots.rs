//! Reads the depots table.

use super::vocabulary::{self, Vocabulary};
use super::{Depot, Report};
use crate::config::Column::{Lat, Lon, Materials, Name, Vehicles};
use crate::config::Config;
use crate::error::Diagnostic;
use crate::ids::{DepotId, IdVec, MethodId};
use crate::layer::Geometry;
use crate::tables::{Layout, Patience, Row, TableReader};
use crate::text::{decimal, fold, name_key, quoted};

const MAX_DEPOTS: usize = 10_000;
/// A method's name may itself have this many words.
const MAX_NAME_WORDS: usize = 8;

const LAYOUT: Layout = Layout {
    columns: &[Name, Lon, Lat, Materials, Vehicles],
    needs: &[&[Name], &[Lon], &[Lat], &[Materials]],
    example: "name,lon,lat,materials",
    as_layer: Some((
        Geometry::Point,
        &Layout { columns: &[Name, Materials, Vehicles], needs: &[&[Name]], example: "name,materials", as_layer: None },
    )),
};

/// A depot with a faulty cell is kept, so that the rows that name it are not reported too.
pub fn read(reader: &TableReader, report: &mut Report) -> IdVec<DepotId, Depot> {
    let (config, problems_before) = (reader.config, report.problems.len());
    let path = &config.input.depots;
    let Some(rows) = reader.read(path, &LAYOUT, report) else { return IdVec::default() };
    if rows.len() > MAX_DEPOTS {
        let message = format!("the table is over the limit of {MAX_DEPOTS} depots");
        report.refuse(Diagnostic::new(path, message, "Check that this is the right file."));
        return IdVec::default();
    }
    let methods = vocabulary::methods(config);
    let patience = Patience::new(report);
    let mut depots = Vec::new();
    for row in &rows {
        if patience.has_run_out(row.file, row.line, report) {
            return IdVec::default();
        }
        depots.extend(depot(row, config, &methods, report));
    }
    if depots.is_empty() && report.problems.len() == problems_before {
        report.refuse(Diagnostic::new(path, "the table lists no depot", "Add a row for each depot."));
    }
    depots.sort_by_cached_key(|depot| name_key(&depot.name));
    for twins in depots.windows(2).filter(|pair| name_key(&pair[0].name) == name_key(&pair[1].name)) {
        let message = format!("the depot {} is also on line {}", quoted(&twins[1].name), twins[0].line);
        report.refuse(Diagnostic::new(path, message, "Give each depot a name of its own.").at_line(twins[1].line));
    }
    depots.sort_by(|a, b| a.name.cmp(&b.name));
    depots.into()
}

fn depot(row: &Row, config: &Config, methods: &Vocabulary<MethodId>, report: &mut Report) -> Option<Depot> {
    let stocked = materials(row, methods, report);
    let works_here =
        |id: &MethodId| row.lacks_materials || stocked.contains(id) || config.methods[*id].capacity.is_none();
    Some(Depot {
        position: report.accept(row.position(Lon, Lat)).unwrap_or_default(),
        max_vehicles: report.accept(max_vehicles(row)).flatten(),
        name: report.accept(row.require(Name))?.to_owned(),
        methods: config.methods.ids().filter(works_here).collect(),
        line: row.line,
    })
}

fn materials(row: &Row, methods: &Vocabulary<MethodId>, report: &mut Report) -> Vec<MethodId> {
    let cell = row.get(Materials).unwrap_or_default();
    // Only the whole cell has the punctuation that tells some names apart.
    if let Some(method) = methods.meaning(cell) {
        return vec![method];
    }
    let words: Vec<_> = cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let (mut rest, mut stocked) = (words.as_slice(), Vec::new());
    while let [word, after @ ..] = rest {
        let mut lengths = (1..=rest.len().min(MAX_NAME_WORDS)).rev();
        if let Some((length, method)) = lengths.find_map(|n| Some((n, methods.meaning(&rest[..n].join(" "))?))) {
            stocked.push(method);
            rest = &rest[length..];
            continue;
        }
        if !["and", "none"].contains(&fold(word).as_str()) {
            report.refuse(row.problem(format!("the material {} is not known", quoted(word)), methods.suggest(word)));
        }
        rest = after;
    }
    stocked
}

fn max_vehicles(row: &Row) -> Result<Option<u32>, Diagnostic> {
    let Some(cell) = row.get(Vehicles) else { return Ok(None) };
    // "1,000" could be one or a thousand.
    let is_grouped = cell.rsplit_once(['.', ',']).is_some_and(|(_, decimals)| decimals.len() == 3);
    match decimal(cell) {
        Some(count) if !is_grouped && count.fract() == 0.0 && (0.0..=1e6).contains(&count) => Ok(Some(count as u32)),
        _ => Err(row.bad_cell(Vehicles, "is not a count", "Write a whole number, or leave it empty for no limit.")),
    }
}
