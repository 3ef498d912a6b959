//! One table of a GeoPackage.

use std::fs;
use std::path::{Path, PathBuf};

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension};

use super::{Crs, Feature, MAX_FILE_MB, Saved, Shape, check_size, choose, damaged, wkb};
use crate::model::Diagnostic;

/// Where a GIS that has the file open keeps the edits that have been saved.
pub fn journal(path: &Path) -> Option<PathBuf> {
    Some(with_journal_suffix(path)).filter(|journal| journal.metadata().is_ok_and(|about| about.len() > 0))
}

fn with_journal_suffix(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push("-wal");
    name.into()
}

pub fn read(path: &Path, wanted: Option<&str>) -> Result<Saved, Diagnostic> {
    let unreadable = |error| Diagnostic::unreadable(path, &error);
    if path.metadata().map_err(unreadable)?.len() > MAX_FILE_MB << 20 {
        let message = format!("the file is larger than the limit of {MAX_FILE_MB} MB");
        return Err(Diagnostic::new(path, message, "Export just this layer to a file of its own."));
    }
    // Even to read a package, SQLite may write to it and beside it.
    let scratch = tempfile::tempdir().map_err(unreadable)?;
    let copy = scratch.path().join("copy.gpkg");
    for (from, to) in [(path.to_owned(), copy.clone())]
        .into_iter()
        .chain(journal(path).map(|from| (from, with_journal_suffix(&copy))))
    {
        std::io::copy(&mut fs::File::open(from).map_err(unreadable)?, &mut fs::File::create(to).map_err(unreadable)?)
            .map_err(unreadable)?;
    }
    let package = Connection::open(copy).map_err(|error| damaged(path, error))?;
    let names = tables(&package).map_err(|error| {
        Diagnostic::new(path, format!("this is not a GeoPackage, or a damaged one: {error}"), super::EXPORT)
    })?;
    let table = &names[choose(path, &names, wanted)?];
    read_table(path, &package, table).map_err(|error| damaged(path, error))?
}

fn tables(package: &Connection) -> rusqlite::Result<Vec<String>> {
    let query = "SELECT table_name FROM gpkg_contents WHERE data_type IN ('features', 'attributes')
                 AND table_name != 'layer_styles' ORDER BY 1";
    package.prepare(query)?.query_map([], |row| row.get(0))?.collect()
}

/// The geometry column and its system. `None` for a plain table.
fn geometry_of(package: &Connection, table: &str) -> rusqlite::Result<Option<(String, Result<Crs, String>)>> {
    let query = "SELECT column_name, organization, organization_coordsys_id, definition
                 FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = ? COLLATE NOCASE";
    let read = |row: &rusqlite::Row| {
        let [organization, code, definition] =
            [1usize, 2, 3].map(|index| row.get_ref(index).map(text).unwrap_or_default());
        let crs = match Crs::from_code(&code).filter(|_| organization.eq_ignore_ascii_case("epsg")) {
            Some(crs) => crs,
            None if definition.contains('[') && code.parse::<i64>().is_ok_and(|code| code > 0) => {
                Crs::from_wkt(&definition)
            }
            None => Err("the layer names no coordinate system".to_owned()),
        };
        Ok((row.get(0)?, crs))
    };
    package.query_row(query, [table], read).optional()
}

fn read_table(path: &Path, package: &Connection, table: &str) -> rusqlite::Result<Result<Saved, Diagnostic>> {
    let (geometry, crs) = geometry_of(package, table)?.unwrap_or((String::new(), Ok(Crs::wgs_84())));
    let key: Option<String> = package
        .query_row("SELECT name FROM pragma_table_info(?) WHERE pk = 1", [table], |row| row.get(0))
        .optional()?;
    let mut statement = package.prepare(&format!(r#"SELECT * FROM "{}""#, table.replace('"', "\"\"")))?;
    let mut columns: Vec<_> = statement.column_names().map(String::from).collect();
    let width = columns.len();
    let [geometry, key] = [Some(geometry), key].map(|name| {
        columns.iter().position(|column| name.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(column)))
    });
    if let Some(geometry) = geometry {
        columns.remove(geometry);
    }
    let (mut rows, mut features, mut points) = (statement.query([])?, Vec::new(), 0);
    while let Some(row) = rows.next()? {
        let own_number = key.and_then(|key| row.get::<_, i64>(key).ok()).and_then(|fid| u64::try_from(fid).ok());
        let number = own_number.unwrap_or(features.len() as u64 + 1);
        let shape = match geometry.map(|geometry| row.get_ref(geometry)).transpose()? {
            Some(ValueRef::Blob(blob)) => match wkb::read(blob) {
                Ok(shape) => shape,
                Err(error) => return Ok(Err(damaged(path, error).at_line(number))),
            },
            _ => Shape::default(),
        };
        points += shape.point_count();
        let values = (0..width).filter(|&index| Some(index) != geometry).map(|index| row.get_ref(index).map(text));
        features.push(Feature { number, values: values.collect::<Result<_, _>>()?, shape });
        if let Err(problem) = check_size(path, features.len(), points) {
            return Ok(Err(problem));
        }
    }
    Ok(Ok(Saved { columns, features, crs, guessed: None }))
}

fn text(value: ValueRef) -> String {
    match value {
        ValueRef::Integer(number) => number.to_string(),
        ValueRef::Real(number) => number.to_string(),
        ValueRef::Text(bytes) => String::from_utf8_lossy(bytes).into_owned(),
        ValueRef::Null | ValueRef::Blob(_) => String::new(),
    }
}
