//! A review's `summary.json`.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use crate::model::file_name;
use crate::model::units::Metres;
use crate::output::export::Reviewed;
use crate::output::export::text::{credit, round};
use crate::review::{Delay, Measured, RouteReview, Status, Stretch};

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
pub struct ReviewSummary {
    format_version: u32,
    first_at: String,
    last_at: String,
    pub driven_km: f64,
    off_map_km: f64,
    pub fixes: usize,
    pub matched_fixes: usize,
    pub maintained: Lengths,
    pub by_priority: BTreeMap<String, Lengths>,
    pub by_vehicle: BTreeMap<String, Value>,
    delays: BTreeMap<&'static str, Value>,
    routes: Vec<Value>,
    logs: Vec<String>,
    attribution: Option<&'static str>,
}

/// Of maintained road, in each direction that needs a pass.
#[derive(Serialize)]
pub struct Lengths {
    pub treated_km: f64,
    pub driven_km: f64,
    pub unsure_km: f64,
    pub missed_km: f64,
    /// Of the first two.
    pub late_km: f64,
}

fn km(length: Metres) -> f64 {
    round(length.km(), 3)
}

impl Lengths {
    fn of<'a>(stretches: impl Iterator<Item = &'a Stretch> + Clone) -> Self {
        let sum = |counts: &dyn Fn(&Stretch) -> bool| {
            km(stretches.clone().filter(|it| it.is_needed && counts(it)).map(|it| it.length).sum())
        };
        let [treated_km, driven_km, unsure_km, missed_km] = Status::ALL.map(|status| sum(&|it| it.status == status));
        Self { treated_km, driven_km, unsure_km, missed_km, late_km: sum(&|it| it.is_late) }
    }
}

impl ReviewSummary {
    pub fn new(reviewed: Reviewed) -> Self {
        let (review, config) = (reviewed.review, reviewed.stages.config);
        let by_priority = config.priorities.entries().map(|(id, class)| {
            (
                class.name.clone(),
                Lengths::of(review.stretches.iter().filter(move |stretch| stretch.duty.priority == id)),
            )
        });
        let by_vehicle = review.trucks.iter().map(|truck| {
            let figures = json!({
                "driven_km": km(truck.driven),
                "off_map_km": km(truck.off_the_map),
                "worked_km": truck.worked.map(km),
                "fixes": truck.fixes,
                "matched_fixes": truck.matched_fixes,
            });
            (truck.name.clone(), figures)
        });
        let delay = |(delay, Measured { median, samples, .. }): (&Delay, &Measured)| {
            (delay.words().0, json!({ "median_seconds": round(*median, 1), "samples": samples }))
        };
        Self {
            format_version: FORMAT_VERSION,
            first_at: reviewed.stamp(review.start),
            last_at: reviewed.stamp(review.end),
            driven_km: km(review.trucks.iter().map(|truck| truck.driven).sum()),
            off_map_km: km(review.trucks.iter().map(|truck| truck.off_the_map).sum()),
            fixes: review.trucks.iter().map(|truck| truck.fixes).sum(),
            matched_fixes: review.trucks.iter().map(|truck| truck.matched_fixes).sum(),
            maintained: Lengths::of(review.stretches.iter()),
            by_priority: by_priority.collect(),
            by_vehicle: by_vehicle.collect(),
            delays: review.paces.delays.iter().map(delay).collect(),
            routes: review.routes.iter().map(route).collect(),
            logs: reviewed.logs.iter().map(|path| file_name(path)).collect(),
            attribution: credit(config),
        }
    }
}

fn route(route: &RouteReview) -> Value {
    json!({
        "vehicle": route.vehicle,
        "has_log": route.truck.is_some(),
        "done_km": km(route.by_itself),
        "done_by_others_km": km(route.by_others),
        "not_done_km": km(route.not_done),
        "off_route_km": km(route.off_route),
        "planned_cycle_hours": round(route.cycle[0].hours(), 3),
        "measured_cycle_hours": round(route.cycle[1].hours(), 3),
        "would_overrun_shift": route.would_overrun_shift,
        "would_be_late": route.would_be_late,
    })
}
