//! Notices when two turns in a row take a vehicle through a median.

use super::streets::{Hop, Streets, Turn};
use crate::model::units::{Metres, Seconds};
use crate::model::{WIDEST_MEDIAN, run_against_each_other};

/// A turn off a one-way road, which a second one may make a U-turn.
#[derive(Clone, Copy)]
pub struct FirstTurn {
    pub arrival: Hop,
    exit: Hop,
    pub time: Seconds,
    driven_since: Metres,
}

#[derive(Default)]
pub struct MedianWatch(Option<FirstTurn>);

impl MedianWatch {
    /// To be told of every node that is passed. Returns the first turn, if this one completes the way through a median.
    pub fn pass(&mut self, streets: &Streets, arrival: Hop, exit: Hop, time: Seconds) -> Option<FirstTurn> {
        let first = self
            .0
            .map(|first| FirstTurn { driven_since: first.driven_since + streets.segment(arrival).length, ..first });
        let first = first.filter(|first| first.driven_since <= WIDEST_MEDIAN && !streets.is_roundabout(arrival));
        let turn = streets.turn(arrival, exit);
        self.0 = match turn {
            Turn::Ahead => first,
            Turn::Left | Turn::Right if streets.segment(arrival).is_one_way() => {
                Some(FirstTurn { arrival, exit, time, driven_since: Metres(0.0) })
            }
            _ => None,
        };
        first.filter(|first| {
            let left = [streets.glance(first.arrival.reversed()), streets.position(first.arrival.to)];
            matches!(turn, Turn::Left | Turn::Right)
                && streets.segment(exit).is_one_way()
                && run_against_each_other(left, [streets.position(exit.from), streets.glance(exit)])
        })
    }
}

impl FirstTurn {
    /// Whether the way through the median has a turning place, or leaves no choice.
    pub fn is_easy(self, streets: &Streets, arrival: Hop, exit: Hop) -> bool {
        let turns = [(self.arrival, self.exit), (arrival, exit)];
        turns.iter().any(|(arrival, _)| streets.map.nodes[arrival.to].turning_place)
            || turns.iter().all(|&(arrival, exit)| {
                streets.is_easy_u_turn(arrival, exit, |other| streets.is_barred(arrival, other))
            })
    }
}
