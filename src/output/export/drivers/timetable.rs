//! A vehicle's cycle as instructions, which are data until a sheet, a card or the cab says them.

use super::junction::Manoeuvre;
use super::landmark;
use super::legs::{Leg, legs, lines, note_begins};
use super::wording::{arrow, briefly, lane, way};
use crate::model::ids::PriorityId;
use crate::model::language::{Phrase, phrase};
use crate::model::units::{Metres, Position, Seconds, Tonnes};
use crate::model::{Step, Vehicle};
use crate::output::export::figures::{length, shifts, trips};
use crate::output::export::loads::{Load, load};
use crate::output::export::outcome::Stages;
use crate::output::export::text::time_of;

pub struct Instruction<'a> {
    pub shift: u32,
    pub trip: u32,
    /// From 1, through the cycle.
    pub number: usize,
    /// Of the day, or else since the start of the shift.
    pub time: String,
    pub place: Position,
    pub activity: Activity,
    /// Such as "turn left onto 605".
    pub way: Phrase,
    /// Such as "salt for 7.3 km". `None` in the depot.
    pub work: Option<Phrase>,
    /// Such as "2nd junction after Mill Lane". At the finish, what comes next.
    pub cue: Option<Phrase>,
    /// The planner's, for the roads that begin in it.
    pub notes: Vec<&'a str>,
    /// Each with the number of steps that it leads into.
    pub manoeuvres: Vec<(Manoeuvre, usize)>,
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
    pub fn sentence(&self) -> Phrase {
        self.work.iter().fold(self.way.clone(), |way, work| phrase!("instruction", way = way, work = work))
    }

    pub fn arrow(&self) -> char {
        self.manoeuvres.first().map_or('■', |&(manoeuvre, _)| arrow(manoeuvre))
    }
}

pub fn timetable<'a>(stages: Stages<'a>, vehicle: &'a Vehicle) -> Vec<Instruction<'a>> {
    let (network, home) = (stages.network, &stages.map.depots[vehicle.depot].name);
    let (mut table, mut now, mut village) = (Vec::new(), Seconds(0.0), None);
    for shift in shifts(&vehicle.steps) {
        let began = now;
        let blank = |step: &Step, time: Seconds, activity, way| Instruction {
            shift: step.shift,
            trip: step.trip,
            number: 0,
            time: time_of(stages.config, time, began),
            place: network.vertices[network.start(step.arc)].position,
            activity,
            way,
            work: None,
            cue: None,
            notes: Vec::new(),
            manoeuvres: Vec::new(),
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
                let way = loading(stages, vehicle, load, trip[0].trip == shift[0].trip);
                table.push(blank(&trip[0], now, Activity::Load, way));
            }
            let legs = legs(stages, trip);
            let (mut previous, mut rest) = (None::<&Leg>, trip);
            for line in lines(network, &legs) {
                let (first, last) = (&line[0], &line[line.len() - 1]);
                let steps;
                (steps, rest) = rest.split_at(line.iter().map(|leg| leg.steps.len()).sum());
                let treated = || steps.iter().filter(|step| step.treats());
                let activity = if last.treats() { Activity::Treat } else { Activity::Deadhead };
                let befores = [previous.and_then(|leg| leg.steps.last())].into_iter().chain(steps.iter().map(Some));
                let reached = next_village(stages, steps, &mut village).into_iter();
                table.push(Instruction {
                    work: Some(
                        reached.fold(work(stages, line), |work, name| phrase!("work-to", work = work, village = name)),
                    ),
                    cue: previous.and_then(|behind| landmark::cue(stages, behind, first)),
                    notes: befores.zip(steps).filter_map(|(before, step)| note_begins(stages, before, step)).collect(),
                    manoeuvres: line.iter().map(|leg| (leg.manoeuvre, leg.steps.len())).collect(),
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
            cue: Some(match (is_end, stages.config.goal.repeats) {
                (true, true) => phrase!("then-again"),
                (true, false) => phrase!("then-done"),
                (false, _) => phrase!("then-next-shift"),
            }),
            ..blank(last, now, Activity::Finish, phrase!("finish", depot = home))
        });
    }
    (1..).zip(table).map(|(number, line)| Instruction { number, ..line }).collect()
}

/// The village in which a longer line ends, unless that was the last to be named.
fn next_village<'a>(stages: Stages<'a>, steps: &[Step], named: &mut Option<&'a str>) -> Option<&'a str> {
    const SHORTEST_LINE: Metres = Metres(400.0);
    const VILLAGE_RADIUS: Metres = Metres(1000.0);
    let end = stages.network.vertices[stages.network.end(steps.last()?.arc)].position;
    let village =
        stages.map.villages.within(end, VILLAGE_RADIUS).filter(|_| length(stages.network, steps) >= SHORTEST_LINE)?;
    (named.replace(village) != Some(village)).then_some(village)
}

/// The first and the last manoeuvre of a line in full, and any between them in a word.
fn directions(stages: Stages, depot: &str, previous: Option<&Leg>, line: &[Leg]) -> Phrase {
    let line = Vec::from_iter(line.iter().filter(|leg| !leg.is_told));
    if line.iter().all(|leg| matches!(leg.manoeuvre, Manoeuvre::Continue)) {
        return way(stages, depot, previous, line[line.len() - 1]);
    }
    let mut parts = vec![way(stages, depot, previous, line[0])];
    let [_, middle @ .., last] = &line[..] else { return parts.remove(0) };
    parts.extend(middle.iter().filter_map(|leg| briefly(leg.manoeuvre)));
    phrase!("way-then", first = parts, last = way(stages, depot, Some(line[line.len() - 2]), last))
}

/// It names the material unless the driver has only one to choose from, and no weight to keep to.
fn loading(stages: Stages, vehicle: &Vehicle, load: Load, is_first: bool) -> Phrase {
    let (material, depot) = (stages.config.methods[load.method].material_name(), &stages.map.depots[load.depot].name);
    let again = if is_first { "no" } else { "yes" };
    match load.tonnes {
        Some(tonnes) => {
            // Rounded up, or the last road would go without.
            let tenth = Tonnes(0.1 / stages.config.speech.in_weight_units(Tonnes(1.0)));
            let weight = tenth * (tonnes.0 / tenth.0 - 1e-6).ceil();
            phrase!("load-weight", again = again, weight = weight, material = material, depot = depot)
        }
        None if stages.map.fleet.trucks[vehicle.truck].methods.len() > 1 => {
            phrase!("load-material", again = again, material = material, depot = depot)
        }
        None => phrase!("load", again = again, depot = depot),
    }
}

fn work(stages: Stages, line: &[Leg]) -> Phrase {
    let (junction, last) = (&line[..line.len() - 1], &line[line.len() - 1]);
    let verb_of = |leg: &Leg| leg.method().map(|method| stages.config.methods[method].verb());
    let (within, verb) = (junction.iter().rev().find_map(verb_of), verb_of(last));
    let [all, beyond] =
        [line.iter().map(|leg| length(stages.network, leg.steps)).sum(), length(stages.network, last.steps)];
    let over = |length: Metres| match (&verb, lane(stages, last)) {
        (None, _) => phrase!("drive", length = length),
        (Some(verb), None) => phrase!("work", verb = verb, length = length),
        (Some(verb), Some(lane)) => phrase!("work-lane", verb = verb, lane = lane, length = length),
    };
    match within {
        _ if within == verb => over(all),
        Some(within) => phrase!("work-junction", verb = within, work = over(beyond)),
        None => over(beyond),
    }
}
