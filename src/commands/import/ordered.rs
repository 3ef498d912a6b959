//! Decides which drives of the routes that have an order are treatments.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::formulation::{Route, Work};
use crate::model::Lanes;
use crate::model::ids::{ArcId, MethodId, RoadId};
use crate::network::Network;

pub struct Track {
    pub name: String,
    pub followers: Vec<String>,
    pub method: MethodId,
    /// Each arc, and how many of its trucks treat it, where the layer says.
    pub drives: Vec<(ArcId, Option<u8>)>,
}

/// Where the layer does not say, each pass is made once, and by the route that the road most seems to belong to.
pub fn routes(network: &Network, tracks: Vec<Track>) -> Vec<Route> {
    let mut passes: Vec<Vec<Option<Lanes>>> = tracks.iter().map(|track| vec![None; track.drives.len()]).collect();
    for (road, mut drives) in drives_by_road(network, &tracks) {
        let is_either = network.roads[road].directions_needed() == 1;
        drives.sort_by_key(|drive| (drive.directions_missed, drive.from_own_roads, drive.track, drive.index));
        let mut made = [0u32; 2];
        for drive in drives {
            let (arc, treats) = tracks[drive.track].drives[drive.index];
            let (made, needed) =
                (&mut made[if is_either { 0 } else { arc.direction() }], network.driving(arc).passes.max(1));
            let (abreast, done) = (network.roads[road].abreast(), (*made % u32::from(needed)) as u8);
            let all = 1 + tracks[drive.track].followers.len() as u8;
            let trucks = treats.unwrap_or(if *made < needed.into() { all } else { 0 });
            if let count @ 1.. = trucks.min(abreast - done % abreast).min(needed - done) {
                // Lanes that go together are counted from the kerb. Of others, the kerb comes last.
                passes[drive.track][drive.index] =
                    Some(Lanes { first: if abreast > 1 { done + 1 } else { needed - done }, count });
                *made += u32::from(count);
            }
        }
    }
    let route = |(track, passes): (Track, Vec<_>)| Route {
        name: track.name,
        followers: track.followers,
        method: track.method,
        work: Work::Drives(track.drives.iter().map(|drive| drive.0).zip(passes).collect()),
    };
    tracks.into_iter().zip(passes).map(route).collect()
}

/// A drive over a road of its route's method.
struct Drive {
    track: usize,
    index: usize,
    /// Of those that the road needs, by all of the route's drives.
    directions_missed: usize,
    /// The fewest drives between the route's on this road and one on a road that no other route drives.
    from_own_roads: usize,
}

fn drives_by_road(network: &Network, tracks: &[Track]) -> BTreeMap<RoadId, Vec<Drive>> {
    let mut by_road = BTreeMap::<RoadId, Vec<Drive>>::new();
    for (track, about) in tracks.iter().enumerate() {
        for (index, (arc, _)) in about.drives.iter().enumerate() {
            if network.roads[arc.road()].duty.is_some_and(|duty| duty.method == about.method) {
                by_road.entry(arc.road()).or_default().push(Drive {
                    track,
                    index,
                    directions_missed: 0,
                    from_own_roads: 0,
                });
            }
        }
    }
    let mut own = FxHashMap::<usize, Vec<usize>>::default();
    for drives in by_road.values().filter(|drives| drives.iter().all(|drive| drive.track == drives[0].track)) {
        own.entry(drives[0].track).or_default().extend(drives.iter().map(|drive| drive.index));
    }
    for (&road, drives) in
        by_road.iter_mut().filter(|(_, drives)| drives.iter().any(|drive| drive.track != drives[0].track))
    {
        for drives in drives.chunk_by_mut(|a, b| a.track == b.track) {
            let track = drives[0].track;
            let is_driven = |arc: &ArcId| drives.iter().any(|drive| tracks[track].drives[drive.index].0 == *arc);
            let missed = (network.roads[road].directions_needed() as usize)
                .saturating_sub(road.arcs().into_iter().filter(is_driven).count());
            let gaps = own
                .get(&track)
                .into_iter()
                .flatten()
                .flat_map(|own| drives.iter().map(|drive| own.abs_diff(drive.index)));
            let nearest = gaps.min().unwrap_or(usize::MAX);
            for drive in drives {
                (drive.directions_missed, drive.from_own_roads) = (missed, nearest);
            }
        }
    }
    by_road
}
