//! Reads the solver's cycles back as named vehicles with timed drives over roads.

use rayon::prelude::*;

use super::Formulation;
use super::passes::number_passes;
use crate::model::ids::{ArcId, DepotId, Id, IdVec, MethodId, TruckId};
use crate::model::units::Seconds;
use crate::model::{Step, Vehicle, VehicleId};
use crate::network::Times;
use crate::solver::quantities::WaitFactor;
use crate::solver::solution::{Cycle, Drive};

pub(super) struct Trip {
    pub shift: u32,
    pub depot: DepotId,
    /// Each arc, with the pass that it treats.
    pub drives: Vec<(ArcId, Option<u8>)>,
}

impl Formulation<'_> {
    pub(super) fn vehicles(&self, cycles: &[Cycle], factor: WaitFactor) -> IdVec<VehicleId, Vehicle> {
        let mut cycles: Vec<_> = cycles.iter().collect();
        cycles.sort_by_key(|cycle| (cycle.station.depot, cycle.station.kind, cycle.jobs().min()));
        let vehicle = |((truck, name), cycle): (_, &&Cycle)| self.vehicle(name, truck, &self.trips(cycle, factor));
        let mut vehicles: Vec<_> = self.names(&cycles).into_par_iter().zip(&cycles).map(vehicle).collect();
        vehicles.sort_by_cached_key(|vehicle| {
            let stem = vehicle.name.trim_end_matches(|c: char| c.is_ascii_digit());
            (stem.to_owned(), vehicle.name.len(), vehicle.name.clone())
        });
        number_passes(self.network, &mut vehicles, self.trace.is_none());
        vehicles.into()
    }

    pub(super) fn trips(&self, cycle: &Cycle, factor: WaitFactor) -> Vec<Trip> {
        let refined = self.refine(cycle, factor);
        let (cycle, jobs) =
            refined.as_ref().map_or((cycle, &*self.problem.jobs), |(cycle, jobs)| (cycle, jobs.as_slice()));
        let drive = |drive: &Drive| (drive.arc, drive.job.map(|job| jobs[job.index()].pass));
        let trips = cycle.trips.iter();
        trips
            .map(|trip| Trip { shift: trip.shift, depot: trip.depot, drives: trip.drives.iter().map(drive).collect() })
            .collect()
    }

    /// Its home is where its first trip begins.
    pub(super) fn vehicle(&self, name: String, truck: TruckId, trips: &[Trip]) -> Vehicle {
        let times = Times::new(self.config, self.network, &self.map.fleet.trucks[truck]);
        let (mut steps, mut now, mut number) = (Vec::new(), Seconds(0.0), 0);
        for (shift, own) in (1..).zip(trips.chunk_by(|a, b| a.shift == b.shift)) {
            for trip @ Trip { depot, drives, .. } in own {
                // A drive to a store is for the sake of the trip that follows it, and the last drive home for the one before.
                let (earlier, later) = trips.split_at(number as usize);
                let purpose =
                    later.iter().chain(earlier.iter().rev()).find_map(|trip| self.purpose(trip)).unwrap_or_default();
                number += 1;
                now += self.purpose(trip).map_or(Seconds(0.0), |method| times.loading(method));
                let arcs: Vec<_> = drives.iter().map(|&(arc, _)| arc).collect();
                for (index, &(arc, pass)) in drives.iter().enumerate() {
                    now += times.last_turn(&arcs[..=index]);
                    let (start, method) = (now, self.method(arc, pass).unwrap_or(purpose));
                    now += if pass.is_some() { times.treating(arc) } else { times.deadhead(arc) };
                    steps.push(Step { arc, pass, method, from_depot: *depot, shift, trip: number, start, end: now });
                }
            }
        }
        Vehicle { name, depot: trips[0].depot, truck, steps }
    }

    fn method(&self, arc: ArcId, pass: Option<u8>) -> Option<MethodId> {
        pass.and(self.network.roads[arc.road()].duty).map(|duty| duty.method)
    }

    /// A trip's material, or else the first method that it treats by.
    fn purpose(&self, trip: &Trip) -> Option<MethodId> {
        let mut methods = trip.drives.iter().filter_map(|&(arc, pass)| self.method(arc, pass));
        methods.clone().find(|&method| self.config.methods[method].spreads()).or_else(|| methods.next())
    }
}
