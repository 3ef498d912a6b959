//! Lays lines from another survey on roads, by the hidden Markov model of Newson and Krumm.
//!
//! A line is sampled, and each sample lies on one of the roads near it or on none. The likeliest reading keeps near the
//! line, runs the same way, and drives about as far between two samples as the line does. So a side street that the line
//! only touches is never part of it.

mod graph;
mod likeliest;
#[cfg(test)]
mod tests;
mod twins;

pub use self::graph::{Edge, EdgeId, Graph, Hop, Identity};
use self::likeliest::{Sample, Visit};
use crate::model::units::Position;

/// A line that ends this near a junction ends there.
const END_SLACK_M: f64 = 13.0;

/// Where a line lies.
#[derive(Default)]
pub struct Laid {
    /// In the line's order. They may have gaps.
    pub hops: Vec<Hop>,
    /// The parts of the line that lie on no road.
    pub astray: Vec<Vec<Position>>,
}

impl Graph {
    /// A line that `is_driven` in its own direction shuns the wrong way of a one-way road.
    pub fn lay(&self, line: &[Position], is_driven: bool) -> Laid {
        let samples = likeliest::samples(line);
        let runs = likeliest::runs(self, &samples, is_driven);
        let (mut laid, mut next) = (Laid::default(), 0);
        let stray = |from: usize, to: usize| samples[from..=to].iter().map(|sample: &Sample| sample.position).collect();
        for run in runs {
            if run.first_sample > next {
                laid.astray.push(stray(next.saturating_sub(1), run.first_sample));
            }
            next = run.last_sample + 1;
            laid.hops.extend(self.whole_hops(&run.visits));
        }
        if next < samples.len() {
            laid.astray.push(stray(next.saturating_sub(1), samples.len() - 1));
        }
        laid
    }

    /// Roads are cut only at nodes. So each end moves to a junction near it, or else to the nearest node.
    fn whole_hops(&self, visits: &[Visit]) -> Vec<Hop> {
        let mut hops: Vec<_> = visits.iter().map(|visit| visit.hop).collect();
        let (Some(first), Some(last)) = (visits.first(), visits.last()) else { return hops };
        let covered: f64 = visits.iter().map(|visit| visit.to - visit.from).sum();
        // A short line must not be drawn in to one junction from both sides.
        let slack = END_SLACK_M.min(0.49 * covered.max(0.0));
        self.settle_end(&mut hops, self.length(last.hop) - last.to, slack);
        let turn_round = |hops: &mut Vec<Hop>| *hops = hops.iter().rev().map(|hop| hop.reversed()).collect();
        turn_round(&mut hops);
        self.settle_end(&mut hops, first.from, slack);
        turn_round(&mut hops);
        hops
    }

    /// The line ends `short` of the last hop's end. It gives up at most `slack` to end at a junction.
    fn settle_end(&self, hops: &mut Vec<Hop>, short: f64, slack: f64) {
        let Some(&last) = hops.last() else { return };
        let (mut back, mut behind) = (-short, None);
        for (index, &hop) in hops.iter().enumerate().rev() {
            back += self.length(hop);
            if back > slack {
                break;
            }
            if self.is_junction(self.start(hop)) {
                behind = Some((back, index));
                break;
            }
        }
        let (mut ahead, mut onward, mut at) = (short, Vec::new(), last);
        while ahead <= END_SLACK_M
            && onward.len() < 100
            && let Some(next) = self.only_way_on(at)
        {
            ahead += self.length(next);
            onward.push(next);
            at = next;
        }
        match behind {
            Some((back, index)) if back < ahead => hops.truncate(index),
            _ if ahead <= END_SLACK_M => hops.extend(onward),
            _ if short > self.length(last) / 2.0 => _ = hops.pop(),
            _ => {}
        }
    }
}
