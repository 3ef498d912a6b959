//! A Shapefile and its companions, loose or in a zip archive.

use std::fs;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use ::shapefile::record::traits::{HasM, HasXY};
use ::shapefile::{PolygonRing, ShapeReader};
use geo::{Contains, LineString, Polygon};
use zip::ZipArchive;

use super::{Crs, EXPORT, Feature, Hints, MAX_FILE_MB, Saved, Shape, choose, damaged, dbf};
use crate::input::encoding;
use crate::model::Diagnostic;

const COMPANIONS: [&str; 4] = ["shx", "dbf", "prj", "cpg"];

/// Whatever the case of their names.
pub fn companions(path: &Path) -> Vec<PathBuf> {
    COMPANIONS.iter().filter_map(|extension| companion(path, extension)).collect()
}

fn companion(path: &Path, extension: &str) -> Option<PathBuf> {
    let name = path.with_extension(extension).file_name()?.to_owned();
    let entries = fs::read_dir(Path::new(".").join(path).parent()?).ok()?.flatten();
    let alike = entries.map(|entry| entry.file_name()).filter(|other| other.eq_ignore_ascii_case(&name));
    alike.max_by_key(|other| (*other == name, other.clone())).map(|name| path.with_file_name(name))
}

pub fn read(path: &Path, hints: Hints) -> Result<Saved, Diagnostic> {
    let shapes = encoding::read_file(path, MAX_FILE_MB)?;
    let part =
        |extension: &str| companion(path, extension).map(|file| encoding::read_file(&file, MAX_FILE_MB)).transpose();
    assemble(path, &shapes, part, hints)
}

pub fn read_zipped(path: &Path, wanted: Option<&str>, hints: Hints) -> Result<Saved, Diagnostic> {
    let bytes = encoding::read_file(path, MAX_FILE_MB)?;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(path, error))?;
    let members = archive.file_names().map(|name| name.map(|name| name.replace('\\', "/")));
    let members: Vec<_> = members.collect::<Result<_, _>>().map_err(|error| damaged(path, error))?;
    let lower: Vec<_> = members.iter().map(|name| name.to_ascii_lowercase()).collect();
    // A Mac adds a file of its own for each.
    let layers: Vec<_> = (0..members.len())
        .filter(|&index| lower[index].ends_with(".shp") && !lower[index].starts_with("__macosx/"))
        .collect();
    if layers.is_empty() {
        return Err(if lower.iter().any(|name| name.ends_with(".gdbtable")) {
            Diagnostic::new(path, "the archive holds a File Geodatabase, which is not read", EXPORT)
        } else {
            Diagnostic::new(path, "the archive holds no Shapefile", "Unpack it, and name the file within.")
        });
    }
    let stem =
        |&index: &usize| Path::new(&members[index]).file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let wanted = wanted.map(|name| name.trim_end_matches(".shp"));
    let main = &lower[layers[choose(path, &layers.iter().map(stem).collect::<Vec<_>>(), wanted)?]];
    let mut part = |extension: &str| {
        let name = format!("{}{extension}", &main[..main.len() - 3]);
        let Some(index) = lower.iter().position(|member| *member == name) else { return Ok(None) };
        let (file, mut bytes) = (archive.by_index(index).map_err(|error| damaged(path, error))?, Vec::new());
        if file.size() > MAX_FILE_MB << 20 {
            let message = format!("its .{extension} file is larger than the limit of {MAX_FILE_MB} MB");
            return Err(Diagnostic::new(path, message, "Cut out your region in QGIS."));
        }
        let size = file.size();
        file.take(size + 1).read_to_end(&mut bytes).map_err(|error| damaged(path, error))?;
        Ok(Some(bytes))
    };
    let shapes = part("shp")?.unwrap_or_default();
    assemble(path, &shapes, part, hints)
}

fn assemble(
    path: &Path,
    shapes: &[u8],
    mut part: impl FnMut(&str) -> Result<Option<Vec<u8>>, Diagnostic>,
    hints: Hints,
) -> Result<Saved, Diagnostic> {
    let Some(table) = part("dbf")? else {
        let remedy = "Keep all of a Shapefile's parts together: .shp, .shx, .dbf and .prj.";
        return Err(Diagnostic::new(path, "its .dbf file, which holds the columns, is missing", remedy));
    };
    let crs = match part("prj")? {
        Some(bytes) => Crs::from_wkt(&String::from_utf8_lossy(&bytes)),
        None => Err("its .prj file, which names the coordinate system, is missing".to_owned()),
    };
    let table =
        dbf::read(&table, part("cpg")?.as_deref(), hints).ok_or_else(|| damaged(path, "its .dbf file is cut short"))?;
    // An edited file may hold stale shapes, which only the index tells from the others.
    let reader = match part("shx")? {
        Some(index) => ShapeReader::with_shx(Cursor::new(shapes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(shapes)),
    };
    let shapes = reader.and_then(ShapeReader::read).map_err(|error| damaged(path, error))?;
    if shapes.len() != table.rows.len() {
        return Err(damaged(path, format!("it has {} shapes and {} rows", shapes.len(), table.rows.len())));
    }
    let rows = (1..).zip(table.rows).zip(&shapes);
    let features =
        rows.filter_map(|((number, values), shape)| Some(Feature { number, values: values?, shape: flat(shape) }));
    Ok(Saved { columns: table.columns, features: features.collect(), crs, guessed: table.guessed })
}

fn flat(shape: &::shapefile::Shape) -> Shape<[f64; 2]> {
    use ::shapefile::Shape as Esri;
    let points = |points| Shape { points, ..Shape::default() };
    match shape {
        Esri::Point(point) => points(vec![[point.x, point.y]]),
        Esri::PointM(point) => points(vec![[point.x, point.y]]),
        Esri::PointZ(point) => points(vec![[point.x, point.y]]),
        Esri::Multipoint(all) => points(run(all.points())),
        Esri::MultipointM(all) => points(run(all.points())),
        Esri::MultipointZ(all) => points(run(all.points())),
        Esri::Polyline(line) => lines(line.parts()),
        Esri::PolylineM(line) => measured_lines(line.parts()),
        Esri::PolylineZ(line) => measured_lines(line.parts()),
        Esri::Polygon(polygon) => polygons(polygon.rings()),
        Esri::PolygonM(polygon) => polygons(polygon.rings()),
        Esri::PolygonZ(polygon) => polygons(polygon.rings()),
        Esri::NullShape | Esri::Multipatch(_) => Shape::default(),
    }
}

fn run(points: &[impl HasXY]) -> Vec<[f64; 2]> {
    points.iter().map(|point| [point.x(), point.y()]).collect()
}

fn lines(parts: &[Vec<impl HasXY>]) -> Shape<[f64; 2]> {
    Shape { lines: parts.iter().map(|part| run(part)).collect(), ..Shape::default() }
}

fn measured_lines<P: HasXY + HasM>(parts: &[Vec<P>]) -> Shape<[f64; 2]> {
    let measures = |part: &Vec<P>| {
        let known = part.iter().filter(|point| point.m() > ::shapefile::NO_DATA);
        Vec::from_iter(known.map(|point| ([point.x(), point.y()], point.m())))
    };
    Shape { measured: parts.iter().map(measures).filter(|part| !part.is_empty()).collect(), ..lines(parts) }
}

/// Holes may come in any order. One that lies in no outer ring is an outer ring that winds the wrong way.
fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Shape<[f64; 2]> {
    let (outers, holes): (Vec<_>, Vec<_>) = rings.iter().partition(|ring| matches!(ring, PolygonRing::Outer(_)));
    let mut polygons: Vec<_> = outers.iter().map(|ring| vec![run(ring.points())]).collect();
    let areas: Vec<_> =
        polygons.iter().map(|rings| Polygon::new(LineString::from(rings[0].clone()), Vec::new())).collect();
    for hole in holes.iter().map(|ring| run(ring.points())) {
        let is_around = |area: &Polygon| hole.iter().take(2).any(|&corner| area.contains(&geo::Point::from(corner)));
        match areas.iter().position(is_around) {
            Some(index) => polygons[index].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    Shape { polygons, ..Shape::default() }
}
