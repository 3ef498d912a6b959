//! A vehicle's whole route on one page, of A4 or of Letter.

use geo::Coord;
use maud::{Markup, html};
use rustc_hash::FxHashMap;

use super::heading::{Driver, key, verbs};
use super::road_name::RoadName;
use crate::model::language::say;
use crate::model::units::{Metres, Seconds};
use crate::output::export::Outcome;
use crate::output::export::page::page;
use crate::output::export::sketch::{self, Backdrop, Sketch};

/// Under the heading, for the map and the lists. `card.css` has the same measures.
const ROOM_MM: f64 = 218.0;
const ROW_MM: f64 = 3.3;
const LEAST_MAP_MM: f64 = 110.0;
const ROAD_COLUMNS: usize = 4;
const LETTERS_A_ROW: usize = 120;
/// Of those that say what to load and what to mind. The rest are on the sheet.
const MOST_EVENT_ROWS: usize = 20;

pub fn cards(outcome: &Outcome, cards: impl Iterator<Item = Markup>) -> Markup {
    let speech = &outcome.config.speech;
    let title = say!(speech, "cards-title", name = outcome.config.title());
    page(speech, &title, &[sketch::STYLE, include_str!("card.css")].concat(), html! { @for card in cards { (card) } })
}

pub fn card(driver: &Driver, backdrop: &Backdrop) -> Markup {
    let (config, mut events) = (driver.outcome.config, events(driver));
    let rows_of =
        |events: &[Event]| events.iter().map(|event| event.text.chars().count().div_ceil(LETTERS_A_ROW)).sum::<usize>();
    let fitting =
        (0..=events.len()).take_while(|&count| rows_of(&events[..count]) <= MOST_EVENT_ROWS).last().unwrap_or(0);
    let more_events = events.split_off(fitting).len();

    let left_mm = ROOM_MM - ROW_MM * (rows_of(&events) + 2) as f64;
    let (roads, more_roads) = roads_in_order(driver, ROAD_COLUMNS * ((left_mm - LEAST_MAP_MM) / ROW_MM) as usize);
    let map_mm = left_mm - ROW_MM * roads.len().div_ceil(ROAD_COLUMNS) as f64;
    html! {
        section.card {
            header { (driver.heading()) }
            (map(driver, backdrop, Coord { x: 1860.0, y: (10.0 * map_mm).round() }))
            (key(config, &verbs(config, driver.vehicle.methods()), html! {}))
            ul {
                @for Event { time, text, class } in events { li class=(class) { time { (time) } span { (text) } } }
                @if more_events > 0 { li { time {} span { (say!(config.speech, "card-more-notes", count = more_events)) } } }
            }
            ol { @for Entry { time, title, .. } in roads { li { time { (time) } span { (title) } } } }
            @if more_roads > 0 { p { (say!(config.speech, "card-more-roads", count = more_roads)) } }
        }
    }
}

fn map(Driver { outcome, vehicle, timetable, totals, .. }: &Driver, backdrop: &Backdrop, size: Coord) -> Markup {
    const MOST_TIMES: f64 = 24.0;
    let (stages, network) = (outcome.stages(), outcome.network);
    let mut sketch = Sketch::new(stages, backdrop, vehicle.steps.iter().flat_map(|step| network.line(step.arc)), size);
    sketch.route(vehicle.steps.iter());
    for step in vehicle.steps.chunk_by(|a, b| a.trip == b.trip).map(|trip| &trip[0]) {
        sketch.depot(network.vertices[network.start(step.arc)].position, &outcome.map.depots[step.from_depot].name);
    }
    let mut due = Seconds(0.0);
    for (line, step) in timetable.iter().filter_map(|line| Some((line, line.steps.first()?))) {
        if step.start >= due {
            sketch.mark(step, &line.time);
            due = step.start + totals.cycle * (1.0 / MOST_TIMES);
        }
    }
    sketch.finish()
}

struct Event {
    time: String,
    text: String,
    class: &'static str,
}

/// The notices, and then the loads, the planner's notes and the finish in order. A note comes once.
fn events(Driver { outcome, timetable, notices, .. }: &Driver) -> Vec<Event> {
    let mut events =
        Vec::from_iter(notices.iter().map(|text| Event { time: "!".into(), text: text.clone(), class: "note" }));
    for line in timetable {
        if line.steps.is_empty() {
            events.push(Event { time: line.time.clone(), text: outcome.config.speech.say(&line.way), class: "load" });
        }
        for &note in &line.notes {
            let stages = outcome.stages();
            let mut roads = line.steps.iter().map(|step| step.arc.road());
            let road = roads.find(|&road| stages.label(road).driver_note.as_deref() == Some(note));
            let text = format!("{}: {note}", road.map(|road| stages.title(road)).unwrap_or_default());
            if events.iter().all(|event| event.text != text) {
                events.push(Event { time: line.time.clone(), text, class: "note" });
            }
        }
    }
    events
}

struct Entry {
    time: String,
    title: String,
    treated: Metres,
}

/// Each road where it is first treated. Of too many the shortest are left out, and counted.
fn roads_in_order(Driver { outcome, timetable, .. }: &Driver, most: usize) -> (Vec<Entry>, usize) {
    let (stages, mut entries, mut known) = (outcome.stages(), Vec::<Entry>::new(), FxHashMap::default());
    for line in timetable {
        for road in line.steps.iter().filter(|step| step.treats()).map(|step| step.arc.road()) {
            let Some(title) = RoadName::of(stages.label(road)).title() else { continue };
            let index = *known.entry(title.clone()).or_insert_with(|| {
                entries.push(Entry { time: line.time.clone(), title, treated: Metres(0.0) });
                entries.len() - 1
            });
            entries[index].treated += outcome.network.roads[road].length;
        }
    }
    let mut by_length = Vec::from_iter(0..entries.len());
    by_length.sort_by(|&a, &b| entries[b].treated.0.total_cmp(&entries[a].treated.0));
    let left_out = by_length.split_off(most.min(entries.len()));
    let kept = entries.into_iter().enumerate().filter(|(index, _)| !left_out.contains(index));
    (kept.map(|(_, entry)| entry).collect(), left_out.len())
}
