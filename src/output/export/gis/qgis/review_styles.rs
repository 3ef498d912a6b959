//! The styles of a review's layers. Each view covers the next, so switching one off shows another.

use super::plan_styles::{ROAD_TITLE, road_label, when_close};
use super::style::{Category, Style, View};
use super::symbol::Part;
use crate::model::language::phrase;
use crate::output::export::{Reviewed, colours};
use crate::review::{Review, Status};

pub fn coverage(reviewed: Reviewed) -> Style {
    let config = reviewed.stages.config;
    let aside = when_close(if config.fairness.keeps_left { "-0.6" } else { "0.6" }, "0");
    let line = |colour: &str| Part::line(colour, 0.7).computed("offset", aside.clone());
    let statuses = Status::ALL
        .map(|status| Category::new(status.words().0, phrase!(status.words().1), line(colours::status(status))));
    let statuses = statuses.into_iter().chain([Category::otherwise("legend-other-direction", line("#aab4bd"))]);
    let priorities = config.priorities.entries().map(|(id, class)| {
        Category::new(&class.name, phrase!("priority-named", name = &class.name), line(colours::priority(id)))
    });
    let hours = (0..reviewed.review.hours.len()).map(|hour| {
        let legend = phrase!("legend-hour", time = reviewed.clock(reviewed.hour_begins(hour), &config.speech));
        Category::new((hour + 1).to_string(), legend, line(&shade(hour, reviewed.review.hours.len())))
    });
    let rest = |legend| [Category::otherwise(legend, line("#d3dae0"))];
    let worst_on_top = r#"array_find(array('treated', 'driven', 'unsure', 'missed'), if("needed", "status", ''))"#;
    let views = [
        View::categorised(
            "layer-coverage",
            r#"if("needed" OR "status" <> 'missed', "status", NULL)"#,
            Some(worst_on_top),
            statuses,
        )
        .labelled(road_label()),
        View::categorised(
            "layer-late",
            r#"if("late" AND "needed", "priority", NULL)"#,
            Some(r#""late""#),
            priorities.chain(rest("legend-not-late")),
        ),
        View::categorised(
            "layer-hours",
            "first_hour",
            Some(r#""first_hour""#),
            hours.chain(rest("legend-not-reached")),
        ),
    ];
    views
        .map(|view| view.described(ROAD_TITLE, &["ref", "name", "priority", "status", "history", "longest_wait_hours"]))
        .into()
}

/// From yellow at the start to dark blue at the end.
fn shade(hour: usize, hours: usize) -> String {
    let share = hour as f64 / hours as f64;
    let [red, green, blue] =
        [(245.0, 30.0), (200.0, 40.0), (20.0, 140.0)].map(|(from, to): (f64, f64)| (from + share * (to - from)) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub fn traces(review: &Review) -> Style {
    let trucks = review.trucks.iter().enumerate().map(|(index, truck)| {
        let line =
            Part::line(colours::in_turn(index), 0.35).computed("outlineStyle", r#"if("on_map", 'solid', 'dash')"#);
        Category::new(&truck.name, phrase!("legend-truck", vehicle = &truck.name), line)
    });
    let view = View::categorised(
        "layer-traces",
        "vehicle",
        None,
        trucks.chain([Category::otherwise("legend-later-vehicles", Part::line("#55636e", 0.35))]),
    );
    [view.described(r#""vehicle""#, &["vehicle", "first_at", "last_at", "length_km"])].into()
}
