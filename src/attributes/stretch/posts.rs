//! Places whose chainage is known: the planner's points, the vertices of lines with measures, and the map's milestones.

use rustc_hash::FxHashMap;

use crate::attributes::numbers;
use crate::attributes::profile::number_key;
use crate::attributes::rules::RoadSelector;
use crate::input::config::Column;
use crate::input::config::Column::*;
use crate::input::layer::{Geometry, Shape};
use crate::input::source::Milestone;
use crate::input::tables::{Layout, Patience, Row, TableReader};
use crate::model::text::fold;
use crate::model::units::{FOOT, MILE, Metres, Position};
use crate::model::{Diagnostic, Report};

const COLUMNS: &[Column] = &[Ref, Name, Km, Miles, FromKm, ToKm, FromMiles, ToMiles, Lon, Lat];
const LAYOUT: Layout = Layout {
    columns: COLUMNS,
    needs: &[&[Ref, Name], &[Km, Miles], &[Lon], &[Lat]],
    example: "ref,km,lon,lat",
    as_layer: Some((
        &[Geometry::Point, Geometry::Line],
        &Layout { columns: COLUMNS, needs: &[&[Ref, Name]], example: "ref,km", as_layer: None },
    )),
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Post {
    pub metres: i32,
    pub position: Position,
}

/// The planner's own, by the key of each road's number or name.
#[derive(Default)]
pub struct Posts(FxHashMap<String, Vec<Post>>);

impl Posts {
    pub fn read(reader: &TableReader, report: &mut Report) -> Self {
        let mut posts = Self::default();
        for path in &reader.config.input.chainage {
            let (rows, patience) = (reader.read(path, &LAYOUT, report).unwrap_or_default(), Patience::new(report));
            let unit = unit_of_measures(&rows);
            for row in &rows {
                if patience.has_run_out(row.file, row.line, report) {
                    break;
                }
                let own = report.accept(posts_of(row, unit)).unwrap_or_default();
                for key in row.get(Ref).map(number_key).into_iter().chain(row.get(Name).map(fold)) {
                    posts.0.entry(key).or_default().extend(&own);
                }
            }
        }
        posts
    }

    /// Those that lie by a road, in order. The map's count only where the planner gives none.
    pub fn along(
        &self,
        road: &RoadSelector,
        milestones: &[Milestone],
        distance: impl Fn(Position) -> Metres,
    ) -> Vec<Post> {
        /// A post that does not name its road must stand right beside it.
        const VERGE: Metres = Metres(25.0);
        const REACH: Metres = Metres(250.0);
        let own = road.numbers.iter().chain(&road.name).find_map(|key| self.0.get(key));
        let is_its = |stone: &&Milestone| match &stone.number {
            Some(numbers) => numbers.split(';').any(|number| road.numbers.contains(&number_key(number))),
            None => distance(stone.position) <= VERGE,
        };
        let mapped =
            || milestones.iter().filter(is_its).map(|stone| Post { metres: stone.metres, position: stone.position });
        let mut posts = own.cloned().unwrap_or_else(|| mapped().collect());
        posts.retain(|post| distance(post.position) <= REACH);
        posts.sort_unstable();
        posts.dedup();
        posts
    }
}

fn posts_of(row: &Row, unit: Option<Metres>) -> Result<Vec<Post>, Diagnostic> {
    let post = |along: Metres, position| Post { metres: along.0.round() as i32, position };
    let Some(Shape { lines, measured, .. }) = row.shape.as_deref().filter(|shape| shape.has(Geometry::Line)) else {
        let along = numbers::measure(row, [Km, Miles])?.ok_or_else(|| row.problem("km is empty", "Fill it in."))?;
        return Ok(vec![post(along, row.position(Lon, Lat)?)]);
    };
    if let Some(unit) = unit.filter(|_| !measured.is_empty()) {
        return Ok(measured.iter().flatten().map(|&(position, m)| post(unit * m, position)).collect());
    }
    let ends = lines.first().and_then(|line| line.first()).zip(lines.last().and_then(|line| line.last()));
    match (numbers::measure(row, [FromKm, FromMiles])?, numbers::measure(row, [ToKm, ToMiles])?, ends) {
        (Some(from), Some(to), Some((&first, &last))) => Ok(vec![post(from, first), post(to, last)]),
        _ => Err(row.problem(
            "the line has no M values that fit its length in km, metres, miles or feet",
            "Export it with its measures, or give it from_km and to_km.",
        )),
    }
}

/// No file says what its M values count, but only one unit makes them fit the lines' length.
fn unit_of_measures(rows: &[Row]) -> Option<Metres> {
    const TOLERANCE: f64 = 0.2;
    let runs = rows.iter().filter_map(|row| row.shape.as_ref()).flat_map(|shape| &shape.measured);
    let hops = runs.flat_map(|run| run.windows(2));
    let length: Metres = hops.clone().map(|hop| hop[0].0.chord(hop[1].0)).sum();
    let counted: f64 = hops.map(|hop| (hop[1].1 - hop[0].1).abs()).sum();
    [Metres(1000.0), Metres(1.0), MILE, FOOT]
        .into_iter()
        .find(|unit| (unit.0 * counted - length.0).abs() < TOLERANCE * length.0)
}
