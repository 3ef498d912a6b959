//! Roadnet(o) for the edges of one method: picks the algorithms that apply, and lets them take turns.

use super::answer::Algorithm;
use super::meter::{Decision, Meter, Stop};
use super::model::{Duty, Model};
use super::roads::Tour;
use super::sharing::Sharing;
use super::untimed::{self, Cover, Terms};
use super::{cutting, timed};

/// The work of each algorithm's first turn. Every later turn is four times the last.
const FIRST_TURN: u64 = 4_000_000;

pub struct Roadnet<'a> {
    pub model: &'a Model,
    /// The costliest algorithm that an answer has rested on so far.
    pub algorithm: Algorithm,
    /// Each vertex's distance from each depot.
    from_depots: Vec<(usize, Vec<u64>)>,
}

#[derive(Clone, Copy)]
enum Approach {
    /// Tours of at most this length, whatever their trips and gaps.
    Untimed(u64),
    /// One tour of at most this length that keeps the limit on trips.
    Trips {
        length: u64,
        relaxed: bool,
    },
    Timed,
    Shared,
}

/// An approach, and whether its no holds for the real rules. Its yes is always checked against them.
type Attempt = (Approach, bool);

impl<'a> Roadnet<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { model, algorithm: Algorithm::Bounds, from_depots: Vec::new() }
    }

    /// Tours for as few vehicles as can do the duty, unless that takes more than `most`.
    pub fn fewest(&mut self, duty: &Duty, most: usize, meter: &mut Meter) -> Decision<Vec<Tour>> {
        let mut sharing = Sharing::default();
        for vehicles in 1..=most.min(duty.edges.len()) {
            if let Some(tours) = self.decide(duty, vehicles, &mut sharing, meter)? {
                return Ok(Some(tours));
            }
            if vehicles == 1 && most > 1 && self.one_each(duty, meter)?.is_none() {
                break;
            }
        }
        Ok(None)
    }

    /// A vehicle for each edge. If that fails, no fleet will do.
    fn one_each(&mut self, duty: &Duty, meter: &mut Meter) -> Decision<()> {
        let mut known: Option<Tour> = None;
        for &edge in &duty.edges {
            if !known.as_ref().is_some_and(|tour| self.model.allows(tour.depot, &tour.walk, &[edge])) {
                known = self.one_vehicle(&Duty { edges: vec![edge], depots: duty.depots.clone() }, meter)?;
                if known.is_none() {
                    return Ok(None);
                }
            }
        }
        Ok(Some(()))
    }

    pub fn one_vehicle(&mut self, duty: &Duty, meter: &mut Meter) -> Decision<Tour> {
        Ok(self.at_most(duty, 1, meter)?.and_then(|mut tours| tours.pop()))
    }

    /// Tours for at most this many vehicles.
    pub fn at_most(&mut self, duty: &Duty, vehicles: usize, meter: &mut Meter) -> Decision<Vec<Tour>> {
        self.decide(duty, vehicles.min(duty.edges.len()), &mut Sharing::default(), meter)
    }

    fn decide(
        &mut self,
        duty: &Duty,
        vehicles: usize,
        sharing: &mut Sharing,
        meter: &mut Meter,
    ) -> Decision<Vec<Tour>> {
        if !self.is_within_bounds(duty, vehicles, meter)? {
            return Ok(None);
        }
        let mut attempts = self.attempts(duty, vehicles);
        let mut turn = FIRST_TURN;
        while !attempts.is_empty() {
            let mut unfinished = Vec::new();
            for (approach, no_is_final) in attempts {
                // Where the fast programme decides, sharing is only there for fleets too large for it.
                let patient = matches!(approach, Approach::Untimed(_)) && self.is_untimed(duty);
                let work = if patient { turn.saturating_mul(16) } else { turn };
                let before = self.algorithm;
                let result = meter.within(work, |meter| self.attempt(approach, duty, vehicles, sharing, meter));
                let is_valid = |tour: &Tour| self.model.allows(tour.depot, &tour.walk, &tour.maintains);
                let decided = match &result {
                    Ok(Some(tours)) => tours.iter().all(is_valid),
                    Ok(None) => no_is_final,
                    Err(_) => false,
                };
                if decided {
                    self.algorithm = self.algorithm.max(self.name(approach, vehicles));
                    return Ok(result?.map(|tours| tours.into_iter().filter(|t| !t.maintains.is_empty()).collect()));
                }
                self.algorithm = before;
                meter.spend(0)?;
                unfinished.extend((result == Err(Stop::Work)).then_some((approach, no_is_final)));
            }
            attempts = unfinished;
            turn = turn.saturating_mul(4);
        }
        Err(Stop::Size)
    }

    /// Whether the fleet is large enough for the work, and each edge near enough to a depot.
    fn is_within_bounds(&mut self, duty: &Duty, vehicles: usize, meter: &mut Meter) -> Result<bool, Stop> {
        let (model, roads) = (self.model, &self.model.roads);
        meter.spend(10 * duty.edges.len() * duty.depots.len())?;
        for &depot in &duty.depots {
            if self.from_depots.iter().all(|known| known.0 != depot) {
                meter.spend(roads.search_work())?;
                self.from_depots.push((depot, roads.distances(depot, |_| true)));
            }
        }
        // Each direction takes up at least its length in every gap of its vehicle's time.
        let share = |&edge: &usize| model.work(&[edge]) as f64 / model.longest_gap(edge).max(1) as f64;
        let in_reach = |&edge: &usize| self.round_trip(duty, edge) <= model.max_trip.min(model.longest_gap(edge));
        Ok(vehicles > 0
            && duty.edges.iter().all(|&edge| model.max_passes[edge] > 0)
            && duty.edges.iter().all(in_reach)
            && duty.edges.iter().map(share).sum::<f64>() <= vehicles as f64 * (1.0 + 1e-9))
    }

    /// The shortest closed walk from one of the duty's depots over an edge.
    pub fn round_trip(&self, duty: &Duty, edge: usize) -> u64 {
        let [a, b] = self.model.roads.ends[edge];
        let depots = self.from_depots.iter().filter(|known| duty.depots.contains(&known.0));
        depots.map(|(_, to)| to[a] + self.model.roads.lengths[edge] + to[b]).min().unwrap_or(u64::MAX)
    }

    /// A length within which no gap can be broken, and one that no tour needs to exceed if gaps are left aside.
    ///
    /// A valid tour can go home by the shortest way once it has driven every direction. It is then no longer than one
    /// gap, and no less fair. That way home may break a limit on passes, except on a tree.
    pub fn gapless_lengths(&self, duty: &Duty) -> (u64, u64) {
        let model = self.model;
        let safe = duty.edges.iter().map(|&edge| model.shortest_gap(edge)).min();
        let may_shorten = model.roads.is_forest || model.max_passes.iter().all(|&passes| passes == usize::MAX);
        let enough = if may_shorten { duty.edges.iter().map(|&edge| model.longest_gap(edge)).max() } else { None };
        (safe.unwrap_or(model.max_length), enough.unwrap_or(model.max_length))
    }

    fn is_untimed(&self, duty: &Duty) -> bool {
        let (safe, enough) = self.gapless_lengths(duty);
        safe == enough && enough <= self.model.max_trip
    }

    /// The approaches that apply, cheapest first.
    fn attempts(&self, duty: &Duty, vehicles: usize) -> Vec<Attempt> {
        let (safe, enough) = self.gapless_lengths(duty);
        let is_theorem_2 = self.model.roads.is_forest && safe == enough;
        let mut attempts = vec![(Approach::Untimed(enough), true)];
        if !self.is_untimed(duty) {
            attempts.push((Approach::Untimed(safe.min(self.model.max_trip)), false));
            if vehicles == 1 && self.model.max_trip < safe {
                attempts.push((Approach::Trips { length: safe, relaxed: false }, is_theorem_2));
            }
            if vehicles == 1 && self.model.max_trip < enough && !is_theorem_2 {
                attempts.push((Approach::Trips { length: enough, relaxed: true }, true));
            }
            attempts.push((Approach::Timed, true));
        }
        attempts.extend((vehicles > 1).then_some((Approach::Shared, true)));
        attempts
    }

    fn attempt(
        &mut self,
        approach: Approach,
        duty: &Duty,
        vehicles: usize,
        sharing: &mut Sharing,
        meter: &mut Meter,
    ) -> Decision<Vec<Tour>> {
        match approach {
            Approach::Untimed(limit) => without_time(self.model, duty, vehicles, limit, meter),
            Approach::Trips { length, relaxed } => {
                Ok(cutting::trips(self.model, duty, length, relaxed, meter)?.map(|tour| vec![tour]))
            }
            Approach::Timed => timed::solve(self.model, duty, vehicles, meter),
            Approach::Shared => sharing.solve(self, duty, vehicles, meter),
        }
    }

    fn name(&self, approach: Approach, vehicles: usize) -> Algorithm {
        match approach {
            Approach::Untimed(_) => Algorithm::FastRoadnet,
            Approach::Trips { .. } => Algorithm::TreeCutting,
            Approach::Timed if vehicles == 1 => Algorithm::one_route(self.model),
            Approach::Timed => Algorithm::Roadnet,
            Approach::Shared => Algorithm::FactoredRoadnet,
        }
    }
}

/// Tours of at most `limit` that keep the limits on passes.
fn without_time(model: &Model, duty: &Duty, vehicles: usize, limit: u64, meter: &mut Meter) -> Decision<Vec<Tour>> {
    let terms = |edge: usize| Terms {
        third_drive: model.max_passes[edge] > 1,
        ..Terms::free(duty.has(edge).then(|| model.work(&[edge])))
    };
    let terms = (0..model.max_passes.len()).map(terms).collect();
    let fleets = untimed::fleets(&duty.depots, vehicles, limit, meter)?;
    Cover { roads: &model.roads, terms, fleets, total: u64::MAX }.solve(meter)
}
