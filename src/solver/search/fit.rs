//! Lays a route of the previous plan out in today's stops and laps.

use rustc_hash::FxHashSet;

use crate::model::ids::DepotId;
use crate::solver::previous::{Call, OldTrip};
use crate::solver::problem::Station;
use crate::solver::quantities::Ticks;
use crate::solver::route::{Route, Trip};
use crate::solver::workload::patterns::PatternId;
use crate::solver::workload::{AsDriven, StopId, Workload};

struct PlacedTrip {
    shift: u32,
    depot: Option<DepotId>,
    /// Counted within its shift.
    lap: u32,
    stops: Vec<StopId>,
}

/// The route, and whether one of today's patterns has its shifts and laps.
pub fn fit(workload: &Workload, station: Station, old: &[OldTrip]) -> (Route, bool) {
    let (trips, patterns) = (number_laps(workload, old), &workload.kinds[station.kind].patterns);
    let fits = |&id: &PatternId| {
        let pattern = &patterns[id];
        trips.iter().all(|trip| trip.shift < pattern.shifts && trip.lap < pattern.laps / pattern.shifts)
    };
    let found = patterns.ids().find(fits);
    let trips = trips.into_iter().map(|trip| Trip {
        lap: found.map_or(0, |id| trip.shift * patterns[id].laps / patterns[id].shifts + trip.lap),
        depot: trip.depot.filter(|_| workload.rules.reloads_anywhere).unwrap_or(station.depot),
        stops: trip.stops,
    });
    let mut route = Route::new(station, found.unwrap_or(PatternId::PLAIN), trips.collect());
    take_quickest_variants(workload, &mut route);
    (route, found.is_some())
}

pub fn take_quickest_variants(workload: &Workload, route: &mut Route) {
    for trip in 0..route.trips.len() {
        let (driven, ends) = (workload.driven_by(route.station.kind), route.ends(workload, trip));
        route.trips[trip].stops = quickest_variants(&driven, ends, &route.trips[trip].stops);
    }
}

/// A new lap begins with each shift, and with each trip that treats an arc again.
fn number_laps(workload: &Workload, old: &[OldTrip]) -> Vec<PlacedTrip> {
    let stop =
        |call: &Call| Some(StopId(workload.tasks[workload.task_for(call.job)?].stops.start + call.service as u32));
    let (mut trips, mut met) = (Vec::<PlacedTrip>::new(), FxHashSet::default());
    for &OldTrip { shift, depot, ref calls } in old {
        let stops: Vec<_> = calls.iter().filter_map(stop).collect();
        if stops.is_empty() {
            continue;
        }
        let repeats = stops.iter().any(|&stop| met.contains(&workload.stops[stop].need));
        let before = trips.last().filter(|last| last.shift == shift);
        if before.is_none() || repeats {
            met.clear();
        }
        met.extend(stops.iter().map(|&stop| workload.stops[stop].need));
        trips.push(PlacedTrip { shift, depot, lap: before.map_or(0, |last| last.lap + u32::from(repeats)), stops });
    }
    trips
}

/// Replaces each stop with the service over the same arcs that makes the trip quickest.
fn quickest_variants(workload: &AsDriven, [start, end]: [StopId; 2], stops: &[StopId]) -> Vec<StopId> {
    #[derive(Clone, Copy)]
    struct Label {
        variant: StopId,
        time: Ticks,
        /// Which label of the stop before leads here.
        before: usize,
    }

    let mut layers = vec![vec![Label { variant: start, time: Ticks::ZERO, before: 0 }]];
    for &stop in stops.iter().chain([&end]) {
        let variants = if stop == end { stop.0..stop.0 + 1 } else { workload.task_of(stop).stops.clone() };
        let variants = variants.map(StopId).filter(|&other| workload.treated(other) == workload.treated(stop));
        let reach = |variant: StopId| {
            let ways =
                layers[layers.len() - 1].iter().map(|from| from.time + workload.legs.time(from.variant, variant));
            let (time, before) = ways.zip(0..).min().unwrap_or_default();
            Label { variant, time, before }
        };
        layers.push(variants.map(reach).collect());
    }
    let (mut chosen, mut index) = (Vec::new(), 0);
    for layer in layers.iter().rev() {
        chosen.push(layer[index].variant);
        index = layer[index].before;
    }
    chosen.reverse();
    chosen[1..chosen.len() - 1].to_vec()
}
