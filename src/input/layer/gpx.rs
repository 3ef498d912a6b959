//! The tracks and routes of a GPX file.

use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Crs, Feature, Hints, MAX_TEXT_FILE_MB, Saved, Shape, damaged};
use crate::input::encoding;
use crate::model::Diagnostic;

#[derive(Default)]
pub struct GpxTrack {
    pub name: String,
    is_route: bool,
    pub segments: Vec<Vec<GpxPoint>>,
}

pub struct GpxPoint {
    pub lon_lat: [f64; 2],
    /// Empty if it has none.
    pub time: String,
}

/// Each as a feature with a name.
pub(super) fn read(path: &Path, hints: Hints) -> Result<Saved, Diagnostic> {
    let feature = |(number, GpxTrack { name, segments, .. })| {
        let lines = segments.iter().map(|points| points.iter().map(|point| point.lon_lat).collect()).collect();
        Feature::new(number, vec![name], Shape { lines, ..Shape::default() })
    };
    let features = (1..).zip(tracks(path, hints)?).map(feature).collect();
    Ok(Saved { columns: vec!["name".to_owned()], features, crs: Ok(Crs::wgs_84()), guessed: None })
}

/// A route is left out where a track holds the same drive.
pub fn tracks(path: &Path, hints: Hints) -> Result<Vec<GpxTrack>, Diagnostic> {
    let text = encoding::decode(&encoding::read_file(path, MAX_TEXT_FILE_MB)?, hints.encoding).text;
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let (mut tracks, mut open) = (Vec::<GpxTrack>::new(), Vec::<String>::new());
    loop {
        let event = reader.read_event().map_err(|error| damaged(path, error))?;
        let number = tracks.len() as u64;
        let is_in_track = open.get(1).is_some_and(|element| element == "trk" || element == "rte");
        let track = tracks.last_mut().filter(|_| is_in_track);
        let content = match event {
            Event::Start(start) => {
                let element = start.local_name().into_inner();
                match (element, track) {
                    ("trk", None) => tracks.push(GpxTrack::default()),
                    ("rte", None) => {
                        tracks.push(GpxTrack { is_route: true, segments: vec![Vec::new()], ..GpxTrack::default() })
                    }
                    ("trkseg", Some(track)) => track.segments.push(Vec::new()),
                    // Garmin keeps the path between two points of a route in `rpt`.
                    ("trkpt" | "rtept" | "rpt", Some(track)) => {
                        let lon_lat = point(&start)
                            .ok_or_else(|| damaged(path, "a point lacks its lon or lat").at_line(number))?;
                        if let Some(points) = track.segments.last_mut() {
                            points.push(GpxPoint { lon_lat, time: String::new() });
                        }
                    }
                    _ => {}
                }
                open.push(element.to_owned());
                continue;
            }
            Event::End(_) => {
                open.pop();
                continue;
            }
            Event::Text(part) => part.to_string(),
            Event::CData(part) => part.to_string(),
            Event::GeneralRef(entity) => {
                quick_xml::escape::unescape(&format!("&{};", &*entity)).unwrap_or_default().into_owned()
            }
            Event::Eof if open.is_empty() => break,
            Event::Eof => return Err(damaged(path, "it ends early")),
            _ => continue,
        };
        match (&open[..], track) {
            ([_, _, name], Some(track)) if name == "name" => track.name.push_str(&content),
            ([.., parent, time], Some(track)) if parent.ends_with("pt") && time == "time" => {
                if let Some(point) = track.segments.iter_mut().flatten().next_back() {
                    point.time.push_str(content.trim());
                }
            }
            _ => {}
        }
    }
    let names = Vec::from_iter(tracks.iter().filter(|track| !track.is_route).map(|track| track.name.clone()));
    let is_only_pair = names.len() == 1 && tracks.len() == 2;
    tracks.retain(|track| !track.is_route || !is_only_pair && !names.contains(&track.name));
    Ok(tracks)
}

fn point(element: &BytesStart) -> Option<[f64; 2]> {
    let degrees = |name: &str| {
        let attribute = element.try_get_attribute(name).ok()??;
        attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.trim().parse().ok()
    };
    Some([degrees("lon")?, degrees("lat")?])
}
