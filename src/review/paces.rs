//! How fast the trucks really went, and what turns and reloads took.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::matching::{Drive, Mark, Run, Visit};
use super::passes::Pass;
use super::routes::route_of;
use super::{Storm, TrackId};
use crate::model::ids::{ArcId, IdVec};
use crate::model::units::{Metres, Seconds};
use crate::model::{Hop, VehicleRules};
use crate::network::Turn;

/// A speed is the median of those over such lengths, so that it holds the usual waits at lights and not the rare ones.
const SAMPLE_M: f64 = 500.0;
const LEAST_SPEED_SAMPLES: usize = 10;
const LEAST_DELAY_SAMPLES: usize = 5;
/// A truck that stands or is silent for longer is not on its way.
const LONGEST_WAIT: Seconds = Seconds(120.0);
/// A fix this near a turn may be from the wait there.
const TURN_M: f64 = 20.0;
const YARD: Metres = Metres(150.0);
/// Any other stay at a depot is a drive past it, or a break.
const RELOAD: [Seconds; 2] = [Seconds(120.0), Seconds(3600.0)];

#[derive(Default)]
pub struct Paces {
    /// In km/h, by class of road, with its slip roads: while treating, and otherwise.
    pub speeds: BTreeMap<String, [Option<Measured>; 2]>,
    /// In seconds.
    pub delays: BTreeMap<Delay, Measured>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Delay {
    LeftTurn,
    RightTurn,
    UTurn,
    Reload,
}

impl Delay {
    /// The stable word for scripts, and the message for people.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::LeftTurn => ("left_turn", "delay-left-turn"),
            Self::RightTurn => ("right_turn", "delay-right-turn"),
            Self::UTurn => ("u_turn", "delay-u-turn"),
            Self::Reload => ("reload", "delay-reload"),
        }
    }

    /// What a config gives it.
    pub fn in_rules(self, rules: &mut VehicleRules) -> &mut Seconds {
        match self {
            Self::LeftTurn => &mut rules.left_turn,
            Self::RightTurn => &mut rules.right_turn,
            Self::UTurn => &mut rules.u_turn,
            Self::Reload => &mut rules.reload,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Measured {
    pub median: f64,
    /// Half of the samples lie between these.
    pub quartiles: [f64; 2],
    pub samples: usize,
}

impl Measured {
    fn of(mut values: Vec<f64>, least: usize) -> Option<Self> {
        values.sort_by(f64::total_cmp);
        let quartile = |number: usize| values[number * values.len() / 4];
        (values.len() >= least).then(|| Self {
            median: quartile(2),
            quartiles: [quartile(1), quartile(3)],
            samples: values.len(),
        })
    }
}

/// A class of road, and whether the truck treats it.
type Kind<'a> = (&'a str, bool);

/// One truck's drive, with what says whether it was treating.
struct Witness<'a> {
    storm: Storm<'a>,
    passes: &'a IdVec<ArcId, Vec<Pass>>,
    truck: TrackId,
    drive: &'a Drive,
    /// Whether its planned route treats each segment. `None` where it both treats and only drives it.
    planned: FxHashMap<Hop, Option<bool>>,
}

impl Paces {
    pub(super) fn measure(storm: Storm, drives: &IdVec<TrackId, Drive>, passes: &IdVec<ArcId, Vec<Pass>>) -> Self {
        let witnesses =
            Vec::from_iter(drives.entries().map(|(truck, drive)| Witness::new(storm, passes, truck, drive)));
        let (mut paces, mut speeds, mut delays) =
            (Self::default(), BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (kind, kmh) in witnesses.iter().flat_map(Witness::speeds) {
            speeds.entry(kind).or_default().push(kmh);
        }
        for ((class, treats), samples) in speeds {
            if let Some(measured) = Measured::of(samples, LEAST_SPEED_SAMPLES) {
                paces.speeds.entry(class.to_owned()).or_default()[usize::from(!treats)] = Some(measured);
            }
        }
        for (delay, time) in
            witnesses.iter().flat_map(|witness| witness.turns(&paces).into_iter().chain(witness.reloads()))
        {
            delays.entry(delay).or_default().push(time.0);
        }
        paces.delays = delays
            .into_iter()
            .filter_map(|(delay, times)| Some((delay, Measured::of(times, LEAST_DELAY_SAMPLES)?)))
            .collect();
        paces
    }
}

impl<'a> Witness<'a> {
    fn new(storm: Storm<'a>, passes: &'a IdVec<ArcId, Vec<Pass>>, truck: TrackId, drive: &'a Drive) -> Self {
        let mut planned = FxHashMap::default();
        for step in route_of(storm, truck).iter().flat_map(|route| &route.steps) {
            for hop in step.hops() {
                let known = planned.entry(hop).or_insert(Some(step.treats()));
                *known = known.filter(|&treats| treats == step.treats());
            }
        }
        Self { storm, passes, truck, drive, planned }
    }

    /// By the log, or else by the plan. Failing both, the only pass that a maintained road got must have been its treatment.
    fn kind(&self, run: &Run, visit: &Visit, along: f64) -> Option<Kind<'a>> {
        let (network, arc) = (self.storm.ground.network, visit.arc);
        let road = &network.roads[arc.road()];
        let treats = self.storm.tracks[self.truck].works_at(run.time_at(&self.drive.waypoints, along)).or_else(|| {
            let mut line = network.line(arc);
            let is_only_pass = self.passes[arc].iter().filter(|pass| pass.is_sure).count() == 1;
            let guessed = if road.duty.is_some() { is_only_pass.then_some(true) } else { Some(false) };
            self.planned.get(&(line.next()?, line.next()?)).copied().unwrap_or(guessed)
        });
        Some((self.storm.map.labels[road.label].highway.trim_end_matches("_link"), treats.filter(|_| visit.is_sure)?))
    }

    fn turn(&self, pair: &[Visit]) -> Option<Delay> {
        match self.storm.ground.network.turn(pair[0].arc, pair[1].arc) {
            Turn::Ahead => None,
            Turn::Left => Some(Delay::LeftTurn),
            Turn::Right => Some(Delay::RightTurn),
            Turn::Round | Turn::ThroughMedian => Some(Delay::UTurn),
        }
    }

    /// From the arrival at the first mark to that at the last. `None` if the truck pauses on the way, or at the last.
    fn time_over(&self, marks: &[Mark], longest_wait: Seconds) -> Option<Seconds> {
        let waypoint = |mark: &Mark| self.drive.waypoints[mark.waypoint];
        let is_unbroken = marks.iter().all(|mark| waypoint(mark).stand() <= longest_wait)
            && marks.windows(2).all(|pair| self.drive.seconds(pair[0], pair[1]) <= LONGEST_WAIT);
        is_unbroken.then(|| waypoint(&marks[marks.len() - 1]).arrived - waypoint(&marks[0]).arrived)
    }

    /// In km/h, from the legs that are clear of any turn.
    fn speeds(&self) -> Vec<(Kind<'a>, f64)> {
        let (mut samples, mut open) = (Vec::new(), BTreeMap::<Kind, (f64, Seconds)>::new());
        for (run, leg) in self.drive.runs.iter().flat_map(|run| run.marks.windows(2).map(move |leg| (run, leg))) {
            let (from, to) = (leg[0].along, leg[1].along);
            let is_clear =
                run.visits_between(from - TURN_M, to + TURN_M).windows(2).all(|pair| self.turn(pair).is_none());
            let mut kinds = run.visits_between(from, to).iter().map(|visit| self.kind(run, visit, (from + to) / 2.0));
            let kind = kinds.next().flatten().filter(|&kind| is_clear && kinds.all(|other| other == Some(kind)));
            let Some((kind, time)) = kind.zip(self.time_over(leg, LONGEST_WAIT)) else { continue };
            let (metres, seconds) = open.entry(kind).or_default();
            (*metres, *seconds) = (*metres + to - from, *seconds + time);
            if *metres >= SAMPLE_M {
                samples.push((kind, std::mem::take(metres) / 1000.0 / std::mem::take(seconds).hours()));
            }
        }
        samples
    }

    /// What the way past each lone turn took, beyond the driving at the measured speeds.
    fn turns(&self, paces: &Paces) -> Vec<(Delay, Seconds)> {
        const LONGEST_TURN: Seconds = Seconds(240.0);
        let delay = |run: &Run, pair: &[Visit]| {
            let (delay, at) = (self.turn(pair)?, pair[1].along);
            let first = run.marks.partition_point(|mark| mark.along < at - TURN_M).checked_sub(1)?;
            let marks = run.marks.get(first..=run.marks.partition_point(|mark| mark.along <= at + TURN_M))?;
            let (from, to) = (marks[0].along, marks[marks.len() - 1].along);
            let near = run.visits_between(from - TURN_M, to + TURN_M);
            let driving = run.visits_between(from, to).iter().map(|visit| {
                let (class, treats) = self.kind(run, visit, visit.along.max(from))?;
                let metres = (visit.along + visit.length()).min(to) - visit.along.max(from);
                Some(Seconds(3.6 * metres / paces.speeds.get(class)?[usize::from(!treats)]?.median))
            });
            let is_alone = near.windows(2).filter_map(|pair| self.turn(pair)).count() == 1;
            Some((delay, self.time_over(marks, LONGEST_TURN).filter(|_| is_alone)? - driving.sum::<Option<Seconds>>()?))
        };
        self.drive.runs.iter().flat_map(|run| run.visits.windows(2).filter_map(move |pair| delay(run, pair))).collect()
    }

    /// The time spent standing in each call at a depot, between two drives.
    fn reloads(&self) -> Vec<(Delay, Seconds)> {
        let depots = &self.storm.map.depots;
        let in_yard = Vec::from_iter(
            self.drive
                .waypoints
                .iter()
                .map(|at| (depots.iter().any(|depot| depot.position.chord(at.position) < YARD), at)),
        );
        let stays = Vec::from_iter(in_yard.chunk_by(|a, b| a.0 == b.0));
        let between_drives =
            stays.get(1..stays.len().saturating_sub(1)).unwrap_or_default().iter().filter(|stay| stay[0].0);
        let times = between_drives.map(|stay| {
            let mut standing = stay.iter().map(|(_, at)| at).filter(|at| at.stand().0 > 0.0);
            standing.next().map_or(Seconds(0.0), |first| standing.next_back().unwrap_or(first).left - first.arrived)
        });
        times.filter(|&time| RELOAD[0] <= time && time <= RELOAD[1]).map(|time| (Delay::Reload, time)).collect()
    }
}
