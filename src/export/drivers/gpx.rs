//! A vehicle's cycle as GPX 1.1: one track, with a segment for each trip.

use maud::{Markup, PreEscaped, html};

use crate::export::Outcome;
use crate::export::figures::{line, trips};
use crate::export::text::OSM_CREDIT;
use crate::plan::Vehicle;

pub fn track(outcome: &Outcome, vehicle: &Vehicle) -> Markup {
    let depot = &outcome.map.depots[vehicle.depot];
    html! {
        (PreEscaped(r#"<?xml version="1.0" encoding="UTF-8"?>"#)) "\n"
        gpx version="1.1" creator="plowplan" xmlns="http://www.topografix.com/GPX/1/1" {
            metadata { name { (vehicle.name) } desc { (OSM_CREDIT) } }
            wpt lat=(depot.position.lat()) lon=(depot.position.lon()) { name { (depot.name) } }
            trk {
                name { (vehicle.name) }
                desc { (outcome.config.method_of(vehicle.kind).name) " from " (depot.name) }
                @for trip in trips(&vehicle.steps) {
                    trkseg {
                        @for position in line(outcome.network, trip) {
                            "\n" trkpt lat=(position.lat()) lon=(position.lon()) {}
                        }
                    }
                }
            }
        }
    }
}
