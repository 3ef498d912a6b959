//! Lays a truck's fixes on the roads, by a hidden Markov model with time.
//!
//! The likeliest reading comes first. Rival readings then pay for each metre that they share with it, as in the diverse
//! M-best solutions of Batra and others. What they keep all the same is sure. What they go round is unsure, and so is
//! their way round.

mod ground;
mod run;
#[cfg(test)]
mod tests;
mod viterbi;
mod waypoints;

pub use self::ground::Ground;
pub use self::run::{Mark, Run, Visit};
use self::viterbi::{Doubt, Evidence, LONGEST_SILENCE, likeliest};
pub use self::waypoints::Waypoint;
use crate::model::Fix;
use crate::model::units::{Metres, Seconds};

const RIVALS: usize = 2;
/// How much longer a rival's way may be, as a share: where the truck had no time to spare, and at most.
const DETOUR: [f64; 2] = [0.25, 1.5];
/// No road is sure that was driven in a longer silence.
const LONGEST_SURE_SILENCE: Seconds = Seconds(300.0);
/// Of the standard deviation of a fix. The least allows for the map's own errors.
const ERROR_M: [f64; 2] = [6.0, 15.0];

pub struct Drive {
    pub waypoints: Vec<Waypoint>,
    pub runs: Vec<Run>,
    /// With only those visits that the likeliest reading lacks.
    pub rivals: Vec<Run>,
    /// The waypoints that the truck reached by no road of the map, each with the one that it came from.
    pub off_the_map: Vec<[usize; 2]>,
}

impl Drive {
    /// The fixes are in order of time.
    pub fn of(ground: &Ground, fixes: &[Fix]) -> Self {
        let waypoints = waypoints::waypoints(fixes);
        let places = Vec::from_iter(waypoints.iter().map(|waypoint| ground.places_near(waypoint.position)));
        // Half of all errors are under two thirds of their standard deviation. Twice the median leaves a margin.
        let typical = median(places.iter().filter_map(|places| Some(places.first()?.1))).unwrap_or_default();
        let evidence =
            Evidence { ground, waypoints: &waypoints, places, error_m: (2.0 * typical).clamp(ERROR_M[0], ERROR_M[1]) };
        let stops = likeliest(&evidence, &[]);
        let off_the_map =
            stops.windows(2).filter(|pair| pair[1].way.is_none()).map(|pair| [pair[0].waypoint, pair[1].waypoint]);
        let mut drive = Self {
            waypoints: waypoints.clone(),
            runs: Run::all(ground, &stops),
            rivals: Vec::new(),
            off_the_map: off_the_map.collect(),
        };
        drive.doubt_silences();
        for _ in 0..RIVALS {
            drive.compare(Run::all(ground, &likeliest(&evidence, &drive.doubts())));
        }
        drive
    }

    /// From one mark to the next.
    pub fn seconds(&self, from: Mark, to: Mark) -> Seconds {
        self.waypoints[to.waypoint].arrived - self.waypoints[from.waypoint].left
    }

    /// As the crow flies, and without the leaps of a receiver that was off.
    pub fn length_off_the_map(&self, [from, to]: [usize; 2]) -> Metres {
        let (from, to) = (self.waypoints[from], self.waypoints[to]);
        from.position.chord(to.position) * f64::from(to.arrived - from.left <= LONGEST_SILENCE)
    }

    pub fn matched_fixes(&self) -> usize {
        self.runs.iter().flat_map(|run| &run.marks).map(|mark| self.waypoints[mark.waypoint].fixes).sum()
    }

    fn doubt_silences(&mut self) {
        /// A truck that is this near its last fix has stood there.
        const STOOD: Metres = Metres(100.0);
        let is_silent = |next: usize| {
            let (from, to) = (self.waypoints[next.saturating_sub(1)], self.waypoints[next]);
            to.arrived - from.left > LONGEST_SURE_SILENCE && from.position.chord(to.position) > STOOD
        };
        for run in &mut self.runs {
            let first = run.marks[0].waypoint;
            for visit in &mut run.visits {
                visit.is_sure = !visit.waypoints.clone().any(|next| next > first && is_silent(next));
            }
        }
    }

    fn doubts(&self) -> Vec<Doubt> {
        let legs = || {
            self.runs
                .iter()
                .flat_map(|run| run.marks.windows(2))
                .map(|pair| (pair[1], pair[1].along - pair[0].along, self.seconds(pair[0], pair[1]).0))
        };
        let usual_speed = median(legs().map(|(_, metres, seconds)| metres / seconds)).unwrap_or_default();
        let mut doubts = vec![Doubt { arcs: Vec::new(), detour: DETOUR[0] }; self.waypoints.len()];
        for (mark, metres, seconds) in legs() {
            doubts[mark.waypoint].detour = (usual_speed * seconds / metres.max(1.0) - 1.0).clamp(DETOUR[0], DETOUR[1]);
        }
        for visit in self.runs.iter().flat_map(|run| &run.visits).filter(|visit| visit.is_sure) {
            let (first, last) =
                (visit.waypoints.start().saturating_sub(1), (visit.waypoints.end() + 1).min(doubts.len() - 1));
            for doubt in &mut doubts[first..=last] {
                doubt.arcs.push(visit.arc);
            }
        }
        doubts
    }

    fn compare(&mut self, mut rival: Vec<Run>) {
        let theirs = Vec::from_iter(rival.iter().flat_map(|run| run.visits.iter().cloned()));
        for visit in self.runs.iter_mut().flat_map(|run| &mut run.visits) {
            visit.is_sure &= is_among(visit, &theirs);
        }
        let ours = Vec::from_iter(self.runs.iter().flat_map(|run| run.visits.iter().cloned()));
        for run in &mut rival {
            run.visits.retain(|visit| !is_among(visit, &ours));
            for visit in &mut run.visits {
                visit.is_sure = false;
            }
        }
        self.rivals.extend(rival.into_iter().filter(|run| !run.visits.is_empty()));
    }
}

/// Whether another reading drives about as much of the same arc, at about the same time.
fn is_among(visit: &Visit, others: &[Visit]) -> bool {
    const SLACK_M: f64 = 30.0;
    let first = others.partition_point(|other| other.waypoints.end() + 1 < *visit.waypoints.start());
    let meanwhile = others[first..].iter().take_while(|other| *other.waypoints.start() <= visit.waypoints.end() + 1);
    let shared: f64 = meanwhile
        .filter(|other| other.arc == visit.arc)
        .map(|other| (other.to.min(visit.to) - other.from.max(visit.from)).max(0.0))
        .sum();
    shared >= (visit.length() - SLACK_M).max(visit.length() / 2.0)
}

pub fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values = Vec::from_iter(values);
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
