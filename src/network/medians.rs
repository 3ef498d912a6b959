//! Finds the ways through a median, each of which is a U-turn in two steps.

use super::{Network, Turn};
use crate::model::ids::ArcId;
use crate::model::units::Metres;
use crate::model::{WIDEST_MEDIAN, run_against_each_other};

pub fn find(network: &Network) -> Vec<Vec<ArcId>> {
    let is_one_way = |arc: ArcId| network.roads[arc.road()].one_way;
    let is_turn = |from, into| matches!(network.turn(from, into), Turn::Left | Turn::Right);
    let exits =
        |arc: ArcId| network.vertices[network.end(arc)].exits.iter().copied().filter(|&exit| network.is_legal(exit));
    let mut medians = Vec::new();
    for left in network.arcs().filter(|&arc| is_one_way(arc)) {
        let leaving = [network.glance(left.reversed()), network.vertices[network.end(left)].position];
        let mut begun: Vec<_> = exits(left).filter(|&gap| is_turn(left, gap)).map(|gap| vec![left, gap]).collect();
        while let Some(run) = begun.pop() {
            let (gap, last) = (run[1..].iter().map(|arc| &network.roads[arc.road()]), run[run.len() - 1]);
            if gap.map(|road| road.length).sum::<Metres>() > WIDEST_MEDIAN || network.roads[last.road()].is_roundabout {
                continue;
            }
            for next in exits(last) {
                let entering = [network.vertices[network.end(last)].position, network.glance(next)];
                if network.turn(last, next) == Turn::Ahead && !run.contains(&next) {
                    begun.push([&run[..], &[next]].concat());
                } else if is_turn(last, next) && is_one_way(next) && run_against_each_other(leaving, entering) {
                    medians.push([&run[..], &[next]].concat());
                }
            }
        }
    }
    medians.sort_unstable();
    medians
}
