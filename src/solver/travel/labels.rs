//! Two-hop labels: each place knows its time to and from a few hubs, and any quickest drive passes a shared one.
//!
//! Hubs are taken in the order of the tree decomposition's separators. A search from a hub stops at the separators
//! above it, and wherever earlier hubs already give the time, so labels hold about a hundred entries.

use super::PlaceId;
use super::graph::{Explorer, LONGEST, Links};
use crate::ids::IdVec;
use crate::solver::quantities::Ticks;

#[derive(Clone, Copy)]
struct Entry {
    rank: u32,
    time: u32,
}

type Side = IdVec<PlaceId, Vec<Entry>>;

pub struct Labels {
    to_hubs: Side,
    from_hubs: Side,
}

impl Labels {
    pub fn new(onward: &Links, backward: &Links, hubs: &[PlaceId]) -> Self {
        let (mut to_hubs, mut from_hubs) = (Side::filled(Vec::new(), hubs.len()), Side::filled(Vec::new(), hubs.len()));
        let (mut ahead, mut behind) = (Explorer::new(onward), Explorer::new(backward));
        let (mut via_out, mut via_back) = (vec![LONGEST; hubs.len()], vec![LONGEST; hubs.len()]);
        let (mut own_out, mut own_back, mut reached) = (Vec::new(), Vec::new(), usize::MAX);
        for (rank, &hub) in (0..).zip(hubs) {
            own_out.clone_from(&to_hubs[hub]);
            own_back.clone_from(&from_hubs[hub]);
            let mut forwards = || spread(hub, rank, &mut ahead, &own_out, &mut from_hubs, &mut via_out);
            let mut backwards = || spread(hub, rank, &mut behind, &own_back, &mut to_hubs, &mut via_back);
            // Searches shrink from hub to hub, and a small one is over before another thread could start.
            let counts = if reached > 100 { rayon::join(forwards, backwards) } else { (forwards(), backwards()) };
            reached = (reached / 8 * 7).max(counts.0.min(counts.1));
        }
        if crate::solver::tune("LOG", 0.0) > 0.0 {
            eprintln!("label {}", to_hubs.iter().map(Vec::len).sum::<usize>() / hubs.len());
        }
        to_hubs.iter_mut().chain(from_hubs.iter_mut()).for_each(Vec::shrink_to_fit);
        Self { to_hubs, from_hubs }
    }

    pub fn time(&self, from: PlaceId, to: PlaceId) -> Ticks {
        let (out, back) = (&self.to_hubs[from], &self.from_hubs[to]);
        let (mut i, mut j, mut best) = (0, 0, LONGEST);
        while i < out.len() && j < back.len() {
            let (a, b) = (out[i], back[j]);
            best = best.min(if a.rank == b.rank { a.time + b.time } else { LONGEST });
            i += usize::from(a.rank <= b.rank);
            j += usize::from(a.rank >= b.rank);
        }
        if from == to {
            Ticks::ZERO
        } else if best == LONGEST {
            Ticks::UNREACHABLE
        } else {
            Ticks(best.into())
        }
    }
}

/// Enters a hub in the label of each place whose time to it no earlier hub explains, and counts them.
fn spread(
    hub: PlaceId,
    rank: u32,
    explorer: &mut Explorer,
    own: &[Entry],
    labels: &mut Side,
    via: &mut [u32],
) -> usize {
    let mut entered = 0;
    own.iter().for_each(|entry| via[entry.rank as usize] = entry.time);
    explorer.start([hub]);
    while let Some((place, time)) = explorer.settle() {
        let time = time.0 as u32;
        // Late hubs are near ones, and so the likeliest to explain a time.
        if !labels[place].iter().rev().any(|entry| via[entry.rank as usize] + entry.time <= time) {
            labels[place].push(Entry { rank, time });
            explorer.pass(place);
            entered += 1;
        }
    }
    own.iter().for_each(|entry| via[entry.rank as usize] = LONGEST);
    entered
}
