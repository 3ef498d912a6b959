//! Reads the solver's cycles back as named vehicles with timed drives over roads.

use rayon::prelude::*;

use super::Formulation;
use super::convoys::convoy_times;
use super::names::Crew;
use super::passes::number_passes;
use crate::model::ids::{ArcId, DepotId, Id, IdVec, MethodId, TruckId};
use crate::model::text::natural_key;
use crate::model::units::Seconds;
use crate::model::{Lanes, Step, Vehicle, VehicleId};
use crate::network::Times;
use crate::solver::quantities::WaitFactor;
use crate::solver::solution::{Cycle, Drive};

pub(super) struct Trip {
    pub shift: u32,
    pub depot: DepotId,
    /// Each arc, with the lanes that it treats.
    pub drives: Vec<(ArcId, Option<Lanes>)>,
}

impl Formulation<'_> {
    pub(super) fn vehicles(&self, cycles: &[Cycle], factor: WaitFactor) -> IdVec<VehicleId, Vehicle> {
        let mut cycles: Vec<_> = cycles.iter().collect();
        cycles.sort_by_key(|cycle| (cycle.station.depot, cycle.station.kind, cycle.jobs().min()));
        let drive = |(crew, cycle): (Crew, &&Cycle)| self.driven_by(&crew, &self.trips(cycle, factor));
        let mut vehicles: Vec<_> = self.names(&cycles).into_par_iter().zip(&cycles).flat_map_iter(drive).collect();
        vehicles.sort_by_cached_key(|vehicle| natural_key(&vehicle.name));
        number_passes(self.network, &mut vehicles, self.trace.is_none());
        vehicles.into()
    }

    pub(super) fn trips(&self, cycle: &Cycle, factor: WaitFactor) -> Vec<Trip> {
        let refined = self.refine(cycle, factor);
        let (cycle, jobs) =
            refined.as_ref().map_or((cycle, &*self.problem.jobs), |(cycle, jobs)| (cycle, jobs.as_slice()));
        let drive = |drive: &Drive| (drive.arc, drive.job.map(|job| jobs[job.index()].lanes()));
        let trips = cycle.trips.iter();
        trips
            .map(|trip| Trip { shift: trip.shift, depot: trip.depot, drives: trip.drives.iter().map(drive).collect() })
            .collect()
    }

    /// A vehicle for each of the crew. Their home is where their first trip begins.
    pub(super) fn driven_by(&self, crew: &[(TruckId, String)], trips: &[Trip]) -> Vec<Vehicle> {
        let trucks = crew.iter().map(|&(truck, _)| &self.map.fleet.trucks[truck]);
        let times = convoy_times(self.config, self.map, self.network, trucks);
        let times = times.unwrap_or_else(|| Times::new(self.config, self.network, &self.map.fleet.trucks[crew[0].0]));
        let convoy = Vec::from_iter(crew.iter().filter(|_| crew.len() > 1).map(|(_, name)| name.clone()));
        let vehicle = |(place, (truck, name)): (usize, &(TruckId, String))| Vehicle {
            name: name.clone(),
            depot: trips[0].depot,
            truck: *truck,
            convoy: convoy.clone(),
            steps: self.steps(times, trips, place),
        };
        crew.iter().enumerate().map(vehicle).collect()
    }

    fn steps(&self, times: Times, trips: &[Trip], place_in_convoy: usize) -> Vec<Step> {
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
                for (index, &(arc, lanes)) in drives.iter().enumerate() {
                    now += times.last_turn(&arcs[..=index]);
                    let (start, method) = (now, self.method(arc, lanes).unwrap_or(purpose));
                    now += if lanes.is_some() { times.treating(arc) } else { times.deadhead(arc) };
                    let pass = lanes.and_then(|lanes| lanes.pass_of(place_in_convoy));
                    let pass = pass.filter(|&pass| pass <= self.network.driving(arc).passes);
                    steps.push(Step { arc, pass, method, from_depot: *depot, shift, trip: number, start, end: now });
                }
            }
        }
        steps
    }

    fn method(&self, arc: ArcId, lanes: Option<Lanes>) -> Option<MethodId> {
        lanes.and(self.network.roads[arc.road()].duty).map(|duty| duty.method)
    }

    /// A trip's material, or else the first method that it treats by.
    fn purpose(&self, trip: &Trip) -> Option<MethodId> {
        let mut methods = trip.drives.iter().filter_map(|&(arc, lanes)| self.method(arc, lanes));
        methods.clone().find(|&method| self.config.methods[method].spreads()).or_else(|| methods.next())
    }
}
