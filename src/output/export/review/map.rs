//! A review's map: its controls, and the data that `map.js` draws and describes.

use std::collections::BTreeMap;

use maud::{Markup, html};
use serde_json::{Value, json};

use crate::model::ids::Id;
use crate::model::language::say;
use crate::model::units::Seconds;
use crate::output::export::canvas_map::{self, Grid};
use crate::output::export::text::compass;
use crate::output::export::{Reviewed, colours};
use crate::review::Status;

pub fn map(reviewed: Reviewed) -> Markup {
    let (review, speech) = (reviewed.review, &reviewed.stages.config.speech);
    html! {
        div.controls {
            label {
                (speech.word("vehicle")) " "
                select #vehicle {
                    option value="" { (speech.word("all")) }
                    @for (id, truck) in review.trucks.entries() { option value=(id.index()) { (truck.name) } }
                }
            }
            label { (speech.word("until")) " " input #hour type="range" min="1" max=(review.hours.len()) value=(review.hours.len()); " " output #until {} }
            label { input #only-late type="checkbox"; " " (speech.word("late")) }
            p #legend.legend {}
        }
        (canvas_map::frame(reviewed.stages, &data(reviewed), html! { p #chosen hidden { b {} span {} } }))
        p.quiet { (speech.word("review-map-help")) }
    }
}

fn data(reviewed: Reviewed) -> Value {
    let (Reviewed { stages, review, .. }, speech) = (reviewed, &reviewed.stages.config.speech);
    let (grid, mut texts, mut clocks) = (Grid::new(stages), BTreeMap::new(), BTreeMap::new());
    let mut text = |text: String| {
        let next = texts.len();
        *texts.entry(text).or_insert(next)
    };
    let first_minute = review.start.minutes().floor();
    let mut minute = |time: Seconds| {
        let minute = (Seconds(time.0.round()).minutes().floor() - first_minute) as i64;
        clocks.entry(minute).or_insert_with(|| reviewed.clock(time, speech));
        minute
    };
    let stretches = Vec::from_iter(review.stretches.iter().map(|stretch| {
        let (title, class) =
            (stages.map.labels[stretch.label].called(), &stages.config.priorities[stretch.duty.priority].name);
        let heading = say!(speech, "compass", point = compass(stretch.line[0], stretch.line[stretch.line.len() - 1]));
        let passings = stretch
            .passings
            .iter()
            .map(|passing| [passing.truck.index() as i64, minute(passing.time), passing.status as i64]);
        let title = format!("{} · {}", speech.say(&title), say!(speech, "priority-named", name = class));
        json!([
            grid.encode(&stretch.line),
            text(title),
            text(say!(speech, "heading", heading = heading)),
            stretch.is_needed,
            stretch.is_late,
            Vec::from_iter(passings)
        ])
    }));
    let hours = Vec::from_iter((1..=review.hours.len()).map(|hour| minute(reviewed.hour_begins(hour))));
    let mut texts = Vec::from_iter(texts);
    texts.sort_by_key(|&(_, number)| number);
    json!({
        "stretches": stretches,
        "texts": Vec::from_iter(texts.into_iter().map(|(text, _)| text)),
        "clocks": clocks,
        "hours": hours,
        "trucks": Vec::from_iter(review.trucks.iter().map(|truck| &truck.name)),
        "statuses": Status::ALL.map(|status| (speech.word(status.words().1), colours::status(status))),
        "late": (speech.word("late"), colours::LATE),
        "grid": grid,
    })
}
