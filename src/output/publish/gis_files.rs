//! The published files that QGIS writes to in ordinary use: the project, the styles and the GeoPackage.

use std::fs;
use std::path::Path;

use quick_xml::Reader;
use quick_xml::events::Event;
use rusqlite::Connection;

/// The files in which SQLite keeps a GeoPackage's latest edits. It applies them to any file that has the package's
/// name, so they must go wherever the package goes.
pub fn sidecars(name: &str) -> Vec<String> {
    if !name.ends_with(".gpkg") {
        return Vec::new();
    }
    ["wal", "shm", "journal"].map(|suffix| format!("{name}-{suffix}")).into()
}

pub fn is_project(name: &str) -> bool {
    name.ends_with(".qgs")
}

/// Whether this is a file of those kinds that QGIS could still open.
pub fn still_opens(path: &Path) -> bool {
    match path.extension().and_then(|extension| extension.to_str()) {
        Some("qgs" | "qml" | "qlr") => fs::read(path).is_ok_and(|bytes| is_whole_xml(&bytes)),
        Some("gpkg") => is_sound_package(path).unwrap_or(false),
        _ => false,
    }
}

fn is_whole_xml(bytes: &[u8]) -> bool {
    let mut reader = Reader::from_reader(bytes);
    loop {
        match reader.read_event() {
            Ok(Event::Start(root)) => return reader.read_to_end(root.name()).is_ok(),
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

fn is_sound_package(path: &Path) -> Option<bool> {
    // Even to read a package, SQLite may write to it and beside it.
    let scratch = tempfile::tempdir().ok()?;
    let copy = scratch.path().join("copy.gpkg");
    fs::copy(path, &copy).ok()?;
    let package = Connection::open(copy).ok()?;
    let query = "SELECT quick_check = 'ok' FROM pragma_quick_check WHERE EXISTS (SELECT * FROM gpkg_contents)";
    package.query_row(query, [], |row| row.get(0)).ok()
}

/// A project as it must read some folders further down, to find the files that it found before.
pub fn project_moved_down(project: &str, folders: usize) -> String {
    // QGIS starts each relative path with `./` or `../`: as an element's text, as an attribute, or within a source.
    const BEFORE_A_PATH: [&str; 8] = [">", "\"", "'", "&quot;", "&apos;", "file:", "/vsizip/", "/vsigzip/"];
    let up = "../".repeat(folders);
    let mut project = project.to_owned();
    for before in BEFORE_A_PATH {
        project = project.replace(&format!("{before}../"), &format!("{before}{up}../"));
        project = project.replace(&format!("{before}./"), &format!("{before}{up}"));
    }
    project
}
