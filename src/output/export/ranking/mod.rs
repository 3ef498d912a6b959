//! What each new depot would save, or the loss of each would cost, and whether that is more than chance.

mod files;

pub use self::files::write_ranking;
use crate::model::RoadMap;
use crate::model::ids::DepotId;
use crate::model::units::Seconds;

/// Of a whole fleet, or a difference between two. Less is better, and each field outweighs those that follow it.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct Figure {
    /// The most urgent first.
    pub unserved_m: Vec<i64>,
    pub fleet_cost: f64,
    pub vehicles: i64,
    pub time: Seconds,
}

impl Figure {
    pub fn unserved_km(&self) -> f64 {
        self.unserved_m.iter().sum::<i64>() as f64 / 1000.0
    }

    fn minus(&self, other: &Self) -> Self {
        Self {
            unserved_m: self.unserved_m.iter().zip(&other.unserved_m).map(|(own, other)| own - other).collect(),
            fleet_cost: self.fleet_cost - other.fleet_cost,
            vehicles: self.vehicles - other.vehicles,
            time: self.time - other.time,
        }
    }

    fn is_like(&self, other: &Self, noise: &Noise) -> bool {
        let gap = self.minus(other);
        gap.unserved_km().abs() <= noise.unserved_km
            && gap.vehicles.abs() <= noise.vehicles
            && gap.time.0.abs() <= noise.time.0
    }
}

/// The results of each seed, with things as they are and with the change.
pub struct Trial {
    pub depot: DepotId,
    pub before: Vec<Figure>,
    pub after: Vec<Figure>,
}

/// By how much two searches of one question differ.
#[derive(Clone, Default)]
pub struct Noise {
    pub unserved_km: f64,
    pub vehicles: i64,
    pub time: Seconds,
}

impl Noise {
    fn of(trial: &Trial) -> Self {
        let gaps = [&trial.before, &trial.after].map(|seeds| seeds[0].minus(&seeds[seeds.len() - 1]));
        Self {
            unserved_km: gaps.iter().map(|gap| gap.unserved_km().abs()).fold(0.0, f64::max),
            vehicles: gaps.iter().map(|gap| gap.vehicles.abs()).max().unwrap_or(0),
            time: Seconds(gaps.iter().map(|gap| gap.time.0.abs()).fold(0.0, f64::max)),
        }
    }
}

pub struct Ranked {
    /// From 1.
    pub rank: u32,
    pub depot: DepotId,
    pub name: String,
    pub change: Figure,
    pub noise: Noise,
    /// The change is no more than the noise.
    pub is_like_none: bool,
    /// Nor is the gap to the one that is ranked above it.
    pub is_like_previous: bool,
}

impl Ranked {
    pub fn note(&self) -> &'static str {
        match (self.is_like_none, self.is_like_previous) {
            (true, _) => "no more than noise",
            (_, true) => "within noise of the one above",
            _ => "",
        }
    }
}

pub struct Ranking {
    /// Of sites, and otherwise of losses.
    pub adds: bool,
    /// The best site first, or the depot that is missed the least.
    pub rows: Vec<Ranked>,
}

impl Ranking {
    pub fn of(map: &RoadMap, trials: &[Trial], adds: bool) -> Self {
        let best =
            |seeds: &[Figure]| seeds.iter().reduce(|a, b| if b < a { b } else { a }).expect("each has a seed").clone();
        // Two seeds may agree by chance, so no noise counts as less than the mean.
        let mean = |part: fn(Noise) -> f64| trials.iter().map(Noise::of).map(part).sum::<f64>() / trials.len() as f64;
        let (unserved_km, time) = (mean(|noise| noise.unserved_km), Seconds(mean(|noise| noise.time.0)));
        let ranked = |trial: &Trial| {
            let (before, after, own) = (best(&trial.before), best(&trial.after), Noise::of(trial));
            let noise = Noise { unserved_km: own.unserved_km.max(unserved_km), time: own.time.max(time), ..own };
            Ranked {
                rank: 0,
                depot: trial.depot,
                name: map.depots[trial.depot].name.clone(),
                change: after.minus(&before),
                is_like_none: after.is_like(&before, &noise),
                is_like_previous: false,
                noise,
            }
        };
        let mut rows = Vec::from_iter(trials.iter().map(ranked));
        rows.sort_by(|a, b| a.change.partial_cmp(&b.change).unwrap_or(std::cmp::Ordering::Equal));
        for index in 0..rows.len() {
            let is_like = |above: &Ranked| {
                [above, &rows[index]].iter().any(|it| above.change.is_like(&rows[index].change, &it.noise))
            };
            (rows[index].rank, rows[index].is_like_previous) =
                (index as u32 + 1, rows[..index].last().is_some_and(is_like));
        }
        Self { adds, rows }
    }
}
