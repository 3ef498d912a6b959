//! Reads the solver's routes back as named vehicles with timed drives over roads.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Planner;
use crate::ids::{Id, IdVec};
use crate::plan::{Record, Step, Vehicle, VehicleId};
use crate::solver::ByMethod;
use crate::solver::route::Route;
use crate::solver::workload::Workload;
use crate::units::Seconds;

impl Planner<'_> {
    /// A vehicle of the previous plan keeps its name. New ones are numbered on from there, depot by depot.
    pub(super) fn vehicles(
        &self,
        routes: &ByMethod<Vec<Route>>,
        workloads: &ByMethod<Workload>,
        previous: Option<&Record>,
    ) -> IdVec<VehicleId, Vehicle> {
        let mut routes: Vec<_> =
            routes.entries().flat_map(|(method, routes)| routes.iter().map(move |route| (method, route))).collect();
        routes.sort_by_key(|&(method, route)| (route.depot, method, route.stops().min()));
        let old = previous.map_or(&[][..], |record| &record.vehicles);
        let mut last = old
            .iter()
            .filter_map(|vehicle| vehicle.name.strip_prefix('V')?.parse::<u32>().ok())
            .max()
            .map_or(0, u64::from);
        let digits = old
            .first()
            .map_or(routes.len().to_string().len(), |vehicle| vehicle.name.len().saturating_sub(1))
            .clamp(3, 6);
        let mut taken = FxHashSet::default();
        let names = routes.iter().map(|(_, route)| {
            // The published plan is a file that anyone may have edited, and names become file names.
            let is_usable =
                |name: &&String| (1..=32).contains(&name.len()) && name.chars().all(|c| c.is_ascii_alphanumeric());
            let kept = route
                .tag
                .map(|tag| &old[tag.index()].name)
                .filter(is_usable)
                .filter(|name| taken.insert(name.to_lowercase()));
            kept.cloned().unwrap_or_else(|| {
                last += 1;
                format!("V{last:0digits$}")
            })
        });
        let named: Vec<_> = names.zip(&routes).collect();
        let vehicle = |(name, &(method, route)): (String, &(_, &Route))| Vehicle {
            name,
            depot: route.depot,
            method,
            steps: self.steps(&workloads[method], route),
        };
        let mut vehicles: Vec<_> = named.into_par_iter().map(vehicle).collect();
        vehicles.sort_by(|a, b| (a.name.len(), &a.name).cmp(&(b.name.len(), &b.name)));
        vehicles.into()
    }

    fn steps(&self, workload: &Workload, route: &Route) -> Vec<Step> {
        let (rules, rhythm) = (&self.config.vehicle, &workload.rhythms[route.rhythm]);
        let (mut steps, mut now, mut shift, mut last_shift) = (Vec::new(), Seconds(0.0), 0, None);
        for (trip, plain) in (1..).zip(&route.trips) {
            shift += u32::from(last_shift.replace(rhythm.shift_of(plain.lap)) != Some(rhythm.shift_of(plain.lap)));
            if self.config.methods[workload.method_id].capacity.is_some() {
                now += rules.reload;
            }
            let mut previous = None;
            for (lane, treats) in plain.lanes(workload, route.depot) {
                if previous.replace(lane).is_some_and(|previous| self.network.turns_round(previous, lane)) {
                    now += rules.u_turn;
                }
                let speed = if treats { rules.treat_speed } else { rules.deadhead_speed };
                let start = now;
                now += speed.time_for(self.network.roads[lane.road()].length);
                steps.push(Step { lane, treats, shift, trip, start, end: now });
            }
        }
        steps
    }
}
