//! Why an extract cannot be used, and what to do about it.

use std::io;
use std::path::Path;

use crate::model::Diagnostic;

#[derive(Debug)]
pub enum Fault {
    Unreadable(io::Error),
    Empty,
    Truncated,
    Damaged(String),
    WebPage,
    NotOsm,
    Layer,
    OtherFormat(&'static str),
    /// The whole file is in an archive of this kind.
    Packed(&'static str),
    /// The blocks of a PBF file are compressed this way.
    Compression(&'static str),
    History,
    TwoVersions(i64),
    NoRoads,
    TooLarge(String),
    OnLine(u64, Box<Fault>),
}

impl Fault {
    pub fn damaged(detail: impl ToString) -> Self {
        Self::Damaged(detail.to_string())
    }

    pub fn in_file(self, path: &Path) -> Diagnostic {
        const DOWNLOAD: &str = "Download the extract again.";
        const CHECK_ADDRESS: &str = "Check the download address, and use a .osm.pbf, .osm, .osm.gz or .osm.bz2 file.";
        const CONVERT: &str = "Convert it with `osmium cat FILE -o roads.osm.pbf`.";
        const LATEST: &str = "Use an extract of today's map, or make one with `osmium time-filter`.";
        let (message, remedy) = match self {
            Self::OnLine(line, fault) => return fault.in_file(path).at_line(line),
            Self::Unreadable(error) => return Diagnostic::unreadable(path, &error),
            Self::Empty => ("the extract is empty".into(), DOWNLOAD),
            Self::Truncated => ("the extract is truncated: it stops in the middle of its data".into(), DOWNLOAD),
            Self::Damaged(detail) => (format!("the extract is corrupt: {detail}"), DOWNLOAD),
            Self::WebPage => ("this is an HTML page, probably a server's error message".into(), CHECK_ADDRESS),
            Self::Layer => ("this is a GIS layer, and no OpenStreetMap extract".into(), "Name it as input.centreline."),
            Self::NotOsm => ("this is not an OpenStreetMap extract".into(), CHECK_ADDRESS),
            Self::OtherFormat(name) => (format!("this is {name}, which cannot be read as an extract"), CHECK_ADDRESS),
            Self::Packed(kind) => (format!("{kind} compression cannot be read"), "Unpack the file first."),
            Self::Compression(kind) => (format!("its blocks use {kind} compression, which cannot be read"), CONVERT),
            Self::History => ("this is a history or change file, which holds deleted roads too".into(), LATEST),
            Self::TwoVersions(way) => (format!("way {way} is here in two versions, as in a history file"), LATEST),
            Self::NoRoads => (
                "the extract holds no roads: no way with a highway tag has its nodes in it".into(),
                "Check that the download finished and that it covers your area.",
            ),
            Self::TooLarge(what) => (what, "Cut out your region with `osmium extract`."),
        };
        Diagnostic::new(path, message, remedy)
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Truncated,
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => Self::damaged(error),
            _ => Self::Unreadable(error),
        }
    }
}

impl From<protobuf::Error> for Fault {
    fn from(error: protobuf::Error) -> Self {
        Self::Damaged(format!("a block cannot be decoded ({error})"))
    }
}
