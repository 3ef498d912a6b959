//! `ranking.csv`, `ranking.html` with its map, and the layers.

use std::path::Path;

use geo::Coord;
use maud::{Markup, html};

use super::{Ranked, Ranking};
use crate::model::Error;
use crate::model::language::Speech;
use crate::output::export::drawing::{on_grid, project};
use crate::output::export::text::{credit, round, text_cell};
use crate::output::export::{Stages, file, gis, page};

pub fn write_ranking(dir: &Path, stages: Stages, ranking: &Ranking) -> Result<(), Error> {
    file::write_csv(&dir.join("ranking.csv"), |table| {
        let changes =
            ["unserved_km_change", "vehicles_change", "fleet_cost_change", "cycle_hours_change", "noise_hours"];
        table.write_record([&["rank", "name", "lon", "lat"][..], &changes, &["note"]].concat())?;
        for row @ Ranked { rank, name, change, noise, .. } in &ranking.rows {
            let position = stages.map.depots[row.depot].position;
            let changes = [
                change.unserved_km(),
                change.vehicles as f64,
                change.fleet_cost,
                change.time.hours(),
                noise.time.hours(),
            ];
            let figures = [position.lon(), position.lat()].into_iter().chain(changes.map(|figure| round(figure, 2)));
            let cells = [rank.to_string(), text_cell(name)].into_iter().chain(figures.map(|figure| figure.to_string()));
            table.write_record(cells.chain([row.note().to_owned()]))?;
        }
        Ok(())
    })?;
    file::write_markup(&dir.join("ranking.html"), report(stages, ranking))?;
    gis::write_ranking(dir, stages, ranking)
}

fn report(stages: Stages, ranking: &Ranking) -> Markup {
    let subject = if ranking.adds { "where to build a depot" } else { "which depot to close" };
    let title = format!("{}: {subject}", stages.config.title());
    let signed = |figure: f64| format!("{:+.1}", round(figure, 1));
    let body = html! {
        main { section {
            h2 { (title) }
            p {
                @if ranking.adds { "Each site is tried by itself, and the best comes first." }
                @else { "Each depot is left out by itself, and the one that is missed the least comes first." }
                " The noise is by how much two searches of one question differ."
            }
            (map(stages, ranking))
            table {
                thead { tr { th { "Rank" } th.text { "Name" } th { "Unserved km" } th { "Vehicles" } th { "Hours" } th { "Noise, hours" } th.text {} } }
                @for row in &ranking.rows {
                    tr {
                        td { (row.rank) } td.text { (row.name) } td { (signed(row.change.unserved_km())) }
                        td { (format!("{:+}", row.change.vehicles)) } td { (signed(row.change.time.hours())) }
                        td { (format!("{:.1}", row.noise.time.hours())) } td.text.quiet { (row.note()) }
                    }
                }
            }
            @if let Some(credit) = credit(stages.config) { p.quiet { "Map data " (credit) "." } }
        } }
    };
    page::with_report_style(Speech::english(), &title, body)
}

fn map(stages: Stages, ranking: &Ranking) -> Markup {
    const SIDE: f64 = 1000.0;
    let (extent, depots) = (stages.extent(), &stages.map.depots);
    let scale = SIDE / extent.size().x.max(extent.size().y);
    let to_grid = |at: Coord| Coord { x: at.x - extent.min.x, y: extent.max.y - at.y } * scale;
    let mut roads = String::new();
    for (road, _) in stages.maintained() {
        let points = on_grid(stages.network.roads[road].line.iter().copied(), to_grid);
        roads.extend(["M".to_owned()].into_iter().chain(points.iter().map(|[x, y]| format!("{x} {y} "))));
    }
    html! {
        svg viewBox=(format!("0 0 {:.0} {:.0}", scale * extent.size().x, scale * extent.size().y)) role="img" font-size="15" style="max-height:75vh" {
            path d=(roads) fill="none" stroke="#b4c0ca" stroke-linecap="round" {}
            @for depot in depots.iter().filter(|depot| ranking.adds && !depot.is_site) {
                @let at = to_grid(project(depot.position));
                rect x=(at.x.round() - 6.0) y=(at.y.round() - 6.0) width="12" height="12" fill="#1b2630" { title { (depot.name) } }
            }
            @for row in ranking.rows.iter().rev() {
                @let at = to_grid(project(depots[row.depot].position));
                circle cx=(at.x.round()) cy=(at.y.round()) r="14" stroke="#14324f" fill=(if row.is_like_none { "#fff" } else { "#ffd166" }) { title { (row.name) } }
                text x=(at.x.round()) y=(at.y.round() + 5.0) text-anchor="middle" font-weight="bold" pointer-events="none" { (row.rank) }
            }
        }
        p.quiet { "A white circle is a change that is no more than noise." @if ranking.adds { " A square is a depot that you have." } }
    }
}
