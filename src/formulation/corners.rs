//! The places where jobs meet, and so where a border arises if they go to different vehicles.

use std::collections::BTreeMap;

use crate::model::ids::{Id, RoadId, VertexId};
use crate::network::Network;
use crate::solver::problem::{Corner, CornerId, Job};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meeting {
    End(VertexId),
    /// All the nodes inside a run, which its passes share.
    Inside(RoadId),
}

pub fn mark_corners(network: &Network, jobs: &mut [Job]) {
    let mut meetings = BTreeMap::<_, Vec<usize>>::new();
    for (index, job) in jobs.iter().enumerate() {
        let arcs = job.arcs();
        let ends = [network.start(arcs[0]), network.end(arcs[arcs.len() - 1])].map(Meeting::End);
        for meeting in ends.into_iter().chain([Meeting::Inside(job.bundle)]) {
            let met = meetings.entry((job.duty.method, meeting)).or_default();
            if met.last() != Some(&index) {
                met.push(index);
            }
        }
    }
    let shared = meetings.into_iter().filter(|(_, met)| met.len() > 1);
    for (id, ((_, meeting), met)) in shared.enumerate() {
        let segments =
            |job: &Job| job.arcs().iter().map(|arc| network.roads[arc.road()].nodes.len() - 1).sum::<usize>();
        let nodes = if matches!(meeting, Meeting::End(_)) { 1 } else { segments(&jobs[met[0]]) as u32 - 1 };
        for index in met {
            jobs[index].corners.push(Corner { id: CornerId::new(id), nodes });
        }
    }
}
