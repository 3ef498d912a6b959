//! Fits the published plan to today's tasks. It goes by place, so OSM may renumber, split, merge or nudge its ways.

use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Planner;
use crate::ids::{Id, IdVec, MethodId};
use crate::network::LaneId;
use crate::plan::{Record, RecordedVehicle};
use crate::solver::quantities::Ticks;
use crate::solver::rhythm::RhythmId;
use crate::solver::route::{Prices, Route, Tag, Trip};
use crate::solver::workload::{StopId, TaskId, Workload};
use crate::solver::{ByMethod, Previous};
use crate::units::{Metres, Position};

/// How far a road may have been moved on the map, and how far turned, and still be the same road.
const NUDGE_M: f64 = 15.0;
const TWIST_DEGREES: f64 = 50.0;

/// Where in the published plan a hop was treated: the vehicle, its step, and the hop within the step.
type Spot = (Tag, usize, usize);
type Hop = [Position; 2];

/// Hops that were driven, by place.
struct Tracks<T>(RTree<GeomWithData<Line<[f64; 3]>, (Hop, T)>>);

impl<T> Tracks<T> {
    fn new(hops: impl Iterator<Item = (Hop, T)>) -> Self {
        Self(RTree::bulk_load(
            hops.map(|(hop, data)| GeomWithData::new(Line::new(hop[0].on_sphere(), hop[1].on_sphere()), (hop, data)))
                .collect(),
        ))
    }

    /// The nearest hop that runs the same way as this one past its middle, and how many centimetres away.
    fn along(&self, hop: Hop) -> Option<(&(Hop, T), u32)> {
        let [a, b] = hop.map(Position::on_sphere);
        let middle = [0, 1, 2].map(|axis| a[axis].midpoint(b[axis]));
        let twist = |other: &Hop| {
            ((hop[0].heading(hop[1]) - other[0].heading(other[1]) + 180.0).rem_euclid(360.0) - 180.0).abs()
        };
        let near = self
            .0
            .locate_within_distance(middle, NUDGE_M * NUDGE_M)
            .filter(|other| twist(&other.data.0) <= TWIST_DEGREES);
        let away = near.map(|other| (&other.data, (100.0 * other.distance_2(&middle).sqrt()) as u32));
        away.min_by_key(|&(data, away)| (away, data.0 != hop, data.0))
    }
}

fn hops(line: &[Position]) -> impl Iterator<Item = Hop> {
    line.windows(2).map(|hop| [hop[0], hop[1]])
}

impl Planner<'_> {
    pub(super) fn fit(&self, record: &Record, workloads: &ByMethod<Workload>) -> Previous {
        let nightly = &self.config.nightly;
        let mut previous = Previous {
            routes: IdVec::default(),
            homes: IdVec::default(),
            touched: IdVec::filled(true, record.vehicles.len()),
            locked: record.vehicles.iter().map(|vehicle| nightly.locked.contains(&vehicle.name)).collect(),
            left_out: IdVec::default(),
            rules_changed: record.rules_hash != self.rules_hash(),
            threshold: Ticks::allowed(nightly.change_threshold),
        };
        let unserved = Tracks::new(
            record.unserved.iter().flat_map(|line| hops(line)).flat_map(|[a, b]| [([a, b], ()), ([b, a], ())]),
        );
        for (method, workload) in workloads.entries() {
            let (mut routes, mut homes) = (Vec::new(), IdVec::filled(None, workload.tasks.len()));
            for calls in self.calls(record, workload).chunk_by(|a, b| a.0.0 == b.0.0) {
                let tag = calls[0].0.0;
                calls.iter().for_each(|&(_, stop)| homes[workload.stops[stop].task] = Some(tag));
                if let Some((route, is_same)) = self.route(&record.vehicles[tag.index()], calls, method, workload) {
                    previous.touched[tag] = !is_same;
                    routes.push(Route { tag: Some(tag), ..route });
                }
            }
            let was_left_out = |&task: &TaskId| {
                homes[task].is_none()
                    && unserved.along(self.probe(workload.treated(StopId(workload.tasks[task].stops.start)))).is_some()
            };
            previous.left_out.push(workload.tasks.ids().filter(was_left_out).collect());
            previous.routes.push(routes);
            previous.homes.push(homes);
        }
        previous
    }

    /// The longest hop of a service, which stands for it.
    fn probe(&self, lanes: &[LaneId]) -> Hop {
        let line: Vec<_> = lanes.iter().flat_map(|&lane| self.network.line(lane)).collect();
        let span = |[a, b]: &Hop| i64::from(a.lon_e7.abs_diff(b.lon_e7)) + i64::from(a.lat_e7.abs_diff(b.lat_e7));
        hops(&line).max_by_key(|hop| (span(hop), hop[0].min(hop[1]))).unwrap_or_default()
    }

    /// Every treatment in the published plan that is one of today's services, in driving order.
    fn calls(&self, record: &Record, workload: &Workload) -> Vec<(Spot, StopId)> {
        let name = &self.config.methods[workload.method_id].name;
        let mut treated = FxHashMap::<Hop, Vec<Spot>>::default();
        for (tag, vehicle) in record.vehicles.iter().enumerate().filter(|(_, vehicle)| vehicle.method == *name) {
            for (number, step) in vehicle.steps.iter().enumerate().filter(|(_, step)| step.treats) {
                hops(&step.line)
                    .enumerate()
                    .for_each(|(at, hop)| treated.entry(hop).or_default().push((Tag::new(tag), number, at)));
            }
        }
        let tracks = Tracks::new(treated.into_iter());
        // Services over the same lanes follow each other, and the first stands for them all.
        let distinct = workload
            .stops
            .ids()
            .filter(|&stop| stop.0 == 0 || workload.treated(stop) != workload.treated(StopId(stop.0 - 1)));
        let mut claims: Vec<_> =
            distinct.filter_map(|stop| Some((tracks.along(self.probe(workload.treated(stop)))?, stop))).collect();
        claims.sort_by_key(|&((track, away), stop)| (track.0, away, stop));
        let mut calls = Vec::new();
        for rivals in claims.chunk_by(|a, b| a.0.0.0 == b.0.0.0) {
            // A long hop that has gained nodes may be several services now. Equal ones lie on top of each other.
            let ((hop, spots), _) = rivals[0].0;
            let twins =
                rivals.iter().filter(|rival| self.probe(workload.treated(rival.1)) == *hop).map(|rival| rival.1);
            let twins: Vec<_> = twins.collect();
            if twins.is_empty() {
                let mut parts: Vec<_> = rivals.iter().map(|rival| rival.1).collect();
                parts.sort_by_cached_key(|&stop| hop[0].distance(self.probe(workload.treated(stop))[0]).0 as u64);
                calls.extend(spots.iter().flat_map(|&spot| parts.iter().map(move |&stop| (spot, stop))));
            } else {
                calls.extend(spots.iter().copied().zip(twins.iter().copied().cycle()));
            }
        }
        calls.sort_by_key(|&(spot, _)| spot);
        calls
    }

    /// A vehicle's calls as a route, and whether that treats what the vehicle did. Roads that changed class are left out.
    fn route(
        &self,
        vehicle: &RecordedVehicle,
        calls: &[(Spot, StopId)],
        method: MethodId,
        workload: &Workload,
    ) -> Option<(Route, bool)> {
        let (depot, _) = self
            .map
            .depots
            .entries()
            .find(|(_, depot)| depot.name == vehicle.depot && depot.methods.contains(&method))?;
        let step = |call: &(Spot, StopId)| &vehicle.steps[call.0.1];
        let has_same_class = |call: &&(Spot, StopId)| {
            let class = &self.config.priorities[workload.tasks[workload.stops[call.1].task].priority].name;
            step(call).priority.as_ref().is_none_or(|old| old == class)
        };
        let calls: Vec<_> = calls.iter().filter(has_same_class).collect();

        // A new lap begins with each shift, and with each trip that treats a lane again.
        let (mut trips, mut met) = (Vec::<(u32, u32, Vec<StopId>)>::new(), FxHashSet::default());
        for trip in calls.chunk_by(|a, b| (step(a).shift, step(a).trip) == (step(b).shift, step(b).trip)) {
            let (shift, stops): (_, Vec<_>) =
                (step(trip[0]).shift.saturating_sub(1), trip.iter().map(|call| call.1).collect());
            let repeats = stops.iter().any(|&stop| met.contains(&workload.stops[stop].need));
            let before = trips.last().filter(|last| last.0 == shift);
            if before.is_none() || repeats {
                met.clear();
            }
            met.extend(stops.iter().map(|&stop| workload.stops[stop].need));
            trips.push((shift, before.map_or(0, |last| last.1 + u32::from(repeats)), stops));
        }
        let fits = |&id: &RhythmId| {
            let rhythm = &workload.rhythms[id];
            trips.iter().all(|&(shift, lap, _)| shift < rhythm.shifts && lap < rhythm.laps / rhythm.shifts)
        };
        let found = workload.rhythms.ids().find(fits);
        let rhythm = &workload.rhythms[found.unwrap_or(RhythmId::PLAIN)];
        let trips = trips.into_iter().map(|(shift, lap, stops)| Trip {
            lap: if found.is_some() { shift * rhythm.laps / rhythm.shifts + lap } else { 0 },
            stops: quickest_variants(workload, workload.depot_stop(depot), &stops),
        });
        let route = Route {
            depot,
            rhythm: found.unwrap_or(RhythmId::PLAIN),
            trips: trips.collect(),
            tag: None,
            prices: Prices::default(),
        };

        let treated = vehicle.steps.iter().filter(|step| step.treats).flat_map(|step| hops(&step.line));
        let before: Metres = treated.map(|[a, b]| a.distance(b)).sum();
        let now: Metres = route
            .stops()
            .flat_map(|stop| workload.treated(stop))
            .map(|lane| self.network.roads[lane.road()].length)
            .sum();
        let is_same = found.is_some() && (before - now).0.abs() <= 2.0 * NUDGE_M;
        Some((route, is_same))
    }
}

/// Replaces each stop with the service over the same lanes that makes the trip quickest.
fn quickest_variants(workload: &Workload, depot: StopId, stops: &[StopId]) -> Vec<StopId> {
    // For each stop, each variant with the least time to it and the variant of the stop before that gives it.
    let mut layers = vec![vec![(depot, Ticks::ZERO, 0)]];
    for &stop in stops.iter().chain([&depot]) {
        let is_variant =
            |other: &StopId| *other == stop || stop != depot && workload.treated(*other) == workload.treated(stop);
        let reach = |variant: StopId| {
            let ways = layers[layers.len() - 1].iter().enumerate();
            let best = ways
                .map(|(index, &(from, time, _))| (time + workload.legs.time(from, variant), index))
                .min()
                .unwrap_or_default();
            (variant, best.0, best.1)
        };
        layers.push((stop.0..).map(StopId).take_while(is_variant).map(reach).collect());
    }
    let mut index = 0;
    let back = layers.iter().rev().map(|layer| {
        let (stop, _, before) = layer[index];
        index = before;
        stop
    });
    let mut chosen: Vec<_> = back.collect();
    chosen.reverse();
    chosen[1..chosen.len() - 1].to_vec()
}
