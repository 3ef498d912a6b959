//! Counts the roads of the network on which the map has a value that is not understood.

use std::collections::BTreeMap;

use crate::input::config::Config;
use crate::input::source::{SourceRoads, Unread, Way};
use crate::model::text::{count, quoted};
use crate::model::units::{Metres, Position};
use crate::model::{Diagnostic, WarningKind};

#[derive(Default)]
pub struct UnreadValues<'a>(BTreeMap<&'a Unread, Extent>);

struct Extent {
    /// Sorted.
    ways: Vec<i64>,
    length: Metres,
    place: Position,
}

impl<'a> UnreadValues<'a> {
    /// For a part of a way, which begins at `place`.
    pub fn note(&mut self, source: &'a SourceRoads, way: &Way, place: Position, length: impl Fn() -> Metres) {
        let on_nodes = source.lines.nodes(way).iter().filter_map(|&node| source.at(node)).flat_map(|node| &node.unread);
        for unread in source.traits[way.traits].unread.iter().chain(on_nodes) {
            let extent = self.0.entry(unread).or_insert(Extent { ways: Vec::new(), length: Metres(0.0), place });
            extent.length += length();
            if extent.ways.last() != Some(&way.id) {
                extent.ways.push(way.id);
            }
        }
    }

    pub fn warnings(self, config: &Config) -> impl Iterator<Item = Diagnostic> {
        let (noun, remedy) = match config.input.centreline {
            Some(_) => ("line", "Correct it in the layer, or give its meaning under [words]."),
            None => ("way", "Correct it in the map."),
        };
        self.0.into_iter().map(move |(Unread { tag, value, consequence }, Extent { ways, length, place })| {
            let (value, number, km) = (quoted(value), count(ways.len(), noun), length.km());
            let message = format!(
                "{tag} {value} is not understood on {number} of {km:.2} km, such as {noun} {}, so {consequence}",
                ways[0]
            );
            let warning = Diagnostic::new(&config.input.map, message, remedy);
            warning.of_kind(WarningKind::Unread).concerning(length).at_place(place)
        })
    }
}
