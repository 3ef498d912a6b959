use std::fs;
use std::io::Write;

use ::shapefile::{PointM, PolylineM, ShapeWriter};
use tempfile::TempDir;

use super::*;
use crate::input::damage::damaged_copies;
use crate::model::units::Position;

fn open(path: impl AsRef<Path>) -> Result<Layer, Diagnostic> {
    read(path.as_ref(), Hints { crs: None, encoding: None })
}

#[track_caller]
fn assert_refused(path: impl AsRef<Path>, words: &str) {
    let problem = open(path).err().map(|problem| problem.to_string()).unwrap_or_default();
    assert!(problem.contains(words), "no {words:?} in {problem:?}");
}

const BRITAIN: &str = r#"PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]"#;

/// How far a place lands from where it should, if it is read. The line is `east north lon lat system`.
fn error_m(line: &str) -> Option<f64> {
    let fields: Vec<_> = line.splitn(5, ' ').collect();
    let [east, north, lon, lat] = [0, 1, 2, 3].map(|index| fields[index].parse::<f64>().unwrap());
    let found = Crs::stated(fields[4]).ok()?.placer()([east, north])?;
    Some(found.distance(Position::from_degrees(lon, lat)).0)
}

/// The file has the national grids of the countries that get snow, as GDAL 3.6 converts them.
#[test]
fn places_land_within_two_metres_of_gdal_s() {
    for line in include_str!("crs/gdal.txt").lines() {
        assert!(error_m(line).is_some_and(|error| error < 2.0), "{:?} m for {line}", error_m(line));
    }
}

#[test]
#[ignore = "needs the file that scripts/sample_crs.py prints, named by PLOWPLAN_PLACES"]
fn every_system_is_within_five_metres_or_refused() {
    use rayon::prelude::*;
    let places = std::fs::read_to_string(std::env::var("PLOWPLAN_PLACES").unwrap()).unwrap();
    let lines: Vec<_> = places.lines().filter(|line| !line.is_empty()).collect();
    let read: Vec<_> = lines.par_iter().filter_map(|line| Some((error_m(line)?, line))).collect();
    let wrong: Vec<_> = read.iter().filter(|(error, _)| *error > 5.0).collect();
    for (error, line) in &wrong {
        println!("{error:.1} m for {line}");
    }
    println!("{} of {} places are read, and {} are over 5 m out", read.len(), lines.len(), wrong.len());
    assert!(wrong.is_empty() && 4 * read.len() > 3 * lines.len());
}

#[test]
fn latvia_s_grid_of_2020_is_its_old_one() {
    let [old, new] = ["EPSG:3059", "EPSG:10306"].map(|code| Crs::stated(code).unwrap().placer()([5e5, 3e5]).unwrap());
    assert!(old.distance(new).0 < 1.0);
}

#[test]
fn a_system_is_known_however_its_name_is_spelt() {
    let place = |text: &str| Crs::stated(text).unwrap().placer()([4e5, 3e5]).unwrap();
    for datum in ["Ordnance Survey Great Brit", "OSGB36", "OSGB 1936 (Great Britain)"] {
        assert_eq!(place(&BRITAIN.replace("D_OSGB_1936", datum)), place(BRITAIN), "{datum}");
    }
    for code in ["urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", "EPSG:27700+5701", "EPSG:7405"] {
        assert_eq!(place(code), place("EPSG:27700"), "{code}");
    }
}

#[test]
fn an_unknown_datum_or_projection_is_refused_by_name() {
    assert!(Crs::stated(&BRITAIN.replace("D_OSGB_1936", "D_Atlantis")).unwrap_err().contains("D_Atlantis"));
    assert!(Crs::stated(&BRITAIN.replace("Transverse_Mercator", "Bonne")).unwrap_err().contains("Bonne"));
    assert!(Crs::stated(&BRITAIN.replace("Scale_Factor", "Stretch")).unwrap_err().contains("Stretch"));
    assert!(Crs::stated("EPSG:4807").is_err(), "its coordinates are in grads");
    assert_eq!(Crs::stated("EPSG:26717").unwrap().placer()([5e5, 5.15e6]), None, "NAD27 needs a grid in Ontario");
    for copy in damaged_copies(BRITAIN.as_bytes(), 300) {
        let place = Crs::stated(&String::from_utf8_lossy(&copy)).ok().and_then(|crs| crs.placer()([4e5, 3e5]));
        assert!(place.is_none_or(|place| place.lat().abs() <= 90.0));
    }
}

#[test]
fn an_arc_follows_its_circle_on_the_side_of_its_middle() {
    for side in [1.0, -1.0] {
        let points = wkb::along_arc([[-10.0, 0.0], [0.0, 10.0 * side], [10.0, 0.0]]);
        assert!(points.len() > 20 && points.iter().all(|[x, y]| (x.hypot(*y) - 10.0).abs() < 1e-9 && y * side >= 0.0));
    }
    assert_eq!(wkb::along_arc([[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]]), [[1.0, 0.0], [2.0, 0.0]]);
}

/// Two measured lines in the British grid, with names in Windows-1250.
fn shapefile() -> TempDir {
    let dir = TempDir::new().unwrap();
    let mut shapes = ShapeWriter::from_path(dir.path().join("roads.shp")).unwrap();
    for north in [3e5, 3.1e5] {
        shapes
            .write_shape(&PolylineM::new(vec![PointM::new(4e5, north, 0.0), PointM::new(4.01e5, north, 1.0)]))
            .unwrap();
    }
    drop(shapes);
    let mut table = vec![0; 64];
    (table[0], table[4], table[8], table[10], table[43], table[48]) = (3, 2, 65, 5, b'C', 4);
    table[32..36].copy_from_slice(b"NAME");
    table.extend(b"\r \xd8eka*Gone");
    for (name, content) in [("ROADS.DBF", &table[..]), ("roads.prj", BRITAIN.as_bytes()), ("roads.cpg", b"1250")] {
        fs::write(dir.path().join(name), content).unwrap();
    }
    dir
}

#[test]
fn a_shapefile_reads_loose_or_zipped_and_says_what_it_lacks() {
    let dir = shapefile();
    let (main, zipped) = (dir.path().join("roads.shp"), dir.path().join("all.zip"));
    let mut archive = zip::ZipWriter::new(fs::File::create(&zipped).unwrap());
    for part in files_of(&main) {
        let name = format!("folder/{}", part.file_name().unwrap().display());
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&fs::read(part).unwrap()).unwrap();
    }
    archive.finish().unwrap();
    for layer in [open(&main).unwrap(), open(&zipped).unwrap()] {
        assert_eq!((layer.features.len(), layer.features[0].value(layer.column("name").unwrap())), (1, "Řeka"));
        assert!(layer.column("street").unwrap_err().remedy.contains("\"NAME\""));
    }
    assert_refused(dir.path().join("all.zip|rivers"), "\"roads\"");
    fs::remove_file(dir.path().join("roads.prj")).unwrap();
    assert_refused(&main, "crs = ");
    fs::remove_file(dir.path().join("ROADS.DBF")).unwrap();
    assert_refused(&main, ".dbf");
    assert_refused("city.gdb", "File Geodatabase");
}

#[test]
fn a_damaged_shapefile_is_read_or_refused() {
    let dir = shapefile();
    let (main, mut refused) = (dir.path().join("roads.shp"), 0);
    for part in files_of(&main) {
        let whole = fs::read(&part).unwrap();
        for copy in damaged_copies(&whole, 100) {
            fs::write(&part, copy).unwrap();
            refused += usize::from(open(&main).is_err());
        }
        fs::write(&part, whole).unwrap();
    }
    assert!(refused > 100);
}

#[test]
fn a_logical_column_is_true_or_false_and_not_from_or_to() {
    let dir = shapefile();
    let mut table = vec![0; 64];
    (table[0], table[4], table[8], table[10], table[43], table[48]) = (3, 2, 65, 2, b'L', 1);
    table[32..38].copy_from_slice(b"ONEWAY");
    table.extend(b"\r T F");
    fs::write(dir.path().join("ROADS.DBF"), table).unwrap();
    let layer = open(dir.path().join("roads.shp")).unwrap();
    assert_eq!(Vec::from_iter(layer.features.iter().map(|feature| feature.value(0))), ["true", "false"]);
}
