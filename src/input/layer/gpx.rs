//! The tracks and routes of a GPX file, each a feature with a name.

use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{Crs, Feature, Saved, Shape, damaged};
use crate::model::Diagnostic;

pub fn read(path: &Path, text: &str) -> Result<Saved, Diagnostic> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut features, mut open) = (Vec::<Feature<[f64; 2]>>::new(), Vec::<String>::new());
    let mut lists_turns = false;
    loop {
        let event = reader.read_event().map_err(|error| damaged(path, error))?;
        let is_in_name = matches!(&open[..], [_, track, name] if (track == "trk" || track == "rte") && name == "name");
        let name = features.last_mut().filter(|_| is_in_name).map(|feature| &mut feature.values[0]);
        match (event, name) {
            (Event::Start(start), _) => {
                let element = start.local_name().into_inner();
                if matches!(element, "trk" | "rte") {
                    features.push(Feature {
                        number: features.len() as u64 + 1,
                        values: vec![String::new()],
                        shape: Shape::default(),
                    });
                }
                if let Some(Feature { shape, number, .. }) = features.last_mut() {
                    match (element, shape.lines.last_mut()) {
                        ("trkseg" | "rte", _) => shape.lines.push(Vec::new()),
                        ("trkpt" | "rtept", Some(line)) => {
                            line.push(
                                point(&start)
                                    .ok_or_else(|| damaged(path, "a point lacks its lon or lat").at_line(*number))?,
                            );
                        }
                        _ => {}
                    }
                }
                lists_turns |= element == "offset";
                open.push(element.to_owned());
            }
            (Event::End(_), _) => {
                // A route whose points refer to those of a track only lists its turns.
                if open.pop().is_some_and(|element| element == "rte") && std::mem::take(&mut lists_turns) {
                    features.pop();
                }
            }
            (Event::Text(part), Some(name)) => name.push_str(&part),
            (Event::CData(part), Some(name)) => name.push_str(&part),
            (Event::GeneralRef(entity), Some(name)) => {
                name.push_str(&quick_xml::escape::unescape(&format!("&{};", &*entity)).unwrap_or_default())
            }
            (Event::Eof, _) if open.is_empty() => break,
            (Event::Eof, _) => return Err(damaged(path, "it ends early")),
            _ => {}
        }
    }
    Ok(Saved { columns: vec!["name".to_owned()], features, crs: Ok(Crs::wgs_84()), guessed: None })
}

fn point(element: &BytesStart) -> Option<[f64; 2]> {
    let degrees = |name: &str| {
        let attribute = element.try_get_attribute(name).ok()??;
        attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.trim().parse().ok()
    };
    Some([degrees("lon")?, degrees("lat")?])
}
