//! Roadnet(o) with its table kept in factors.
//!
//! Vehicles meet only in who maintains which edge, so Theorem 9's table is a product of one-vehicle tables. This
//! hands the edges out one by one, and asks the one-vehicle programme whether a share can still be done. It is
//! exponential in the number of edges, and far ahead where few edges have many vehicles or much slack.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::meter::{Decision, Meter, Stop};
use super::model::Duty;
use super::roadnet::Roadnet;
use super::roads::Tour;

/// The search recurses once for each edge.
const MOST_EDGES: usize = 1000;
/// One share may use this fraction of a turn, so that a hard one does not hide an easy solution.
const SHARES_PER_TURN: u64 = 4;

/// What is known of the shares of one duty. It outlasts a turn and a size of fleet.
#[derive(Default)]
pub struct Sharing {
    possible: FxHashMap<Vec<usize>, Tour>,
    /// No share that holds one of these can be done.
    impossible: Vec<Vec<usize>>,
    /// The shares that were not decided in this turn, and why.
    open: FxHashMap<Vec<usize>, Stop>,
    held: usize,
}

struct Sharer<'a, 'm> {
    known: &'a mut Sharing,
    roadnet: &'a mut Roadnet<'m>,
    duty: &'a Duty,
    vehicles: usize,
    work_per_share: u64,
    tours: Vec<Tour>,
}

impl Sharing {
    pub fn solve(
        &mut self,
        roadnet: &mut Roadnet,
        duty: &Duty,
        vehicles: usize,
        meter: &mut Meter,
    ) -> Decision<Vec<Tour>> {
        if duty.edges.len() > MOST_EDGES {
            return Err(Stop::Size);
        }
        let mut edges = duty.edges.clone();
        edges.sort_by_cached_key(|&edge| (roadnet.model.longest_gap(edge), Reverse(roadnet.round_trip(duty, edge))));
        self.open.clear();
        let work_per_share = meter.work_left() / SHARES_PER_TURN;
        let mut search = Sharer { known: self, roadnet, duty, vehicles, work_per_share, tours: Vec::new() };
        if search.hand_out(&edges, meter)? {
            return Ok(Some(search.tours));
        }
        match self.open.values().any(|&stop| stop == Stop::Work) {
            true => Err(Stop::Work),
            false if self.open.is_empty() => Ok(None),
            false => Err(Stop::Size),
        }
    }
}

impl Sharer<'_, '_> {
    fn hand_out(&mut self, edges: &[usize], meter: &mut Meter) -> Result<bool, Stop> {
        let Some((&edge, rest)) = edges.split_first() else { return Ok(true) };
        for vehicle in 0..self.tours.len() {
            let mut share = self.tours[vehicle].maintains.clone();
            share.insert(share.partition_point(|&other| other < edge), edge);
            let Tour { depot, walk, .. } = &self.tours[vehicle];
            meter.spend(10 * walk.len())?;
            let grown = if self.roadnet.model.allows(*depot, walk, &[edge]) {
                Some(Tour { depot: *depot, maintains: share, walk: walk.clone() })
            } else {
                self.tour_for(share, meter)?
            };
            if let Some(grown) = grown {
                let before = std::mem::replace(&mut self.tours[vehicle], grown);
                if self.hand_out(rest, meter)? {
                    return Ok(true);
                }
                self.tours[vehicle] = before;
            }
        }
        if self.tours.len() < self.vehicles
            && let Some(tour) = self.tour_for(vec![edge], meter)?
        {
            self.tours.push(tour);
            if self.hand_out(rest, meter)? {
                return Ok(true);
            }
            self.tours.pop();
        }
        Ok(false)
    }

    /// A tour for a share, if one is found.
    fn tour_for(&mut self, share: Vec<usize>, meter: &mut Meter) -> Result<Option<Tour>, Stop> {
        if let Some(tour) = self.known.possible.get(&share) {
            return Ok(Some(tour.clone()));
        }
        meter.spend(self.known.impossible.len())?;
        let duty = Duty { edges: share, depots: self.duty.depots.clone() };
        if self.known.open.contains_key(&duty.edges)
            || self.known.impossible.iter().any(|edges| edges.iter().all(|&edge| duty.has(edge)))
        {
            return Ok(None);
        }
        let result = meter.within(self.work_per_share, |meter| self.roadnet.one_vehicle(&duty, meter));
        self.known.held += 200 + 64 * duty.edges.len();
        match &result {
            Ok(Some(tour)) => drop(self.known.possible.insert(duty.edges, tour.clone())),
            Ok(None) => self.known.impossible.push(duty.edges),
            Err(stop) => drop(self.known.open.insert(duty.edges, *stop)),
        }
        meter.spend(0)?;
        meter.hold(self.known.held)?;
        Ok(result.ok().flatten())
    }
}
