//! The book for printing: its tables, and a page of map for each depot.

use geo::Coord;
use maud::{Markup, html};
use rayon::prelude::*;

use super::tables::{Cell, Table};
use crate::model::ids::DepotId;
use crate::model::language::{Speech, say};
use crate::output::export::figures::Figures;
use crate::output::export::page::page;
use crate::output::export::sketch::{self, Backdrop, Sketch};
use crate::output::export::text::{credit, date};
use crate::output::export::{Outcome, colours};

pub fn book(outcome: &Outcome, figures: &Figures, tables: &[Table], backdrop: &Backdrop) -> Markup {
    let (config, provenance, speech) = (outcome.config, outcome.provenance, &outcome.config.speech);
    let depots = Vec::from_iter(outcome.map.depots.ids());
    let maps: Vec<_> =
        depots.into_par_iter().filter_map(|depot| depot_map(outcome, figures, depot, backdrop)).collect();
    let title = format!("{}: {}", config.title(), speech.word("plan-title"));
    let body = html! {
        h1 { (title) }
        p {
            (say!(speech, "plan-of", id = &provenance.plan_id, date = date(speech, &provenance.plan_date)))
            @if let Some(credit) = credit(config) { " · " (credit) }
        }
        @for own in tables { (table(speech, own)) }
        @for map in maps { (map) }
    };
    page(speech, &title, &[sketch::STYLE, include_str!("book.css")].concat(), body)
}

fn table(speech: &Speech, table: &Table) -> Markup {
    let cell = |cell: &Cell| match cell {
        Cell::Text(text) => html! { td { (text) } },
        Cell::Number(value, decimals) => html! { td.number { (speech.number(*value, *decimals)) } },
    };
    let is_number = |column: usize| table.rows.iter().any(|row| matches!(row[column], Cell::Number(..)));
    html! {
        h2 { (table.title) }
        table {
            thead { tr { @for (column, header) in table.headers.iter().enumerate() { th.number[is_number(column)] { (header) } } } }
            @for row in &table.rows { tr { @for own in row { (cell(own)) } } "\n" }
            tr.total {
                @for (column, total) in table.totals().enumerate() {
                    (cell(&total.unwrap_or_else(|| Cell::Text(if column == 0 { speech.word("all") } else { String::new() }))))
                }
            }
        }
    }
}

/// The roads that its vehicles treat, by priority. `None` for a depot that has no vehicle.
fn depot_map(outcome: &Outcome, figures: &Figures, depot: DepotId, backdrop: &Backdrop) -> Option<Markup> {
    let (stages, speech, network) = (outcome.stages(), &outcome.config.speech, outcome.network);
    let vehicles = outcome.plan.vehicles.entries().filter(|(_, vehicle)| vehicle.depot == depot);
    vehicles.clone().next()?;
    let steps = vehicles.clone().flat_map(|(_, vehicle)| &vehicle.steps);
    let roads = steps.filter(|step| step.treats()).map(|step| step.arc.road());
    let site = &outcome.map.depots[depot];
    let shown = roads.clone().flat_map(|road| network.roads[road].line.iter().copied()).chain([site.position]);
    let mut sketch = Sketch::new(stages, backdrop, shown, Coord { x: 1860.0, y: 2250.0 });
    for class in outcome.config.priorities.ids().rev() {
        let own = roads.clone().filter(|&road| network.roads[road].duty.is_some_and(|duty| duty.priority == class));
        sketch.roads("served", Some(colours::priority(class)), own);
    }
    sketch.depot(site.position, &site.name);
    for (id, vehicle) in vehicles {
        sketch.name("vehicle", figures.vehicles[id].heart, &vehicle.name);
    }
    Some(html! {
        section {
            h2 { (say!(speech, "book-map", depot = &site.name)) }
            (sketch.finish())
            p.key {
                @for (id, class) in outcome.config.priorities.entries() {
                    span { i style=(format!("border-top: 1mm solid {}", colours::priority(id))) {} (say!(speech, "priority-named", name = &class.name)) }
                }
                @if let Some(credit) = credit(outcome.config) { span.credit { (credit) } }
            }
        }
    })
}
