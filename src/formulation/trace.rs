//! Finds today's arcs in the published plan. It goes by place, so OSM may renumber, split, merge or nudge its ways.

use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};
use rustc_hash::FxHashMap;

use crate::input::config::Config;
use crate::model::ids::{ArcId, Id, IdVec, RoadId};
use crate::model::units::{Metres, Position, angle_between};
use crate::model::{Hop, Record, RecordedStep, hops};
use crate::network::Network;
use crate::solver::previous::OldVehicle;

/// How far a road may have been moved on the map, and how far turned, and still be the same road.
const NUDGE_M: f64 = 15.0;
const TWIST_DEGREES: f64 = 50.0;

/// Where in the published plan an arc was treated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub vehicle: OldVehicle,
    pub step: usize,
    pub pass: u8,
    hop: usize,
    /// Metres into the hop, which may have gained nodes since.
    offset: u32,
}

impl Spot {
    pub fn made_by(self, vehicle: OldVehicle) -> Self {
        Self { vehicle, ..self }
    }
}

pub struct Trace<'a> {
    pub record: &'a Record,
    /// Each arc's treatments with the method that it has today, in driving order.
    pub spots: IdVec<ArcId, Vec<Spot>>,
    pub was_unserved: IdVec<RoadId, bool>,
}

impl<'a> Trace<'a> {
    pub fn new(config: &Config, network: &Network, record: &'a Record) -> Self {
        let mut spots = IdVec::filled(Vec::new(), 2 * network.roads.len());
        let lines = record.unserved.iter().flat_map(|line| hops(line));
        let unserved = Tracks::new(lines.flat_map(|(a, b)| [((a, b), ()), ((b, a), ())]));
        for (id, method) in config.methods.entries() {
            let mut treated = FxHashMap::<Hop, Vec<Spot>>::default();
            for (old, vehicle) in record.vehicles.iter().enumerate() {
                for (step, driven) in
                    vehicle.steps.iter().enumerate().filter(|(_, step)| step.treats() && step.method == method.name)
                {
                    for (hop, ends) in hops(&driven.line).enumerate() {
                        treated.entry(ends).or_default().push(Spot {
                            vehicle: OldVehicle::new(old),
                            step,
                            hop,
                            pass: driven.pass.unwrap_or(1),
                            offset: 0,
                        });
                    }
                }
            }
            let tracks = Tracks::new(treated.into_iter());
            let arcs =
                network.arcs().filter(|arc| network.roads[arc.road()].duty.is_some_and(|duty| duty.method == id));
            let mut claims = Vec::new();
            for arc in arcs {
                let probe = probe(network, arc);
                // A short road that was left out must not pass for the treated one that it continues.
                let was_left_out = unserved.along(probe).is_some_and(|(hop, ())| *hop == probe);
                let track = tracks.along(probe).filter(|(hop, _)| *hop == probe || !was_left_out);
                claims.extend(track.map(|(hop, passes)| Claim { hop: *hop, passes, arc, probe }));
            }
            claims.sort_by_key(|claim| (claim.hop, claim.arc));
            for rivals in claims.chunk_by(|a, b| a.hop == b.hop) {
                share_out(rivals, &mut spots);
            }
        }
        let was_unserved =
            network.roads.ids().map(|road| unserved.along(probe(network, road.forward())).is_some()).collect();
        Self { record, spots, was_unserved }
    }

    /// Whether each treatment of one arc ran straight on into the next, and that had no other. True of untreated arcs.
    pub fn ran_on(&self, arc: ArcId, next: ArcId) -> bool {
        let follows = |(a, b): (&Spot, &Spot)| {
            let steps = &self.record.vehicles[a.vehicle.index()].steps;
            a.vehicle == b.vehicle && a < b && b.step <= a.step + 1 && steps[a.step].trip == steps[b.step].trip
        };
        self.spots[arc].len() == self.spots[next].len() && self.spots[arc].iter().zip(&self.spots[next]).all(follows)
    }
}

/// An arc that runs along a hop of the published plan.
struct Claim<'a> {
    hop: Hop,
    passes: &'a [Spot],
    arc: ArcId,
    probe: Hop,
}

/// An arc that has the very same hop wins over one beside it. Two that have it lie on top of each other.
fn share_out(rivals: &[Claim], spots: &mut IdVec<ArcId, Vec<Spot>>) {
    let exact: Vec<_> = rivals.iter().filter(|claim| claim.probe == claim.hop).collect();
    for (claim, &spot) in exact.iter().cycle().zip(rivals[0].passes) {
        spots[claim.arc].push(spot);
    }
    if exact.is_empty() {
        for claim in rivals {
            let offset = claim.hop.0.distance(claim.probe.0).0 as u32;
            spots[claim.arc].extend(claim.passes.iter().map(|&spot| Spot { offset, ..spot }));
        }
    }
}

/// Whether published steps have this length, but for nudges.
pub fn is_as_long<'a>(steps: impl Iterator<Item = &'a RecordedStep>, length: Metres) -> bool {
    let before: Metres = steps.flat_map(|step| hops(&step.line)).map(|(a, b)| a.distance(b)).sum();
    (before - length).0.abs() <= 2.0 * NUDGE_M
}

/// The longest hop of an arc, which stands for it.
fn probe(network: &Network, arc: ArcId) -> Hop {
    let span = |(a, b): &Hop| u64::from(a.lon_e7.abs_diff(b.lon_e7)) + u64::from(a.lat_e7.abs_diff(b.lat_e7));
    let (a, b) = hops(&network.roads[arc.road()].line).max_by_key(span).unwrap_or_default();
    if arc.is_forward() { (a, b) } else { (b, a) }
}

/// Hops that were driven, by place.
struct Tracks<T>(RTree<Track<T>>);

type Track<T> = GeomWithData<Line<[f64; 3]>, (Hop, T)>;

impl<T> Tracks<T> {
    fn new(hops: impl Iterator<Item = (Hop, T)>) -> Self {
        let track =
            |(hop, data): (Hop, T)| GeomWithData::new(Line::new(hop.0.on_sphere(), hop.1.on_sphere()), (hop, data));
        Self(RTree::bulk_load(hops.map(track).collect()))
    }

    /// The nearest hop that runs the same way as this one past its middle.
    fn along(&self, hop: Hop) -> Option<&(Hop, T)> {
        let [a, b] = [hop.0, hop.1].map(Position::on_sphere);
        let middle = [0, 1, 2].map(|axis| a[axis].midpoint(b[axis]));
        let twist = |other: &Hop| angle_between(other.0.heading(other.1), hop.0.heading(hop.1)).abs();
        let near = self
            .0
            .locate_within_distance(middle, NUDGE_M * NUDGE_M)
            .filter(|other| twist(&other.data.0) <= TWIST_DEGREES);
        let nearest = near.min_by_key(|other| (other.data.0 != hop, other.distance_2(&middle).to_bits(), other.data.0));
        nearest.map(|other| &other.data)
    }
}
