//! What the cab's scripts are given. `types.d.ts` describes each field.

use serde::Serialize;
use serde_json::{Value, json};

use crate::model::ids::Id;
use crate::model::language::{Speech, say};
use crate::model::{Step, Vehicle};
use crate::network::Road;
use crate::output::export::Stages;
use crate::output::export::drivers::heading::Driver;
use crate::output::export::drivers::timetable::{Activity, Instruction};
use crate::output::export::text::{clock, text_cell};

/// A position's units in one of the cab's, which is about a metre.
const GRID: i32 = 100;

#[derive(Serialize)]
pub struct Roads {
    roads: Vec<Vec<i32>>,
}

pub fn roads(stages: Stages) -> Roads {
    let encode = |road: &Road| {
        let open = i32::from(road.open[0]) + 2 * i32::from(road.open[1]);
        let (mut numbers, mut last) = (vec![road.from.index() as i32, road.to.index() as i32, open], [0, 0]);
        for place in &road.line {
            let next = [place.lon_e7, place.lat_e7].map(|units| (units + GRID / 2).div_euclid(GRID));
            numbers.extend([next[0] - last[0], next[1] - last[1]]);
            last = next;
        }
        numbers
    };
    Roads { roads: stages.network.roads.iter().map(encode).collect() }
}

pub fn route(Driver { outcome, vehicle, totals, timetable, notices }: &Driver) -> Value {
    let (stages, speech) = (outcome.stages(), &outcome.config.speech);
    let (spoken, mut first_step) = (speech.spoken(), 0);
    let lines = timetable.iter().map(|line| {
        first_step += line.steps.len();
        self::line(speech, &spoken, line, first_step - line.steps.len())
    });
    let invalid = outcome.plan.broken_by(vehicle).map(|rules| say!(speech, "sheet-invalid", rules = rules));
    json!({
        "logName": text_cell(&vehicle.name),
        "facts": say!(speech, "cycle", trips = totals.trips, time = clock(totals.cycle), length = totals.driven()),
        "notices": Vec::from_iter(invalid.iter().chain(notices)),
        "arcs": Vec::from_iter(vehicle.steps.iter().map(|step| step.arc.index())),
        "jobs": jobs(stages, vehicle),
        "lines": Vec::from_iter(lines),
    })
}

/// Each run of steps that treat one road by one method.
fn jobs(stages: Stages, vehicle: &Vehicle) -> Vec<Value> {
    let job = |step: &Step| step.treats().then(|| (step.method, stages.label(step.arc.road()).called()));
    let (jobs, mut end) = (Vec::from_iter(vehicle.steps.iter().map(job)), 0);
    let runs = jobs.chunk_by(PartialEq::eq).filter_map(|run| {
        end += run.len();
        let (method, road) = run[0].as_ref()?;
        let verb = stages.config.speech.say(&stages.config.methods[*method].verb());
        Some(json!({ "steps": [end - run.len(), end], "verb": verb, "road": stages.config.speech.say(road) }))
    });
    runs.collect()
}

fn line(speech: &Speech, spoken: &Speech, line: &Instruction, step: usize) -> Value {
    let [work, cue] = [&line.work, &line.cue].map(|phrase| phrase.as_ref().map(|phrase| speech.say(phrase)));
    json!({
        "step": step,
        "time": line.time,
        "isStop": matches!(line.activity, Activity::Load | Activity::Finish),
        "arrow": line.arrow(),
        "way": speech.say(&line.way),
        "work": work,
        "cue": cue,
        "notes": line.notes,
        "spoken": spoken.say(&line.sentence()),
    })
}
