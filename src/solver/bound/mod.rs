//! Lower bounds on the vehicles that some methods need, and on their time.
//!
//! A vehicle spends all of its time treating, loading, turning or deadheading, so the shares of time that the roads
//! demand add up to at most the fleet. Deadhead is bounded by cuts, which trips must cross, and by a flow, which must
//! balance. Each is paid from its own part of a road's time, so the two add up.

mod covering;
mod cuts;
mod flow;
mod map;
mod planes;
mod refute;
mod sharing;
mod shortcuts;
#[cfg(test)]
mod tests;

use self::map::{Burden, Map};
pub use self::refute::MOST_EXACT_ROADS;
use crate::model::units::Seconds;

/// The work with its division among vehicles forgotten, in unrounded units.
pub struct Relaxation<'a> {
    pub vertices: usize,
    pub roads: Vec<Road>,
    /// From one arc into the next. Road `r` has the arcs `2r` and, backwards, `2r + 1`.
    pub turns: Vec<([usize; 2], Seconds)>,
    /// No plan can share out one road between two vehicles.
    pub roads_are_indivisible: bool,
    pub demands: Vec<Demand<'a>>,
    /// The gates of the depots that are of use.
    pub depots: Vec<usize>,
    /// The longest that it takes to spread one load.
    pub load_time: Seconds,
    pub reload: Seconds,
    /// Every trip begins with loading.
    pub always_loads: bool,
    /// Otherwise there is one round, and the first wait is a deadline.
    pub repeats: bool,
    pub longest_cycle: Seconds,
}

pub struct Road {
    pub ends: [usize; 2],
    /// The least time in which it can be driven forwards, and backwards. `None` where that is barred.
    pub times: [Option<Seconds>; 2],
}

impl Road {
    fn least_time(&self) -> Seconds {
        self.times.iter().flatten().copied().reduce(Seconds::min).unwrap_or(Seconds(f64::INFINITY))
    }
}

/// One treatment of one road, in all the passes and directions that it needs.
pub struct Demand<'a> {
    pub road: usize,
    /// For each pass that it needs, whether forwards will do, and backwards.
    pub needs: Vec<[bool; 2]>,
    pub time: Seconds,
    /// The U-turn at a dead end.
    pub turning: Seconds,
    /// In full loads.
    pub loads: f64,
    /// The longest wait after each pass. The last repeats.
    pub waits: &'a [Seconds],
    /// One vehicle treats it both ways.
    pub is_round_trip: bool,
}

/// What no plan avoids in one longest cycle, in seconds.
struct Work {
    treating: f64,
    /// Deadhead and turns.
    idle: f64,
    /// All roads together.
    all: Burden,
}

/// Leaves room for the rounding errors of sums.
fn round_up(amount: f64) -> f64 {
    (amount - 1e-6).ceil()
}

impl Relaxation<'_> {
    pub fn add_vertex(&mut self) -> usize {
        self.vertices += 1;
        self.vertices - 1
    }

    /// The fewest vehicles and, if it is asked for, the least time of all cycles together. More steps can raise both.
    pub fn bounds(&self, with_time: bool, steps: u64) -> (u32, Seconds) {
        if self.demands.is_empty() {
            return (0, Seconds(0.0));
        }
        let rate = |demand: &Demand| self.longest_cycle.0 / self.period(demand.waits);
        let differs = with_time && self.demands.iter().any(|demand| rate(demand) != 1.0);
        let (work, once) = rayon::join(|| self.work(rate, steps), || differs.then(|| self.work(|_| 1.0, steps)));
        let fleet = self.fewest_vehicles(&work);
        (fleet as u32, Seconds(if with_time { self.time(&once.unwrap_or(work), fleet) } else { 0.0 }))
    }

    fn fewest_vehicles(&self, work: &Work) -> f64 {
        let cycle = self.longest_cycle.0;
        let mut classes: Vec<_> = self.demands.iter().map(|demand| demand.waits).collect();
        classes.sort_by_key(|waits| waits.as_ptr());
        classes.dedup();
        // In one round, all that is as urgent as a class must be treated by its deadline.
        let due = |waits: &&[Seconds]| {
            let urgent = self.demands.iter().filter(|demand| !self.repeats && demand.waits[0] <= waits[0]);
            urgent.map(|demand| demand.time.0 + demand.loads * self.reload.0).sum::<f64>() / waits[0].0
        };
        let weights = (0..=20).filter(|_| self.always_loads && self.repeats).map(|step| f64::from(step) / 20.0);
        let weighted = weights.map(|weight| {
            let most = classes.iter().map(|waits| self.most_useful(waits, weight)).fold(f64::MIN_POSITIVE, f64::max);
            (work.treating + weight * work.idle) / cycle / most
        });
        let mut fleet = round_up(classes.iter().map(due).chain(weighted).fold(1.0, f64::max));
        // Each vehicle more has to load, too.
        while round_up(self.time(work, fleet) / cycle) > fleet && self.reload < self.longest_cycle {
            fleet = round_up(self.time(work, fleet) / cycle);
        }
        fleet
    }

    fn time(&self, work: &Work, vehicles: f64) -> f64 {
        let loads = if self.always_loads { work.all.trips(1.0).max(vehicles) } else { work.all.loads_per_cycle };
        work.treating + work.idle + loads * self.reload.0
    }

    /// `rate` is how often a road is treated in one longest cycle.
    fn work(&self, rate: impl Fn(&Demand) -> f64, steps: u64) -> Work {
        let rates: Vec<_> = self.demands.iter().map(rate).collect();
        let each = || self.demands.iter().zip(rates.iter().copied());
        let burdens: Vec<_> = each().map(|(demand, rate)| self.burden(demand, rate)).collect();
        let turning: f64 = each().map(|(demand, rate)| demand.turning.0 * rate).sum();
        Work {
            treating: each().map(|(demand, rate)| demand.time.0 * rate).sum(),
            idle: sharing::idle_time(&Map::new(self, &burdens), &rates, turning, steps),
            all: burdens.into_iter().fold(Burden::default(), Burden::join),
        }
    }

    fn burden(&self, demand: &Demand, rate: f64) -> Burden {
        let share = ((demand.time + demand.turning).0 + demand.loads * self.reload.0) / self.period(demand.waits);
        let passes = demand.needs.len() as f64 * rate;
        Burden { share, loads: demand.loads, loads_per_cycle: demand.loads * rate, passes }
    }

    /// The longest that the waits between a road's treatments can be on average.
    fn period(&self, waits: &[Seconds]) -> f64 {
        if !self.repeats {
            return self.longest_cycle.0;
        }
        let means = (1..=waits.len()).map(|passes| waits[..passes].iter().copied().sum::<Seconds>().0 / passes as f64);
        means.fold(waits[waits.len() - 1].0, f64::max).min(self.longest_cycle.0)
    }

    /// The most that one vehicle can give of treating, on roads of one class, plus `weight` times its idle driving.
    /// It is below 1 because loads are whole: a part-used load takes a full reload.
    fn most_useful(&self, waits: &[Seconds], weight: f64) -> f64 {
        let (mut cycle, mut most) = (0.0, 0.0f64);
        for passes in 1.. {
            cycle = (cycle + waits[waits.len().min(passes) - 1].0).min(self.longest_cycle.0);
            let full_loads = (cycle / (self.load_time + self.reload).0).floor();
            for loads in [1.0, full_loads.max(1.0), full_loads + 1.0] {
                let driving = (cycle - loads * self.reload.0).max(0.0);
                let treating = driving.min(loads * self.load_time.0);
                let useful = treating / (passes as f64 * self.period(waits)) + weight * (driving - treating) / cycle;
                most = most.max(useful).max(weight * driving / cycle);
            }
            if cycle >= self.longest_cycle.0 {
                break;
            }
        }
        most
    }
}
