//! Finds roads that are listed as unserved though one more vehicle could treat them.
//!
//! It draws up that vehicle's cycle by quickest paths, and believes only a cycle that passes the replay.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clock::Clock;
use super::replay::replay;
use super::streets::{Hop, Streets};
use super::{Rule, Violation, trucks_used, wait_factor};
use crate::input::config::Config;
use crate::model::ids::{DepotId, IdVec, TruckId};
use crate::model::units::Seconds;
use crate::model::{Driving, Duty, NodeId, Passage, Record, RecordedStep, RecordedVehicle, Speed, Truck, hops, place};
use crate::network::Road;

/// A plan may round the time of each step up, so a cycle that fits by less is not held against it.
const ROUNDING: Seconds = Seconds(0.02);

pub fn check(config: &Config, streets: &Streets, record: &Record) -> Vec<Violation> {
    let listed: FxHashSet<_> = record.unserved.iter().flat_map(|line| hops(line)).map(place).collect();
    let mut omitted = Vec::new();
    for road in streets.network.roads.iter() {
        let steps = road.nodes.windows(2).filter_map(|pair| streets.hop(pair[0], pair[1]));
        let forward: Vec<_> = steps.collect();
        // A line cannot tell a segment from one that lies exactly on it.
        let is_listed = |hop: &Hop| {
            listed.contains(&place((streets.position(hop.from), streets.position(hop.to))))
                && streets.overlaid(hop.segment).count() == 1
        };
        if let Some(duty) = road.duty
            && forward.iter().any(is_listed)
        {
            omitted.push(Omitted { road, duty, forward });
        }
    }

    let (map, used) = (streets.map, trucks_used(config, streets.map, record));
    let spare = map.fleet.available().filter(|(id, truck)| truck.count.is_none_or(|count| used[*id] < count));
    let stations: Vec<_> = spare.flat_map(|(id, _)| map.depots.ids().map(move |store| (id, store))).collect();
    let housed: IdVec<DepotId, _> = map.depots.iter().map(|depot| record.fleet_at(&depot.name) as u32).collect();
    let servable_from = |&(id, store): &(TruckId, DepotId)| {
        let (truck, site) = (&map.fleet.trucks[id], &map.depots[store]);
        let home_for = |index: usize| {
            // Each pass, or even each direction of it, may take a vehicle of its own.
            let (duty, road) = (omitted[index].duty, omitted[index].road);
            let needed =
                u32::from(road.passes()) * if config.vehicle.same_vehicle { 1 } else { road.directions_needed() };
            let may_serve = truck.count.is_none_or(|count| used[id] + needed <= count)
                // A follower that has no lane must keep up, which a vehicle by itself does not show.
                && (road.abreast() == 1 || road.driving.iter().all(|driving| keeps_up(config, driving)))
                && site.methods.contains(&duty.method)
                && truck.methods.contains(&duty.method)
                && duty.vehicle.is_none_or(|tie| map.fleet.honours(id, tie));
            let may_house = |&home: &DepotId| {
                (home == store || config.vehicle.reload_anywhere && config.methods[duty.method].capacity.is_some())
                    && map.depots[home].max_vehicles.is_none_or(|room| housed[home] + needed <= room)
                    && [truck.depot, duty.depot].into_iter().flatten().all(|tie| tie == home)
            };
            let distance = |home: &DepotId| map.depots[*home].position.distance(site.position).0;
            let homes = map.depots.ids().filter(|_| may_serve).filter(may_house);
            Some((index, homes.min_by(|a, b| distance(a).total_cmp(&distance(b)))?))
        };
        let mut servable: Vec<_> = (0..omitted.len()).filter_map(home_for).collect();
        if !servable.is_empty() {
            let streets = streets.as_met_by(truck.size_class);
            let base = Base::new(config, &streets, store, truck, wait_factor(config, record));
            servable.retain(|&(index, home)| base.can_serve(&omitted[index], home));
        }
        servable.into_iter().map(|(index, _)| index)
    };
    let mut servable: Vec<_> = stations.par_iter().flat_map_iter(servable_from).collect();
    servable.sort_unstable();
    servable.dedup();
    let violation = |index: usize| {
        let road = omitted[index].road;
        Violation::new(Rule::Servable, streets.map.labels[road.label].phrase()).near(road.line[0])
    };
    servable.into_iter().map(violation).collect()
}

fn keeps_up(config: &Config, driving: &Driving) -> bool {
    let rules = &config.vehicle;
    driving.deadhead.map_or(rules.deadhead_speed, Speed::kmh) >= driving.treat.map_or(rules.treat_speed, Speed::kmh)
}

struct Omitted<'a> {
    road: &'a Road,
    duty: Duty,
    forward: Vec<Hop>,
}

/// Each hop of a trip, and whether it is treated.
type Drives = Vec<(Hop, bool)>;

/// For each hop that a search has reached, the hop next to it on the way back to where the search began.
type Tree = FxHashMap<Hop, Option<Hop>>;

/// A depot at which to load, and the quickest ways out from it and home.
struct Base<'a> {
    config: &'a Config,
    streets: &'a Streets<'a>,
    depot: DepotId,
    truck: &'a Truck,
    wait_factor: f64,
    out: Tree,
    home: Tree,
}

impl<'a> Base<'a> {
    fn new(config: &'a Config, streets: &'a Streets<'a>, depot: DepotId, truck: &'a Truck, wait_factor: f64) -> Self {
        let mut base = Self { config, streets, depot, truck, wait_factor, out: Tree::default(), home: Tree::default() };
        let exits = streets.exits(streets.gate(depot));
        base.out = base.search(exits.iter().copied(), false, None);
        base.home = base.search(exits.iter().map(|exit| exit.reversed()), true, None);
        base
    }

    fn can_serve(&self, Omitted { duty, forward, road }: &Omitted, home: DepotId) -> bool {
        let backward: Vec<_> = forward.iter().rev().map(|hop| hop.reversed()).collect();
        let (there, back) = (forward.as_slice(), backward.as_slice());
        let in_shifts =
            |shifts: &[&[&[&[Hop]]]]| self.cycle(*duty, home, shifts).is_some_and(|cycle| self.is_valid(*duty, &cycle));
        let works = |trips: &[&[&[Hop]]]| in_shifts(&[trips]);
        let may_take_two_shifts = self.config.priorities[duty.priority].waits[0] >= self.truck.shift * 2.0;
        if self.streets.passage(back[0]) == Passage::Barred {
            works(&[&[there]])
        } else if duty.either {
            let has_every_pass = |direction: usize| road.driving[direction].passes == road.passes();
            has_every_pass(0) && works(&[&[there]]) || has_every_pass(1) && works(&[&[back]])
        } else if !self.config.vehicle.same_vehicle {
            works(&[&[there]]) && works(&[&[back]])
        } else {
            works(&[&[there, back]])
                || works(&[&[back, there]])
                || works(&[&[there], &[back]])
                || may_take_two_shifts && in_shifts(&[&[&[there]], &[&[back]]])
        }
    }

    /// A vehicle that works these shifts, each given as its trips.
    fn cycle(&self, duty: Duty, home: DepotId, shifts: &[&[&[&[Hop]]]]) -> Option<RecordedVehicle> {
        let (map, mut steps, mut trip) = (self.streets.map, Vec::new(), 0);
        let [to_store, from_store] = if home == self.depot { Default::default() } else { self.commute(home)? };
        for (shift, trips) in (1..).zip(shifts) {
            let treating = trips.iter().map(|runs| self.trip(runs)).collect::<Option<Vec<_>>>()?;
            let all = [&to_store].into_iter().chain(&treating).chain([&from_store]).filter(|drives| !drives.is_empty());
            for (index, drives) in all.enumerate() {
                trip += 1;
                steps.extend(drives.iter().map(|&(hop, treats)| RecordedStep {
                    shift,
                    trip,
                    pass: treats.then_some(1),
                    method: self.config.methods[duty.method].name.clone(),
                    from_depot: (index > 0 && home != self.depot).then(|| map.depots[self.depot].name.clone()),
                    priority: None,
                    road: Default::default(),
                    line: vec![self.streets.position(hop.from), self.streets.position(hop.to)],
                }));
            }
        }
        let (name, depot) = (self.truck.name.clone().unwrap_or_default(), map.depots[home].name.clone());
        Some(RecordedVehicle {
            name,
            depot,
            fleet_row: self.truck.row.as_ref().map(|row| row.name.clone()),
            convoy: None,
            steps,
        })
    }

    /// From another depot to this one, and back.
    fn commute(&self, home: DepotId) -> Option<[Drives; 2]> {
        let exits = self.streets.exits(self.streets.gate(home));
        let quickest = |tree: &Tree, hops: &mut dyn Iterator<Item = Hop>| {
            let paths = hops.filter_map(|hop| Some([vec![hop], path(tree, hop)?].concat()));
            paths.min_by_key(Vec::len).map(|hops| Vec::from_iter(hops.into_iter().map(|hop| (hop, false))))
        };
        let mut back = quickest(&self.out, &mut exits.iter().map(|exit| exit.reversed()))?;
        back.reverse();
        Some([quickest(&self.home, &mut exits.iter().copied())?, back])
    }

    /// From the depot and back, treating these runs of hops.
    fn trip(&self, runs: &[&[Hop]]) -> Option<Drives> {
        let (mut drives, mut last) = (Drives::new(), None::<Hop>);
        for run in runs {
            let approach = match last {
                None => path(&self.out, run[0])?,
                // Only a road that a depot reaches is worth a search of its own.
                Some(_) if !self.out.contains_key(&run[0]) => return None,
                Some(last) => {
                    let mut between = path(&self.search([last].into_iter(), false, Some(run[0])), run[0])?;
                    between.pop();
                    between
                }
            };
            drives.extend(approach.into_iter().rev().map(|hop| (hop, false)).chain(run.iter().map(|&hop| (hop, true))));
            last = run.last().copied();
        }
        drives.extend(path(&self.home, last?)?.into_iter().map(|hop| (hop, false)));
        Some(drives)
    }

    fn is_valid(&self, duty: Duty, vehicle: &RecordedVehicle) -> bool {
        let cycle = replay(self.config, self.streets, vehicle);
        let time = (cycle.length + ROUNDING * (vehicle.steps.len() + 2) as f64) * self.config.vehicle.margin;
        cycle.violations.is_empty()
            && time <= self.truck.shift * f64::from(vehicle.steps.last().map_or(1, |step| step.shift))
            && time <= self.config.priorities[duty.priority].waits[0] * self.wait_factor
    }

    /// Dijkstra's search over hops, for as long as a shift lasts. Restrictions via ways are left to the replay.
    fn search(&self, starts: impl Iterator<Item = Hop>, backwards: bool, goal: Option<Hop>) -> Tree {
        let (streets, rules) = (self.streets, &self.config.vehicle);
        let clock = Clock { rules, truck: self.truck, streets };
        let microseconds = |time: Seconds| (time.0 * 1e6) as u64;
        let driving = |hop: Hop| microseconds(clock.driving(hop, false));
        let starts = starts.filter(|&hop| streets.is_legal(hop));
        let mut queue: BinaryHeap<_> = starts.map(|hop| Reverse((driving(hop), hop, None))).collect();
        let mut tree = Tree::default();
        while let Some(Reverse((time, hop, parent))) = queue.pop() {
            if tree.contains_key(&hop) {
                continue;
            }
            tree.insert(hop, parent);
            if Some(hop) == goal {
                break;
            }
            if time > microseconds(self.truck.shift) {
                continue;
            }
            let junction: NodeId = if backwards { hop.from } else { hop.to };
            for &exit in streets.exits(junction) {
                let next = if backwards { exit.reversed() } else { exit };
                let (arrival, exit) = if backwards { (next, hop) } else { (hop, next) };
                if streets.is_legal(next) && !tree.contains_key(&next) && !streets.is_illegal_turn(arrival, exit) {
                    let turning = microseconds(clock.turning(arrival, exit, |other| streets.is_barred(arrival, other)));
                    queue.push(Reverse((time + turning + driving(next), next, Some(hop))));
                }
            }
        }
        tree
    }
}

/// The hops from beside `hop` back to where the search began.
fn path(tree: &Tree, hop: Hop) -> Option<Vec<Hop>> {
    Some(std::iter::successors(*tree.get(&hop)?, |hop| tree[hop]).collect())
}
