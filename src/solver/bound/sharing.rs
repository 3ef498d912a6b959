//! Shares each road's time between the cuts and the flow, by the method of Frank and Wolfe.
//!
//! A cut that the flow crosses anyway earns nothing: the flow loses what the cut gains. So cuts are grown again where
//! the flow falls short, and blended in.

use super::cuts;
use super::flow::balancing;
use super::map::Map;

const MOST_ROUNDS: u64 = 12;
/// What a round costs, in the cutting planes' steps.
const STEPS_A_ROAD: u64 = 500;
/// The rounds end with one that multiplies the bound by less.
const LEAST_GAIN: f64 = 1.0005;

/// Deadhead and turns, in seconds for one longest cycle. `rates` are the demands', and `turning` is known beforehand.
pub fn idle_time(map: &Map, rates: &[f64], turning: f64, steps: u64) -> f64 {
    let mut cuts = cuts::best(map, steps);
    let flow = balancing(map.relaxation, rates, &cuts.unused);
    let (mut idle, mut driven) = (cuts.deadhead + turning.max(flow.time), flow.drives);
    for round in 0..MOST_ROUNDS.min(steps / (STEPS_A_ROAD * map.times.len() as u64)) {
        cuts.blend(&cuts::beyond(map, &driven, round), 1.5 / (round as f64 + 3.0));
        let flow = balancing(map.relaxation, rates, &cuts.unused);
        let now = cuts.deadhead + turning.max(flow.time);
        if now <= LEAST_GAIN * idle {
            return idle.max(now);
        }
        idle = now;
        // One flow alone would send the next cuts to the other extreme.
        let weight = (1.0 / (round as f64 + 1.0)).max(0.3);
        for (mean, drives) in driven.iter_mut().zip(flow.drives) {
            *mean += weight * (drives - *mean);
        }
    }
    idle
}
