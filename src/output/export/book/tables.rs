//! The tables of the book, in the config's language and units.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::sections::{Section, sections};
use crate::model::language::{Phrase, phrase};
use crate::model::text::{natural_key, road_title};
use crate::model::units::{Metres, Tonnes};
use crate::model::{Label, VehicleId};
use crate::output::export::figures::Figures;
use crate::output::export::{Outcome, Summary};

pub struct Table {
    pub title: String,
    pub headers: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// The columns that have a total.
    pub summed: Vec<usize>,
}

pub enum Cell {
    Text(String),
    /// With its decimals.
    Number(f64, usize),
}

impl Table {
    pub fn totals(&self) -> impl Iterator<Item = Option<Cell>> {
        (0..self.headers.len()).map(|column| {
            let numbers =
                self.rows.iter().filter(|_| self.summed.contains(&column)).filter_map(|row| match row[column] {
                    Cell::Number(value, decimals) => Some((value, decimals)),
                    Cell::Text(_) => None,
                });
            numbers.reduce(|a, b| (a.0 + b.0, a.1)).map(|(sum, decimals)| Cell::Number(sum, decimals))
        })
    }
}

pub fn all(outcome: &Outcome, figures: &Figures, summary: &Summary) -> Vec<Table> {
    let book = Book { outcome, figures, summary };
    let tables =
        [book.overview(), book.depots(), book.trucks(), book.material(), book.sections(), book.not_maintained()];
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}

struct Book<'a> {
    outcome: &'a Outcome<'a>,
    figures: &'a Figures,
    summary: &'a Summary,
}

fn text(text: impl Into<String>) -> Cell {
    Cell::Text(text.into())
}

fn optional(number: Option<f64>, decimals: usize) -> Cell {
    number.map_or(text(""), |number| Cell::Number(number, decimals))
}

impl Book<'_> {
    fn table(&self, title: &'static str, headers: &[&'static str], summed: &[usize], rows: Vec<Vec<Cell>>) -> Table {
        let speech = &self.outcome.config.speech;
        Table {
            title: speech.word(title),
            headers: headers.iter().map(|id| speech.word(id)).collect(),
            rows,
            summed: summed.into(),
        }
    }

    fn length(&self, length: Metres) -> Cell {
        Cell::Number(self.outcome.config.speech.in_long_units(length), 2)
    }

    fn weight(&self, weight: Option<Tonnes>) -> Cell {
        optional(weight.map(|weight| self.outcome.config.speech.in_weight_units(weight)), 1)
    }

    fn overview(&self) -> Table {
        let (config, stages, mut lengths) =
            (self.outcome.config, self.outcome.stages(), BTreeMap::<_, [Metres; 2]>::new());
        for (road, duty) in stages.maintained() {
            let ([all, unserved], length) =
                (lengths.entry((duty.priority, duty.method)).or_default(), stages.network.roads[road].length);
            *all += length;
            *unserved += length * f64::from(self.figures.treatments[road].is_empty());
        }
        let rows = lengths.into_iter().map(|((priority, method), [all, unserved])| {
            let (name, hours) = (&config.priorities[priority].name, Cell::Number(config.waits(priority)[0].hours(), 1));
            vec![text(name), text(stages.method_title(method)), hours, self.length(all), self.length(unserved)]
        });
        let wait = if config.goal.repeats { "book-longest-wait" } else { "book-deadline" };
        self.table(
            "maintained-roads",
            &["priority", "method-title", wait, "length", "unserved-length"],
            &[3, 4],
            rows.collect(),
        )
    }

    fn depots(&self) -> Table {
        let stages = self.outcome.stages();
        let rows = self.outcome.map.depots.iter().map(|depot| {
            let totals = &self.summary.by_depot[&depot.name];
            let stocked = depot.methods.iter().filter(|&&method| stages.config.methods[method].spreads());
            vec![
                text(&depot.name),
                text(format!("{:.5} {:.5}", depot.position.lon(), depot.position.lat())),
                text(Vec::from_iter(stocked.map(|&method| stages.method_title(method))).join(", ")),
                Cell::Number(totals.vehicles.into(), 0),
                self.length(Metres(1000.0 * totals.treated_km)),
            ]
        });
        self.table(
            "depots",
            &["depot", "book-position", "book-stocks", "vehicles", "treated-length"],
            &[3, 4],
            rows.collect(),
        )
    }

    fn trucks(&self) -> Table {
        let rows = self.outcome.plan.vehicles.entries().map(|(id, vehicle)| {
            let totals = &self.figures.vehicles[id];
            vec![
                text(&vehicle.name),
                text(&self.outcome.map.depots[vehicle.depot].name),
                text(self.outcome.stages().methods_of(vehicle)),
                text(vehicle.convoy_name().unwrap_or_default()),
                Cell::Number(totals.trips.into(), 0),
                Cell::Number(totals.cycle.hours(), 1),
                self.length(totals.treated),
                self.length(totals.deadhead),
                self.weight(totals.material),
            ]
        });
        let headers = [
            "vehicle",
            "depot",
            "method-title",
            "book-convoy",
            "book-trips",
            "hours",
            "treated-length",
            "deadhead-length",
            "material-weight",
        ];
        self.table("vehicles", &headers, &[4, 5, 6, 7, 8], rows.collect())
    }

    fn material(&self) -> Table {
        let rows = self.summary.materials.iter().map(|material| {
            let method = self.outcome.config.speech.say(&phrase!("method", name = &material.method));
            vec![
                text(&material.depot),
                text(method),
                self.weight(Some(Tonnes(material.tonnes))),
                optional(material.cost, 0),
            ]
        });
        self.table(
            "material-for-a-round",
            &["loaded-at", "method-title", "material-weight", "cost"],
            &[2, 3],
            rows.collect(),
        )
    }

    /// Each served road once, under all the vehicles that treat it.
    fn sections(&self) -> Table {
        let (stages, mut groups) = (self.outcome.stages(), BTreeMap::<_, Vec<_>>::new());
        for (road, duty) in stages.maintained().filter(|&(road, _)| !self.figures.treatments[road].is_empty()) {
            let crew: Vec<VehicleId> = self.figures.vehicles_of(road).collect();
            groups.entry((crew, duty.priority, duty.method, natural_key(&stages.title(road)))).or_default().push(road);
        }
        let rows = groups.par_iter().flat_map_iter(|((crew, priority, method, (.., title)), roads)| {
            let crew = Vec::from_iter(crew.iter().map(|&id| self.outcome.plan.vehicles[id].name.as_str())).join(", ");
            let (priority, method) = (&stages.config.priorities[*priority].name, stages.method_title(*method));
            sections(stages, roads).into_iter().map(move |Section { ends: [from, to], length }| {
                vec![text(&crew), text(priority), text(&method), text(title), text(from), text(to), self.length(length)]
            })
        });
        let headers = ["vehicle", "priority", "method-title", "road", "from", "to", "length"];
        self.table("book-sections", &headers, &[6], rows.collect())
    }

    /// The unserved, the closed, and those of the network that no row asks for.
    fn not_maintained(&self) -> Table {
        let Outcome { config, map, network, plan, .. } = self.outcome;
        let mut lengths = BTreeMap::<_, Metres>::new();
        let mut add = |rank: u8, why: &Phrase, label: &Label, length| {
            let title = road_title(label.number.as_deref(), label.name.as_deref());
            let title = title.unwrap_or_else(|| config.speech.say(&phrase!("road-of-class", class = &label.highway)));
            *lengths.entry((rank, config.speech.say(why), natural_key(&title))).or_default() += length;
        };
        for unserved in &plan.unserved {
            let road = &network.roads[unserved.road];
            add(0, &unserved.reason.explanation(), &map.labels[road.label], road.length);
        }
        for road in map.closed.iter().filter(|road| road.priority.is_some()) {
            add(1, &map.why_closed(road), &map.labels[road.label], Metres::along(&road.line));
        }
        let mut unasked = BTreeMap::<_, Metres>::new();
        for segment in map.segments.iter().filter(|segment| segment.duty.is_none()) {
            *unasked.entry(segment.label).or_default() += segment.length;
        }
        for (label, length) in unasked {
            add(2, &phrase!("book-no-priority"), &map.labels[label], length);
        }
        let rows = lengths
            .into_iter()
            .map(|((_, why, (.., title)), length)| vec![text(title), text(why), self.length(length)]);
        self.table("book-not-maintained", &["road", "why", "length"], &[2], rows.collect())
    }
}
