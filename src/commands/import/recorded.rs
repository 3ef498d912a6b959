//! A route that was recorded with its times is matched as a log is.

use crate::input::overlay::{EdgeId, Hop, Laid};
use crate::model::ids::Id;
use crate::model::{Fix, RoadMap};
use crate::review::{Drive, Ground};

pub fn lay(map: &RoadMap, ground: &Ground, fixes: &[Fix]) -> Laid {
    let (drive, mut hops) = (Drive::of(ground, fixes), Vec::new());
    for visit in drive.runs.iter().flat_map(|run| &run.visits) {
        let mut nodes = ground.network.roads[visit.arc.road()].nodes.clone();
        if !visit.arc.is_forward() {
            nodes.reverse();
        }
        for (pair, ends) in nodes.windows(2).zip(ground.offsets(visit.arc).windows(2)) {
            let arm = map
                .around
                .between(pair[0], pair[1])
                .filter(|_| (visit.from..=visit.to).contains(&((ends[0] + ends[1]) / 2.0)));
            hops.extend(arm.map(|arm| Hop {
                edge: EdgeId::new(arm.segment.index()),
                is_backward: map.segments[arm.segment].from != pair[0],
            }));
        }
    }
    let astray = drive.off_the_map.iter().map(|ends| ends.map(|waypoint| drive.waypoints[waypoint].position).to_vec());
    Laid { hops, astray: astray.collect() }
}
