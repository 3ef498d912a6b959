//! `waits.html` and `waits.csv`: how long roads wait with each size of fleet.

use std::path::Path;

use maud::{Markup, html};

use super::text::{clock, text_cell};
use super::{Summary, colours, file, page};
use crate::input::config::Config;
use crate::model::Error;
use crate::model::ids::PriorityId;
use crate::model::language::Speech;
use crate::model::units::Seconds;

const WIDTH: f64 = 640.0;
const HEIGHT: f64 = 320.0;
const MARGIN: f64 = 48.0;

/// The plan for a number of trucks.
pub struct FleetSize {
    pub trucks: u32,
    pub summary: Summary,
}

pub fn write_fleet_sizes(dir: &Path, config: &Config, sizes: &[FleetSize]) -> Result<(), Error> {
    file::write_csv(&dir.join("waits.csv"), |table| {
        let waits = config.priorities.iter().map(|class| text_cell(&format!("wait_{}_hours", class.name)));
        table.write_record(
            ["trucks", "wait_factor", "unserved_km", "cycle_hours"].map(String::from).into_iter().chain(waits),
        )?;
        for FleetSize { trucks, summary } in sizes {
            let figures = [
                Some(f64::from(*trucks)),
                summary.wait_factor,
                Some(summary.total.unserved_km),
                Some(summary.total.cycle_hours),
            ];
            let waits = config.priorities.iter().map(|class| summary.longest_wait_hours.get(&class.name).copied());
            table.write_record(
                figures.into_iter().chain(waits).map(|figure| figure.map(|it| it.to_string()).unwrap_or_default()),
            )?;
        }
        Ok(())
    })?;
    file::write_markup(&dir.join("waits.html"), page(config, sizes))
}

fn page(config: &Config, sizes: &[FleetSize]) -> Markup {
    let title = format!("{}: waits against trucks", config.title());
    let body = html! {
        main { section {
            h2 { (title) }
            (chart(config, sizes))
            p.quiet { "The longest wait at each priority, in hours. A dashed line is what the priority allows. A hollow point leaves more unserved than the largest fleet." }
            table {
                thead { tr {
                    th { "Trucks" } th { "Wait factor" }
                    @for class in config.priorities.iter() { th { "Priority " (class.name) } }
                    th { "Unserved km" }
                } }
                @for FleetSize { trucks, summary } in sizes {
                    tr {
                        td { (trucks) }
                        td { (format!("{:.2}", summary.wait_factor.unwrap_or(1.0))) }
                        @for class in config.priorities.iter() {
                            td { @if let Some(hours) = summary.longest_wait_hours.get(&class.name) { (clock(Seconds(3600.0 * hours))) } }
                        }
                        td { (Speech::english().decimal(summary.total.unserved_km)) }
                    }
                }
            }
            p.quiet { "The wait factor multiplies every priority's hours. At 1 or less, all served roads are treated in time." }
        } }
    };
    page::with_report_style(Speech::english(), &title, body)
}

fn chart(config: &Config, sizes: &[FleetSize]) -> Markup {
    let (first, last) = (sizes.first().map_or(0, |size| size.trucks), sizes.last().map_or(0, |size| size.trucks));
    let longest = sizes
        .iter()
        .flat_map(|size| size.summary.longest_wait_hours.values())
        .fold(0.1, |most, &hours| hours.max(most));
    let step =
        [0.1, 0.25, 0.5, 1.0, 2.0, 6.0].into_iter().find(|step| longest < 8.0 * step).unwrap_or((longest / 8.0).ceil());
    let top = (longest / step).floor() * step + step;
    let x = |trucks: u32| {
        (MARGIN + (WIDTH - 3.0 * MARGIN) * f64::from(trucks - first) / f64::from((last - first).max(1))).round()
    };
    let y = |hours: f64| (HEIGHT - MARGIN - (HEIGHT - 1.3 * MARGIN) * hours / top).round();
    let across = |hours: f64| format!("M{MARGIN} {}H{}", y(hours), WIDTH - 2.0 * MARGIN);
    html! {
        svg viewBox=(format!("0 0 {WIDTH} {HEIGHT}")) role="img" font-size="12" fill="currentColor" style="max-width:56rem" {
            @for hours in (0..=(top / step).round() as u32).map(|line| f64::from(line) * step) {
                path d=(across(hours)) stroke="#8884" {}
                text x=(MARGIN - 8.0) y=(y(hours) + 4.0) text-anchor="end" { (clock(Seconds(3600.0 * hours))) }
            }
            @for size in sizes.iter().step_by(sizes.len().div_ceil(16).max(1)) {
                text x=(x(size.trucks)) y=(HEIGHT - MARGIN + 18.0) text-anchor="middle" { (size.trucks) }
            }
            text x=((WIDTH - MARGIN) / 2.0) y=(HEIGHT - 8.0) text-anchor="middle" { "trucks" }
            @for (id, class) in config.priorities.entries() {
                @let colour = colours::priority(id);
                @let points: Vec<_> = sizes.iter().filter_map(|size| Some((size, *size.summary.longest_wait_hours.get(&class.name)?))).collect();
                @if let Some(&(size, hours)) = points.last() {
                    @if class.waits[0].hours() <= top { path d=(across(class.waits[0].hours())) stroke=(colour) stroke-dasharray="4 4" {} }
                    polyline fill="none" stroke=(colour) stroke-width="2"
                        points=(String::from_iter(points.iter().map(|&(size, hours)| format!("{},{} ", x(size.trucks), y(hours))))) {}
                    @for &(size, hours) in &points {
                        circle cx=(x(size.trucks)) cy=(y(hours)) r="3.5" stroke=(colour)
                            fill=(if size.summary.total.unserved_km > sizes[sizes.len() - 1].summary.total.unserved_km { "white" } else { colour }) {}
                    }
                    text x=(x(size.trucks) + 10.0) y=(y(hours) + 4.0 + 13.0 * crowding(size, config, id)) { "priority " (class.name) }
                }
            }
        }
    }
}

/// How many less urgent priorities wait about as long, and so have their labels in the same place.
fn crowding(size: &FleetSize, config: &Config, class: PriorityId) -> f64 {
    let hours = |class: PriorityId| size.summary.longest_wait_hours.get(&config.priorities[class].name);
    let is_near = |&other: &PriorityId| {
        other > class && hours(other).zip(hours(class)).is_some_and(|(a, b)| (a - b).abs() < 0.06 * b)
    };
    config.priorities.ids().filter(is_near).count() as f64
}
