//! The layers of a review.

use super::layer::{Columns, Layer};
use crate::model::language::Speech;
use crate::output::export::Reviewed;
use crate::review::{Stretch, Trace, hour_of};

pub fn coverage(reviewed: Reviewed) -> Layer {
    let Reviewed { stages, review, .. } = reviewed;
    let history = move |stretch: &Stretch| {
        let lines = stretch.passings.iter().map(|passing| {
            let clock = reviewed.clock(passing.time, Speech::english());
            format!("{clock} {} {}", review.trucks[passing.truck].name, passing.status.words().0)
        });
        lines.reduce(|all, line| format!("{all}; {line}"))
    };
    Columns::lines("coverage", &review.stretches, |stretch| stretch.line.clone())
        .text("status", |stretch| stretch.status.words().0)
        .integer("passes", |stretch| stretch.best_passings().count() as u32)
        .optional_text("first_at", move |stretch| {
            stretch.best_passings().next().map(|passing| reviewed.stamp(passing.time))
        })
        .optional_text("last_at", move |stretch| {
            stretch.best_passings().last().map(|passing| reviewed.stamp(passing.time))
        })
        .real("longest_wait_hours", |stretch| stretch.longest_wait.map(|wait| wait.hours()))
        .text("vehicles", move |stretch| reviewed.vehicles(stretch))
        .optional_text("history", history)
        .boolean("late", |stretch| stretch.is_late)
        .boolean("needed", |stretch| stretch.is_needed)
        .integer("first_hour", |stretch| stretch.first_reached().map(|time| hour_of(time, review.start) as u32 + 1))
        .named(move |stretch| &stages.map.labels[stretch.label])
        .optional_text("priority", move |stretch| stages.priority_name(Some(stretch.duty)))
        .optional_text("method", move |stretch| stages.method_name(Some(stretch.duty)))
        .km("length_km", |stretch| stretch.length)
        .build()
}

pub fn traces(reviewed: Reviewed) -> Layer {
    Columns::lines("traces", &reviewed.review.traces, |trace: &Trace| trace.line.clone())
        .text("vehicle", |trace| &reviewed.review.trucks[trace.truck].name)
        .text("first_at", move |trace| reviewed.stamp(trace.times[0]))
        .text("last_at", move |trace| reviewed.stamp(trace.times[1]))
        .integer("hour", |trace| trace.hour as u32 + 1)
        .optional_text("working", |trace| trace.works.map(|works| if works { "yes" } else { "no" }))
        .boolean("on_map", |trace| trace.is_on_the_map)
        .km("length_km", |trace| trace.length)
        .build()
}
