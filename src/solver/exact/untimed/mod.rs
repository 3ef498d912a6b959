//! Roadnet(o) where no reload or repeat binds, so that the order of a vehicle's drives does not matter.
//!
//! A vehicle's drives make a closed walk exactly when they are connected, reach its depot and leave every vertex with
//! even degree. The dynamic programme first finds which such patterns can occur on each boundary (`states`), and then
//! which lengths go with those that can be part of a solution (`fronts`). *Waste* is all that is driven beyond
//! treating each edge once each way. Allowing little of it keeps the tables small, so it is allowed bit by bit.

mod euler;
mod fronts;
mod join;
mod pattern;
mod states;
mod uses;

use fronts::Outcome;
use uses::Use;

use super::meter::{Decision, Meter, Stop};
use super::roads::{FAR, Roads, Tour};
use super::sweep::{Part, sweep};

/// Most solutions are found among this many states of each table. The beam widens until it drops none.
const FIRST_BEAM: usize = 200;
/// The longest front that is tried before more waste or a wider beam is tried instead.
const HASTY_FRONT: usize = 16;

/// What may be done with an edge. Its length is the cost of one deadhead drive.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// The cost of treating both directions, if some vehicle must.
    pub treat: Option<u64>,
    /// Whether a vehicle may drive it just once.
    pub one_way: bool,
    /// Whether the vehicle that treats it may drive it a third time.
    pub third_drive: bool,
    /// Whether two vehicles may treat it with one drive each, at the cost of a deadhead drive. Nothing makes these
    /// two drives opposite, so this relaxes the rules.
    pub split: bool,
    pub most_vehicles: usize,
}

impl Terms {
    pub fn free(treat: Option<u64>) -> Self {
        Self { treat, one_way: true, third_drive: true, split: false, most_vehicles: usize::MAX }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vehicle {
    /// A vertex that has an edge.
    pub depot: usize,
    pub limit: u64,
}

/// The question: can one of these fleets treat the edges, with all its tours together costing at most `total`?
pub struct Cover<'a> {
    pub roads: &'a Roads,
    pub terms: Vec<Terms>,
    pub fleets: Vec<Vec<Vehicle>>,
    pub total: u64,
}

/// One run of the dynamic programme.
struct Round<'a> {
    roads: &'a Roads,
    parts: &'a [Part],
    terms: Vec<Terms>,
    fleet: Vec<Vehicle>,
    /// The cost of all treating.
    work: u64,
    waste: u64,
    /// The most states that a table passes on.
    beam: usize,
}

impl Cover<'_> {
    /// A tour for each vehicle of one fleet, in its order. Some may be empty.
    pub fn solve(&self, meter: &mut Meter) -> Decision<Vec<Tour>> {
        let work: u64 = self.terms.iter().filter_map(|terms| terms.treat).sum();
        let mut open: Vec<_> = self.fleets.iter().filter_map(|fleet| Some((fleet, self.slack(fleet, work)?))).collect();
        let Some(root) = open.iter().find_map(|(fleet, _)| fleet.first()).map(|vehicle| vehicle.depot) else {
            let nothing_to_do = self.terms.iter().all(|terms| terms.treat.is_none());
            return Ok((nothing_to_do && !open.is_empty()).then(Vec::new));
        };
        meter.spend(100 * self.terms.len())?;
        let parts = sweep(self.roads, root);
        let step = (2 * self.roads.lengths.iter().sum::<u64>() / self.terms.len() as u64).max(1);
        let mut cycles = Vec::new();
        let (mut allowed, mut beam) = (0, FIRST_BEAM);
        while !open.is_empty() {
            let covers = |slack: u64| slack <= (allowed + allowed / 2).max(step / 4);
            let widen = open.iter().all(|&(_, slack)| covers(slack));
            let mut still_open = Vec::new();
            for (fleet, slack) in open {
                let waste = if covers(slack) { slack } else { allowed };
                if cycles.is_empty() && (waste > 0 || self.terms.iter().any(|terms| terms.split)) {
                    cycles = self.shortest_cycles(meter)?;
                }
                let (terms, usable) = self.narrowed(&cycles, fleet, work, waste);
                let round = Round { roads: self.roads, parts: &parts, terms, fleet: usable, work, waste, beam };
                match round.run(waste == slack, meter)? {
                    Outcome::Found(tours) => return Ok(Some(tours)),
                    Outcome::Exhausted if waste == slack => {}
                    Outcome::Exhausted | Outcome::Thinned => still_open.push((fleet, slack)),
                }
            }
            open = still_open;
            if widen { beam *= 4 } else { allowed = step.max(allowed * 5 / 2) }
        }
        Ok(None)
    }

    /// The most that a fleet can waste, unless it is too small even for the work.
    fn slack(&self, fleet: &[Vehicle], work: u64) -> Option<u64> {
        let room = fleet.iter().fold(0, |sum: u64, vehicle| sum.saturating_add(vehicle.limit)).min(self.total);
        let every_edge_twice = (2 * self.roads.lengths.iter().sum::<u64>()).saturating_mul(fleet.len() as u64);
        Some(room.checked_sub(work)?.min(every_edge_twice))
    }

    /// The length of the shortest cycle through each edge: an odd deadhead drive over it wastes at least that, unless
    /// treatments may be split.
    fn shortest_cycles(&self, meter: &mut Meter) -> Result<Vec<u64>, Stop> {
        let cycle = |(edge, &[a, b]): (usize, &[usize; 2])| {
            if self.roads.is_forest || !self.terms[edge].one_way {
                return Ok(FAR);
            }
            meter.spend(self.roads.search_work())?;
            Ok(self.roads.lengths[edge] + self.roads.distances(a, |other| other != edge)[b])
        };
        self.roads.ends.iter().enumerate().map(cycle).collect()
    }

    /// The terms and the fleet, less what is of no use with this much waste.
    fn narrowed(&self, cycles: &[u64], fleet: &[Vehicle], work: u64, waste: u64) -> (Vec<Terms>, Vec<Vehicle>) {
        let mut terms = self.terms.clone();
        let mut unit = 0;
        for (edge, terms) in terms.iter_mut().enumerate() {
            // The cycles are not known while nothing may be wasted, and only a drive of no length is then affordable.
            let length = self.roads.lengths[edge];
            terms.one_way &= *cycles.get(edge).unwrap_or(&length) <= if terms.split { FAR - 1 } else { waste };
            unit = gcd(gcd(unit, terms.treat.unwrap_or(0)), if terms.one_way { length } else { 2 * length });
        }
        // Every tour costs a multiple of `unit`, so the rest of a limit is of no use.
        let usable = |limit: u64| limit.min(work + waste) / unit.max(1) * unit;
        let fleet = fleet.iter().map(|&vehicle| Vehicle { limit: usable(vehicle.limit), ..vehicle }).collect();
        (terms, fleet)
    }
}

impl Round<'_> {
    /// A `thorough` run that drops no state goes on until it has dropped no point of a front either.
    fn run(&self, thorough: bool, meter: &mut Meter) -> Result<Outcome<Vec<Tour>>, Stop> {
        match self.fleet.len() {
            0..=2 => self.run_with::<2>(thorough, meter),
            3 => self.run_with::<3>(thorough, meter),
            4..=6 => self.run_with::<6>(thorough, meter),
            7..=16 => self.run_with::<16>(thorough, meter),
            _ => Err(Stop::Size),
        }
    }

    /// `N` is at least the size of the fleet.
    fn run_with<const N: usize>(&self, thorough: bool, meter: &mut Meter) -> Result<Outcome<Vec<Tour>>, Stop> {
        let tables = states::tables::<N>(self, meter)?;
        let is_whole = tables.iter().all(|table| table.kept.len() == table.inside.len());
        let nothing = if is_whole { Outcome::Exhausted } else { Outcome::Thinned };
        if tables.last().is_some_and(|table| table.kept.is_empty()) {
            return Ok(nothing);
        }
        let mut longest_front = 1;
        loop {
            match fronts::search(self, &tables, longest_front, meter)? {
                Outcome::Found(uses) => return Ok(Outcome::Found(self.tours(&uses))),
                Outcome::Thinned if (thorough && is_whole) || longest_front < HASTY_FRONT => longest_front *= 4,
                Outcome::Thinned => return Ok(Outcome::Thinned),
                Outcome::Exhausted => return Ok(nothing),
            }
        }
    }

    fn tours<const N: usize>(&self, uses: &[[Use; N]]) -> Vec<Tour> {
        let tour = |(index, vehicle): (usize, &Vehicle)| {
            euler::tour(self.roads, vehicle.depot, &uses.iter().map(|all| all[index]).collect::<Vec<_>>())
        };
        self.fleet.iter().enumerate().map(tour).collect()
    }
}

/// Every way to put `count` like vehicles at the depots.
pub fn fleets(depots: &[usize], count: usize, limit: u64, meter: &mut Meter) -> Result<Vec<Vec<Vehicle>>, Stop> {
    let mut fleets = vec![(0, Vec::new())];
    for _ in 0..count {
        let most = fleets.len() * depots.len();
        meter.spend(most * count)?;
        meter.hold(most * (count + 2) * size_of::<Vehicle>())?;
        let grow = |(first, fleet): &(usize, Vec<Vehicle>)| {
            let with = |place| (place, [&fleet[..], &[Vehicle { depot: depots[place], limit }]].concat());
            (*first..depots.len()).map(with).collect::<Vec<_>>()
        };
        fleets = fleets.iter().flat_map(grow).collect();
    }
    Ok(fleets.into_iter().map(|(_, fleet)| fleet).collect())
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
