//! Lines that run through one vertex on one level meet there, though neither ends.

use rustc_hash::FxHashMap;

use super::snap::Part;

/// The parts cut at each such vertex, each with its owner.
pub fn split_at_shared_vertices<'a, T: Copy>(parts: &[Part<'a>], owners: &[T]) -> (Vec<Part<'a>>, Vec<T>) {
    // A ramp's inner vertices are on no level that is known.
    let is_level = |part: &&Part| part.levels[0] == part.levels[1];
    let mut neighbours = FxHashMap::<_, (_, bool)>::default();
    for part in parts.iter().filter(is_level) {
        for bend in part.line.windows(3).filter(|bend| bend[0] != bend[1]) {
            let own = (bend[0].min(bend[2]), bend[0].max(bend[2]));
            // A line that is drawn twice has the same neighbours, and makes no junction.
            let (first, is_shared) = neighbours.entry((bend[1], part.levels[0])).or_insert((own, false));
            *is_shared |= *first != own;
        }
    }
    let mut pieces = Vec::new();
    for (part, &owner) in parts.iter().zip(owners) {
        let is_cut = |&index: &usize| {
            let is_shared = || neighbours.get(&(part.line[index], part.levels[0])).is_some_and(|vertex| vertex.1);
            is_level(&part) && part.line[index] != part.line[index - 1] && is_shared()
        };
        let (mut start, last) = (0, part.line.len() - 1);
        for end in (1..last).filter(is_cut).chain([last]) {
            pieces.push((Part { line: &part.line[start..=end], levels: part.levels }, owner));
            start = end;
        }
    }
    pieces.into_iter().unzip()
}
