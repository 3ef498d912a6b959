//! The report's map: its controls, and the data that `map.js` draws.
//!
//! A road's line is stored once, however often it is driven.

use maud::{Markup, html};
use serde::Serialize;
use std::collections::BTreeMap;

use crate::model::ids::Id;
use crate::model::language::say;
use crate::output::export::canvas_map::{self, Grid};
use crate::output::export::figures::Figures;
use crate::output::export::text::clock;
use crate::output::export::{Outcome, colours, drivers};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct MapData<'a> {
    grid: Grid,
    unserved_colour: &'a str,
    /// By the road's number.
    lines: Vec<Vec<i64>>,
    /// The number of each road's title.
    road_titles: Vec<usize>,
    titles: Vec<String>,
    priorities: Vec<Class<'a>>,
    methods: Vec<Class<'a>>,
    unserved: Vec<(usize, String)>,
    changed: Vec<Vec<i64>>,
    depots: Vec<(&'a str, [f64; 2])>,
    vehicles: Vec<MapVehicle<'a>>,
    words: BTreeMap<&'static str, String>,
}

#[derive(Serialize)]
struct Class<'a> {
    name: String,
    colour: &'a str,
    roads: Vec<usize>,
}

#[derive(Serialize)]
struct MapVehicle<'a> {
    name: &'a str,
    colour: &'a str,
    heart: [f64; 2],
    facts: String,
    stem: String,
    /// Lanes in driving order: twice a road's number for its own direction, and one more for the other.
    treated: Vec<usize>,
    deadhead: Vec<usize>,
}

pub fn section(outcome: &Outcome, figures: &Figures) -> Markup {
    let Outcome { config, map, plan, .. } = outcome;
    let speech = &config.speech;
    html! {
        section #routes {
            h2 { (speech.word("map")) }
            div.controls {
                label {
                    (speech.word("vehicle")) " "
                    select #vehicle {
                        option value="" { (speech.word("all")) }
                        @for (id, vehicle) in plan.vehicles.entries() {
                            option value=(id.index()) {
                                (vehicle.name) " · " (map.depots[vehicle.depot].name)
                                " · " (outcome.stages().methods_of(vehicle))
                            }
                        }
                    }
                }
                label {
                    (speech.word("colour-by")) " "
                    select #colouring {
                        option value="vehicles" { (speech.word("by-vehicle")) }
                        option value="priorities" { (speech.word("by-priority")) }
                        option value="methods" { (speech.word("by-method")) }
                        @if outcome.changes.is_some_and(|changes| !changes.moves.is_empty()) {
                            option value="changed" { (speech.word("by-change")) }
                        }
                    }
                }
                p #legend.legend {}
            }
            (canvas_map::frame(outcome.stages(), &data(outcome, figures), html! {
                p #chosen hidden { b {} span {} a { (speech.word("drivers-sheet")) } " · " a { "GPX" } }
            }))
            p.quiet {
                (speech.word("map-help"))
            }
        }
    }
}

fn data<'a>(outcome: &'a Outcome, figures: &Figures) -> MapData<'a> {
    let Outcome { config, map, network, plan, .. } = *outcome;
    let grid = Grid::new(outcome.stages());
    let speech = &config.speech;
    let class = |name, colour| Class { name, colour, roads: Vec::new() };
    let mut priorities: Vec<_> = config
        .priorities
        .entries()
        .map(|(id, it)| class(say!(speech, "priority-named", name = &it.name), colours::priority(id)))
        .collect();
    let mut methods: Vec<_> =
        config.methods.entries().map(|(id, it)| class(speech.say(&it.title()), colours::method(id))).collect();
    for (road, duty) in outcome.stages().maintained() {
        priorities[duty.priority.index()].roads.push(road.index());
        methods[duty.method.index()].roads.push(road.index());
    }
    let title = |road| outcome.stages().title(road);
    let mut titles: Vec<_> = network.roads.ids().map(title).collect();
    titles.sort_unstable();
    titles.dedup();

    let vehicles = plan.vehicles.entries().map(|(id, vehicle)| {
        let totals = &figures.vehicles[id];
        let [treated, deadhead] = [true, false].map(|treats| {
            vehicle.steps.iter().filter(|step| step.treats() == treats).map(|step| step.arc.index()).collect()
        });
        let facts = format!(
            "{} · {}\n{}\n{}",
            map.depots[vehicle.depot].name,
            outcome.stages().methods_of(vehicle),
            say!(speech, "cycle", trips = totals.trips, time = clock(totals.cycle), length = totals.driven()),
            say!(speech, "of-which-treated", length = totals.treated),
        );
        let (colour, heart, stem) = (figures.colours[id], grid.place(totals.heart), drivers::stem(vehicle));
        MapVehicle { name: &vehicle.name, colour, heart, facts, stem, treated, deadhead }
    });
    MapData {
        unserved_colour: colours::UNSERVED,
        lines: network.roads.iter().map(|road| grid.encode(&road.line)).collect(),
        road_titles: network.roads.ids().map(|road| titles.binary_search(&title(road)).unwrap_or_default()).collect(),
        titles,
        priorities,
        methods,
        unserved: plan
            .unserved
            .iter()
            .map(|unserved| {
                (unserved.road.index(), say!(speech, "unserved-because", reason = unserved.reason.explanation()))
            })
            .collect(),
        changed: outcome
            .changes
            .iter()
            .flat_map(|changes| &changes.moves)
            .map(|moved| grid.encode(&moved.line))
            .collect(),
        depots: map.depots.iter().map(|depot| (depot.name.as_str(), grid.place(depot.position))).collect(),
        vehicles: vehicles.collect(),
        words: ["treating", "deadhead", "changed-hands", "unserved"].map(|id| (id, speech.word(id))).into(),
        grid,
    }
}
