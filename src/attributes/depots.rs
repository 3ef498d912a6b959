//! Reads the depots table.

use std::path::Path;

use super::numbers;
use super::vocabulary::{self, Vocabulary};
use crate::input::config::Column::{Lat, Lon, Materials, Name, Vehicles};
use crate::input::config::Config;
use crate::input::layer::Geometry;
use crate::input::tables::{Layout, Patience, Row, TableReader};
use crate::model::ids::{DepotId, IdVec, MethodId};
use crate::model::text::{name_key, quoted};
use crate::model::{Depot, Diagnostic, Report};

const MAX_DEPOTS: usize = 10_000;

const LAYOUT: Layout = Layout {
    columns: &[Name, Lon, Lat, Materials, Vehicles],
    needs: &[&[Name], &[Lon], &[Lat], &[Materials]],
    example: "name,lon,lat,materials",
    as_layer: Some((
        &[Geometry::Point],
        &Layout { columns: &[Name, Materials, Vehicles], needs: &[&[Name]], example: "name,materials", as_layer: None },
    )),
};

const SITES: Layout = Layout { needs: &[&[Name], &[Lon], &[Lat]], example: "name,lon,lat", ..LAYOUT };

/// With the sites of a what-if. A depot with a faulty cell is kept, so that the rows that name it are not reported too.
pub fn read(reader: &TableReader, report: &mut Report) -> IdVec<DepotId, Depot> {
    let input = &reader.config.input;
    let mut depots = read_table(reader, &input.depots, false, report);
    depots.extend(input.sites.iter().flat_map(|path| read_table(reader, path, true, report)));
    depots.sort_by_cached_key(|depot| name_key(&depot.name));
    for twins in depots.windows(2).filter(|pair| name_key(&pair[0].name) == name_key(&pair[1].name)) {
        let table = if twins[0].is_site == twins[1].is_site { "" } else { " of the depots" };
        let message = format!("the depot {} is also on line {}{table}", quoted(&twins[1].name), twins[0].line);
        report.refuse(reader.config.diagnose_depot(&twins[1], message, "Give each depot a name of its own."));
    }
    depots.sort_by(|a, b| a.name.cmp(&b.name));
    depots.into()
}

fn read_table<'a>(reader: &TableReader<'a>, path: &'a Path, is_site: bool, report: &mut Report) -> Vec<Depot> {
    let (config, problems_before) = (reader.config, report.problems.len());
    let Some(rows) = reader.read(path, if is_site { &SITES } else { &LAYOUT }, report) else { return Vec::new() };
    if !is_site && rows.first().is_some_and(|row| row.lacks_materials) {
        let message = "the layer has no column for materials, so each depot stocks them all";
        report.warn(Diagnostic::new(path, message, "If not, add one, or name yours under [columns]."));
    }
    if rows.len() > MAX_DEPOTS {
        let message = format!("the table is over the limit of {MAX_DEPOTS} depots");
        report.refuse(Diagnostic::new(path, message, "Check that this is the right file."));
        return Vec::new();
    }
    let methods = vocabulary::methods(config);
    let patience = Patience::new(report);
    let mut depots = Vec::new();
    for row in &rows {
        if patience.has_run_out(row.file, row.line, report) {
            return Vec::new();
        }
        depots.extend(depot(row, config, &methods, report).map(|depot| Depot { is_site, ..depot }));
    }
    if depots.is_empty() && report.problems.len() == problems_before {
        report.refuse(Diagnostic::new(path, "the table lists no depot", "Add a row for each depot."));
    }
    depots
}

fn depot(row: &Row, config: &Config, methods: &Vocabulary<MethodId>, report: &mut Report) -> Option<Depot> {
    let stocked = methods.read_list(row, Materials, "material", report);
    let works_here = |id: &MethodId| row.lacks_materials || stocked.contains(id) || !config.methods[*id].spreads();
    let room = numbers::count(row, Vehicles, "Write a whole number, or leave it empty for no limit.");
    Some(Depot {
        position: report.accept(row.position(Lon, Lat)).unwrap_or_default(),
        max_vehicles: report.accept(room).flatten(),
        name: report.accept(row.require(Name))?.to_owned(),
        methods: config.methods.ids().filter(works_here).collect(),
        is_site: false,
        line: row.line,
    })
}
