//! Where a centreline may be meant to join, and does not.

use std::path::Path;

use petgraph::unionfind::UnionFind;

use super::snap::{Joined, Part, Segments, end_of};
use crate::model::text::count;
use crate::model::units::Metres;
use crate::model::{Diagnostic, Doubt, DoubtKind};

/// A dead end this near another line, or five times the snapping distance, is worth a look.
const NEAR_MISS: Metres = Metres(10.0);

/// `numbers` are those of the parts' features.
pub fn find(path: &Path, parts: &[Part], numbers: &[u64], joined: &Joined, snap: Metres) -> Vec<Doubt> {
    let (mut degrees, mut pieces) = (vec![0u32; joined.positions.len()], UnionFind::new(joined.positions.len()));
    for hop in joined.lines.iter().flat_map(|line| line.windows(2)) {
        degrees[hop[0].0 as usize] += 1;
        degrees[hop[1].0 as usize] += 1;
        pieces.union(hop[0].0, hop[1].0);
    }
    let segments = Segments::new(parts);
    let mut lengths = vec![0.0; joined.positions.len()];
    let kept = || joined.lines.iter().enumerate().filter(|(_, line)| !line.is_empty());
    for (part, line) in kept() {
        lengths[pieces.find(line[0].0) as usize] += segments.length(part);
    }
    let main = (0..lengths.len()).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]));

    let mut doubts = Vec::new();
    for (part, line) in kept() {
        let doubt = |kind, line| Doubt::new(kind, path, numbers[part], line);
        if Some(pieces.find(line[0].0) as usize) != main {
            doubts.push(doubt(DoubtKind::CutOff, parts[part].line.to_vec()));
        }
        for (end, node) in [(2 * part, line[0]), (2 * part + 1, line[line.len() - 1])] {
            if degrees[node.0 as usize] == 1 {
                // A stub is near the line that it leaves.
                let reach = Metres(NEAR_MISS.0.max(5.0 * snap.0));
                let is_left_behind = |other: usize| {
                    segments.length(part) < 2.0 * reach.0 && joined.lines[other].iter().any(|node| line.contains(node))
                };
                let miss = segments
                    .near_end(end, reach)
                    .into_iter()
                    .find(|foot| foot.away > snap && !is_left_behind(foot.part));
                doubts.extend(miss.map(|foot| doubt(DoubtKind::NearMiss, vec![end_of(parts, end).0, foot.position])));
            }
        }
    }
    doubts
}

pub fn warnings(path: &Path, doubts: &[Doubt]) -> Vec<Diagnostic> {
    let of = |kind| doubts.iter().filter(move |doubt| doubt.kind == kind);
    let misses = of(DoubtKind::NearMiss).next().map(|first| {
        let message = format!(
            "another line is just missed at {}, such as near {}",
            count(of(first.kind).count(), "dead end"),
            first.line[0]
        );
        Diagnostic::new(path, message, "doubts.geojson shows them. Join those that meet, or raise centreline.snap_m.")
    });
    let parts = of(DoubtKind::CutOff).next().map(|first| {
        let km = of(first.kind).map(|doubt| Metres::along(&doubt.line)).sum::<Metres>().km();
        let message = format!("{km:.1} km of lines do not join the rest, such as near {}", first.line[0]);
        Diagnostic::new(path, message, "doubts.geojson shows them. Draw the roads that lead there.")
    });
    misses.into_iter().chain(parts).collect()
}
