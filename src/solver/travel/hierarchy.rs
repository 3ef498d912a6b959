//! A contraction hierarchy in the order of the tree decomposition: places are taken out from the lowest separators
//! up, and each leaves shortcuts between its remaining neighbours.

use std::cmp::Reverse;

use super::PlaceId;
use super::graph::{LONGEST, Links};
use crate::model::ids::{IdVec, id};

id!(
    /// When a place is taken out.
    Rank
);

#[derive(Clone, Copy)]
pub struct Shortcut {
    pub to: Rank,
    /// The time up to the higher place, and down from it.
    pub times: [u32; 2],
}

pub struct Hierarchy {
    pub ranks: IdVec<PlaceId, Rank>,
    /// In rising rank. The first leads to the place's parent in the elimination tree, and all lead to its ancestors.
    pub upward: IdVec<Rank, Vec<Shortcut>>,
}

impl Hierarchy {
    pub fn new(links: &Links, levels: &IdVec<PlaceId, u32>) -> Self {
        let mut order: Vec<_> = levels.ids().collect();
        order.sort_by_key(|&place| Reverse(levels[place]));
        let mut ranks = IdVec::filled(Rank(0), order.len());
        for (rank, &place) in (0..).zip(&order) {
            ranks[place] = Rank(rank);
        }

        let mut upward = IdVec::filled(Vec::new(), order.len());
        for (from, (to, time)) in levels.ids().flat_map(|from| links.from(from).map(move |link| (from, link))) {
            let (from, to, time) = (ranks[from], ranks[to], time.0 as u32);
            if from != to {
                let times = if from < to { [time, LONGEST] } else { [LONGEST, time] };
                upward[from.min(to)].push(Shortcut { to: from.max(to), times });
            }
        }
        let mut hierarchy = Self { ranks, upward };
        hierarchy.fill_in();
        hierarchy.customise();
        hierarchy
    }

    /// Joins the neighbours of each place, as yet with no times. Handing them to the parent is enough: it hands them on.
    fn fill_in(&mut self) {
        for rank in self.upward.ids() {
            let mut shortcuts = std::mem::take(&mut self.upward[rank]);
            shortcuts.sort_by_key(|shortcut| shortcut.to);
            shortcuts.dedup_by(|later, kept| {
                if later.to == kept.to {
                    kept.times = [0, 1].map(|side| kept.times[side].min(later.times[side]));
                }
                later.to == kept.to
            });
            if let [parent, others @ ..] = &shortcuts[..] {
                self.upward[parent.to]
                    .extend(others.iter().map(|other| Shortcut { to: other.to, times: [LONGEST; 2] }));
            }
            shortcuts.shrink_to_fit();
            self.upward[rank] = shortcuts;
        }
    }

    /// Gives each shortcut the time of the quickest drive through lower places.
    fn customise(&mut self) {
        for rank in self.upward.ids() {
            let shortcuts = std::mem::take(&mut self.upward[rank]);
            for (index, lower) in shortcuts.iter().enumerate() {
                let mut across = self.upward[lower.to].iter_mut();
                for higher in &shortcuts[index + 1..] {
                    let Some(Shortcut { times: [up, down], .. }) = across.find(|shortcut| shortcut.to == higher.to)
                    else {
                        break;
                    };
                    *up = (*up).min(lower.times[1] + higher.times[0]);
                    *down = (*down).min(higher.times[1] + lower.times[0]);
                }
            }
            self.upward[rank] = shortcuts;
        }
    }
}
