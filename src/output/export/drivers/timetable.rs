//! A vehicle's cycle as plain instructions.

use super::junction::Manoeuvre;
use super::landmark;
use super::legs::{Leg, legs, lines};
use super::wording::{arrow, briefly, lane, verb, way};
use crate::model::ids::PriorityId;
use crate::model::units::{Metres, Position, Seconds};
use crate::model::{Step, Vehicle};
use crate::output::export::figures::{length, shifts, trips};
use crate::output::export::loads::{Load, load};
use crate::output::export::outcome::Stages;
use crate::output::export::text::distance;

pub struct Instruction<'a> {
    pub shift: u32,
    pub trip: u32,
    /// From 1, through the cycle.
    pub number: usize,
    /// Since the start of the shift.
    pub time: Seconds,
    pub place: Position,
    pub activity: Activity,
    pub arrow: char,
    /// Such as "turn left onto 605".
    pub way: String,
    /// Such as "salt for 7.3 km". Empty in the depot.
    pub work: String,
    /// Such as "2nd junction after Mill Lane". At the finish, what comes next.
    pub note: String,
    /// The most urgent that it treats.
    pub priority: Option<PriorityId>,
    pub steps: &'a [Step],
    /// How many of the steps lie in a small junction that it crosses first.
    pub junction_steps: usize,
    pub length: Metres,
    pub treated: Metres,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Load,
    Treat,
    Deadhead,
    Finish,
}

impl Activity {
    pub fn word(self) -> &'static str {
        match self {
            Self::Load => "load",
            Self::Treat => "treat",
            Self::Deadhead => "deadhead",
            Self::Finish => "finish",
        }
    }
}

impl Instruction<'_> {
    pub fn sentence(&self) -> String {
        if self.work.is_empty() { self.way.clone() } else { format!("{}, {}", self.way, self.work) }
    }
}

pub fn timetable<'a>(stages: Stages<'a>, vehicle: &'a Vehicle) -> Vec<Instruction<'a>> {
    let (network, home) = (stages.network, &stages.map.depots[vehicle.depot].name);
    let mut table = Vec::new();
    let mut now = Seconds(0.0);
    for shift in shifts(&vehicle.steps) {
        let began = now;
        let blank = |step: &Step, time: Seconds, activity, way| Instruction {
            shift: step.shift,
            trip: step.trip,
            number: 0,
            time: time - began,
            place: network.vertices[network.start(step.arc)].position,
            activity,
            arrow: '■',
            way,
            work: String::new(),
            note: String::new(),
            priority: None,
            steps: &[],
            junction_steps: 0,
            length: Metres(0.0),
            treated: Metres(0.0),
        };
        for trip in trips(shift) {
            let depot = &stages.map.depots[trip[0].from_depot].name;
            if let Some(load) = load(stages, vehicle, trip).filter(|load| stages.config.methods[load.method].spreads())
            {
                let word = if trip[0].trip == shift[0].trip { "load" } else { "reload" };
                table.push(blank(
                    &trip[0],
                    now,
                    Activity::Load,
                    format!("{word}{} at {depot}", cargo(stages, vehicle, load)),
                ));
            }
            let legs = legs(stages, trip);
            let (mut previous, mut rest) = (None, trip);
            for line in lines(network, &legs) {
                let (first, last) = (&line[0], &line[line.len() - 1]);
                let steps;
                (steps, rest) = rest.split_at(line.iter().map(|leg| leg.steps.len()).sum());
                let treated = || steps.iter().filter(|step| step.treats());
                let activity = if last.treats() { Activity::Treat } else { Activity::Deadhead };
                table.push(Instruction {
                    arrow: arrow(first.manoeuvre),
                    work: work(stages, line),
                    note: previous.map(|behind| landmark::cue(stages, behind, first)).unwrap_or_default(),
                    priority: treated().filter_map(|step| Some(network.roads[step.arc.road()].duty?.priority)).min(),
                    steps,
                    junction_steps: steps.len() - last.steps.len(),
                    length: length(network, steps),
                    treated: length(network, treated()),
                    ..blank(&steps[0], steps[0].start, activity, directions(stages, depot, previous, line))
                });
                previous = Some(last);
            }
            now = trip[trip.len() - 1].end;
        }
        let last = &shift[shift.len() - 1];
        let is_end = vehicle.steps.last().is_some_and(|end| end.shift == last.shift);
        table.push(Instruction {
            place: network.vertices[network.end(last.arc)].position,
            note: match (is_end, stages.config.goal.repeats) {
                (true, true) => "the cycle starts again at once, at line 1",
                (true, false) => "the round is done",
                (false, _) => "the next shift goes on at once",
            }
            .to_owned(),
            ..blank(last, now, Activity::Finish, format!("finish at {home}"))
        });
    }
    (1..).zip(table).map(|(number, line)| Instruction { number, ..line }).collect()
}

/// The first and the last manoeuvre of a line in full, and any between them in a word.
fn directions(stages: Stages, depot: &str, previous: Option<&Leg>, line: &[Leg]) -> String {
    let line = Vec::from_iter(line.iter().filter(|leg| !leg.is_told));
    if line.iter().all(|leg| matches!(leg.manoeuvre, Manoeuvre::Continue)) {
        return way(stages, depot, previous, line[line.len() - 1]);
    }
    let mut parts = vec![way(stages, depot, previous, line[0])];
    if let [_, middle @ .., last] = &line[..] {
        parts.extend(middle.iter().filter_map(|leg| briefly(leg.manoeuvre)));
        parts.push(format!("then {}", way(stages, depot, Some(line[line.len() - 2]), last)));
    }
    parts.join(", ")
}

/// Such as ` 2.4 t of salt`, after a space. Nothing where the driver has only one load to choose from.
fn cargo(stages: Stages, vehicle: &Vehicle, load: Load) -> String {
    let material = verb(&stages.config.methods[load.method].name);
    match load.tonnes {
        // Rounded up, or the last road would go without.
        Some(tonnes) => format!(" {:.1} t of {material}", (10.0 * tonnes.0 - 1e-6).ceil() / 10.0),
        None if stages.map.fleet.trucks[vehicle.truck].methods.len() > 1 => format!(" {material}"),
        None => String::new(),
    }
}

fn work(stages: Stages, line: &[Leg]) -> String {
    let (junction, last) = (&line[..line.len() - 1], &line[line.len() - 1]);
    let verb_of = |leg: &Leg| leg.method().map(|method| verb(&stages.config.methods[method].name));
    let (within, verb) = (junction.iter().rev().find_map(verb_of), verb_of(last));
    let lane = lane(stages, last).map(|lane| format!(" {lane}")).unwrap_or_default();
    let [all, beyond] =
        [line.iter().map(|leg| length(stages.network, leg.steps)).sum(), length(stages.network, last.steps)]
            .map(distance);
    match (within, verb) {
        (None, None) => format!("drive for {all}"),
        (Some(within), None) => format!("{within} the junction, then drive for {beyond}"),
        (None, Some(verb)) => format!("{verb}{lane} for {beyond}"),
        (Some(within), Some(verb)) if within != verb => {
            format!("{within} the junction, then {verb}{lane} for {beyond}")
        }
        (Some(_), Some(verb)) => format!("{verb}{lane} for {all}"),
    }
}
