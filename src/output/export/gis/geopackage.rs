//! Every layer, with its styles, in one GeoPackage.

use std::io;
use std::path::Path;

use rusqlite::types::Assign;
use rusqlite::{Connection, OpenFlags, ToSql, params};

use super::Stack;
use super::layer::{Kind, Layer, Shape, Value};
use crate::model::Error;
use crate::model::language::Speech;
use crate::model::units::Position;
use crate::output::export::drawing::corners;
use crate::output::export::text::printable;

const WGS_84: i32 = 4326;

pub fn write(path: &Path, speech: &Speech, stack: &Stack, credit: &str) -> Result<(), Error> {
    // SQLite would take a relative path that begins with `file:` for a URI.
    let absolute = std::path::absolute(path).map_err(Error::writing(path))?;
    fill(&absolute, speech, stack, credit).map_err(io::Error::other).map_err(Error::writing(path))
}

fn fill(path: &Path, speech: &Speech, stack: &Stack, credit: &str) -> rusqlite::Result<()> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let mut package = Connection::open_with_flags(path, flags)?;
    // A half-written file is never published, so it needs no journal.
    package.execute_batch("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")?;
    let transaction = package.transaction()?;
    transaction.execute_batch(include_str!("geopackage.sql"))?;
    for (layer, style) in stack {
        add_table(&transaction, layer, credit)?;
        for (index, view) in style.views.iter().enumerate() {
            transaction.execute(
                "INSERT INTO layer_styles (f_table_name, styleName, styleQML, useAsDefault) VALUES (?, ?, ?, ?)",
                params![layer.name, speech.word(view.title), printable(view.qml(speech, layer)), index == 0],
            )?;
        }
    }
    transaction.commit()?;
    package.close().map_err(|(_, error)| error)
}

fn add_table(package: &Connection, layer: &Layer, credit: &str) -> rusqlite::Result<()> {
    let (table, geometry) = (layer.name, layer.shape.name().to_uppercase());
    let columns: String =
        layer.fields.iter().map(|field| format!(r#", "{}" {}"#, field.name, sql_type(field.kind))).collect();
    package.execute_batch(&format!(
        r#"CREATE TABLE "{table}" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {geometry}{columns})"#
    ))?;

    let mut insert =
        package.prepare(&format!(r#"INSERT INTO "{table}" VALUES (NULL, ?{})"#, ", ?".repeat(layer.fields.len())))?;
    package.execute_batch(&format!(
        r#"CREATE VIRTUAL TABLE "rtree_{table}_geom" USING rtree(id, minx, maxx, miny, maxy)"#
    ))?;
    let mut index = package.prepare(&format!(r#"INSERT INTO "rtree_{table}_geom" VALUES (?, ?, ?, ?, ?)"#))?;
    let (mut blob, mut extent) = (Vec::new(), None);
    for feature in layer.features() {
        let bounds = corners(feature.positions.iter().copied()).unwrap_or_default();
        extent = corners(extent.into_iter().flatten().chain(bounds));
        encode(layer.shape, &feature.positions, bounds, &mut blob);
        insert.raw_bind_parameter(1, &blob)?;
        for (index, value) in feature.values.iter().enumerate() {
            insert.raw_bind_parameter(index + 2, value)?;
        }
        insert.raw_execute()?;
        let [min, max] = bounds;
        index.execute(params![package.last_insert_rowid(), min.lon(), max.lon(), min.lat(), max.lat()])?;
    }
    // Last, because the triggers call functions that only a GIS has.
    package.execute_batch(&include_str!("geopackage_index.sql").replace("{table}", table))?;

    let [min, max] = [0, 1].map(|corner| extent.map(|extent| extent[corner]));
    package.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, min_x, min_y, max_x, max_y, srs_id)
         VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6, ?7)",
        params![
            table,
            credit,
            min.map(Position::lon),
            min.map(Position::lat),
            max.map(Position::lon),
            max.map(Position::lat),
            WGS_84
        ],
    )?;
    package.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)",
        params![table, geometry, WGS_84],
    )?;
    Ok(())
}

fn sql_type(kind: Kind) -> &'static str {
    match kind {
        Kind::Text => "TEXT",
        Kind::Integer => "INTEGER",
        Kind::Real => "REAL",
        Kind::Boolean => "BOOLEAN",
    }
}

/// The GeoPackage header with an envelope, and then well-known binary.
fn encode(shape: Shape, positions: &[Position], [min, max]: [Position; 2], blob: &mut Vec<u8>) {
    const VERSION: u8 = 0;
    const LITTLE_ENDIAN: u8 = 1;
    const XY_ENVELOPE: u8 = 1 << 1;
    blob.clear();
    blob.extend([b'G', b'P', VERSION, LITTLE_ENDIAN | XY_ENVELOPE]);
    blob.extend(WGS_84.to_le_bytes());
    blob.extend([min.lon(), max.lon(), min.lat(), max.lat()].map(f64::to_le_bytes).as_flattened());
    blob.push(LITTLE_ENDIAN);
    match shape {
        Shape::Point => blob.extend(1u32.to_le_bytes()),
        Shape::LineString => blob.extend([2, positions.len() as u32].map(u32::to_le_bytes).as_flattened()),
    }
    for position in positions {
        blob.extend([position.lon(), position.lat()].map(f64::to_le_bytes).as_flattened());
    }
}

impl ToSql for Value<'_> {
    fn to_sql(&self, slot: Assign) -> rusqlite::Result<()> {
        match self {
            Self::Text(text) => text.to_sql(slot),
            Self::Integer(number) => number.to_sql(slot),
            Self::Real(number) => number.to_sql(slot),
            Self::Boolean(flag) => flag.to_sql(slot),
        }
    }
}
