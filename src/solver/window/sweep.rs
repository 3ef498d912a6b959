//! The dynamic programme. It takes in one item at a time, and a state is what crosses the cut: the items that have been
//! entered or left but not both, whose they are, and how the paths so far pair them up.

use rustc_hash::FxHashMap;

use super::links::{Link, Links};
use super::{Call, Patience, Role, Usage, Verdict, Window};
use crate::solver::quantities::Ticks;

/// In an item's cell, beside its way counted from 1.
const ENTERED: u8 = 0x80;
/// All states of one step are held at once, in windows that are decided side by side.
const MOST_BYTES: usize = 48 << 20;

/// A way to reach a state that no other way beats.
#[derive(Clone, Copy)]
struct Label {
    waste: Ticks,
    excess: Ticks,
    /// Without limits, it stays empty.
    usage: Usage,
    /// Where its last link is in the trail.
    last: u32,
}

/// A state is a byte for each item's way, each item's head, each task's vehicle and each corner's vehicles. The head of
/// an item that has been entered is the first item of its path, counted from 1, or 0 for a trip's start.
struct Layout<'a> {
    window: &'a Window,
    heads: usize,
    owners: usize,
    corners: usize,
}

pub fn sweep(window: &Window, links: &Links, has_limits: bool, patience: Patience) -> Verdict {
    if links.leeway <= Ticks::ZERO {
        return Verdict::NoneCheaper;
    }
    let items = window.items.len();
    let layout = Layout { window, heads: items, owners: 2 * items, corners: 2 * items + window.tasks.len() };
    let (forgotten, due) = (layout.forgotten(), due(window, links));
    let mut state = vec![0; layout.corners];
    state.extend(window.corners.iter().map(|corner| corner.present));
    let start = Label { waste: Ticks::ZERO, excess: Ticks::ZERO, usage: Usage::default(), last: 0 };
    let mut table = FxHashMap::from_iter([(state.clone(), vec![start])]);
    let (mut trail, mut steps) = (vec![(0, [Call::default(); 2])], 0);
    let most_labels = MOST_BYTES / (state.len() + 2 * size_of::<Label>());

    for item in (0..items).filter(|&item| window.items[item].role != Role::End) {
        let (mut next, first_label) = (FxHashMap::<Vec<u8>, Vec<Label>>::default(), trail.len());
        for (index, (before, labels)) in table.iter().enumerate() {
            let is_late = index % 256 == 0 && patience.is_late();
            if steps > patience.steps || trail.len() - first_label > most_labels || is_late {
                return Verdict::Undecided;
            }
            let room = links.leeway - labels.iter().map(|label| label.excess).min().unwrap_or_default();
            for link in links.from[item].iter().take_while(|link| link.excess < room) {
                if !layout.allows(before, link, &due[item]) {
                    continue;
                }
                steps += 1;
                state.copy_from_slice(before);
                let Some(borders) = layout.add(&mut state, link).filter(|&cost| link.excess + cost < room) else {
                    continue;
                };
                for &cell in &forgotten[item] {
                    state[cell] = 0;
                }
                for label in labels {
                    let mut label = Label {
                        waste: label.waste + link.waste + borders,
                        excess: label.excess + link.excess + borders,
                        ..*label
                    };
                    if label.waste >= links.slack
                        || label.excess >= links.leeway
                        || has_limits && !layout.spend(&mut label.usage, before, link)
                    {
                        continue;
                    }
                    let rivals = match next.get_mut(&state) {
                        Some(rivals) => rivals,
                        None => next.entry(state.clone()).or_default(),
                    };
                    steps += 1 + rivals.len() as u64 / 4;
                    if !rivals.iter().any(|rival| rival.beats(&label)) {
                        rivals.retain(|rival| !label.beats(rival));
                        trail.push((label.last, link.calls));
                        rivals.push(Label { last: trail.len() as u32 - 1, ..label });
                    }
                }
            }
        }
        table = next;
    }
    match table.values().flatten().min_by_key(|label| label.waste) {
        Some(best) => Verdict::Cheaper(links.bound + best.waste, trips(window, &trail, best.last)),
        None => Verdict::NoneCheaper,
    }
}

impl Label {
    fn beats(&self, other: &Self) -> bool {
        self.waste <= other.waste && self.usage.is_within(&other.usage)
    }
}

/// For each item, those that no later item leads to.
fn due(window: &Window, links: &Links) -> Vec<Vec<usize>> {
    let first = window.items.iter().position(|item| item.role != Role::End).unwrap_or(0);
    let mut last_chance = vec![first; window.items.len()];
    for link in links.from.iter().flatten() {
        last_chance[usize::from(link.calls[1].item)] = usize::from(link.calls[0].item);
    }
    let mut due = vec![Vec::new(); window.items.len()];
    for item in (0..window.items.len()).filter(|&item| window.items[item].role != Role::Start) {
        due[last_chance[item]].push(item);
    }
    due
}

impl Layout<'_> {
    /// For each item, the cells of the tasks and corners that no later item has.
    fn forgotten(&self) -> Vec<Vec<usize>> {
        let mut last_use = FxHashMap::default();
        for (item, task) in self.window.items.iter().enumerate().filter_map(|(index, item)| Some((index, item.task?))) {
            last_use.insert(self.owners + task, item);
            last_use.extend(self.window.tasks[task].iter().map(|corner| (self.corners + corner, item)));
        }
        let mut forgotten = vec![Vec::new(); self.heads];
        for (cell, item) in last_use {
            forgotten[item].push(cell);
        }
        forgotten
    }

    /// Whether a link agrees with the ways chosen so far, closes no ring, and leaves no item out for good.
    #[inline]
    fn allows(&self, state: &[u8], link: &Link, due: &[usize]) -> bool {
        let [from, to] = link.calls.map(|call| usize::from(call.item));
        let agrees = |call: Call| [0, call.way + 1].contains(&(state[usize::from(call.item)] & !ENTERED));
        state[to] & ENTERED == 0
            && link.calls.into_iter().all(agrees)
            && usize::from(self.head(state, from)) != to + 1
            && due.iter().all(|&item| item == to || state[item] & ENTERED != 0)
    }

    fn head(&self, state: &[u8], item: usize) -> u8 {
        let is_first = state[item] & ENTERED == 0 && self.window.items[item].role != Role::Start;
        if is_first { item as u8 + 1 } else { state[self.heads + item] }
    }

    /// Returns the price of the new borders, or `None` if a task would be split between vehicles.
    fn add(&self, state: &mut [u8], link: &Link) -> Option<Ticks> {
        let [from, to] = link.calls.map(|call| usize::from(call.item));
        let borders = self.choose(state, link.calls[0])? + self.choose(state, link.calls[1])?;
        let head = self.head(state, from);
        state[self.heads + from] = 0;
        if state[from] & ENTERED != 0 || self.window.items[from].role == Role::Start {
            state[from] = ENTERED;
        }
        let heads = self.heads..self.owners;
        if to > from && self.window.items[to].role != Role::End {
            state[to] |= ENTERED;
            state[self.heads + to] = head;
        } else {
            state[to] = ENTERED;
            if let Some(tail) = state[heads].iter_mut().find(|cell| usize::from(**cell) == to + 1) {
                *tail = head;
            }
        }
        Some(borders)
    }

    fn choose(&self, state: &mut [u8], call: Call) -> Option<Ticks> {
        let (window, item) = (self.window, usize::from(call.item));
        let is_new = state[item] == 0;
        state[item] |= call.way + 1;
        let Some(task) = window.items[item].task.filter(|_| is_new) else { return Some(Ticks::ZERO) };
        let vehicle = window.trips[window.way(call).trip].vehicle;
        match std::mem::replace(&mut state[self.owners + task], vehicle as u8 + 1) {
            0 => {
                let join = |&corner: &usize| window.corners[corner].join(&mut state[self.corners + corner], vehicle);
                Some(window.tasks[task].iter().map(join).sum())
            }
            owner => (usize::from(owner) == vehicle + 1).then_some(Ticks::ZERO),
        }
    }

    /// Returns whether the limits still hold.
    fn spend(&self, usage: &mut Usage, before: &[u8], link: &Link) -> bool {
        let vehicle = self.window.trips[self.window.way(link.calls[0]).trip].vehicle;
        for call in link.calls.into_iter().filter(|call| before[usize::from(call.item)] == 0) {
            usage.take_on(self.window.way(call), vehicle);
        }
        usage.times[vehicle] += link.time;
        usage.fits(self.window)
    }
}

fn trips(window: &Window, trail: &[(u32, [Call; 2])], mut last: u32) -> Vec<Vec<Call>> {
    let (mut next, mut trips) = (vec![None; window.items.len()], vec![Vec::new(); window.trips.len()]);
    while last != 0 {
        let (earlier, [from, to]) = trail[last as usize];
        (next[usize::from(from.item)], last) = (Some(to), earlier);
        if window.items[usize::from(from.item)].role == Role::Start {
            trips[window.way(from).trip].push(from);
        }
    }
    for calls in &mut trips {
        while let Some(call) = calls.last().and_then(|call| next[usize::from(call.item)]) {
            calls.push(call);
        }
    }
    trips
}
