//! The table in which a planner fixes the order of roads at a junction.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::profile::number_key;
use crate::input::config::Column::{Lat, Lon, Order};
use crate::input::config::Config;
use crate::input::layer::Geometry;
use crate::input::tables::{Layout, Row, TableReader};
use crate::model::text::{fold, quoted};
use crate::model::units::{Metres, Position};
use crate::model::{Arm, Diagnostic, JunctionOrder, NodeId, Report, RoadMap};

const REACH: Metres = Metres(50.0);
/// Counter-clockwise from east, as headings run.
const COMPASS: [(&str, &str); 8] = [
    ("east", "e"),
    ("northeast", "ne"),
    ("north", "n"),
    ("northwest", "nw"),
    ("west", "w"),
    ("southwest", "sw"),
    ("south", "s"),
    ("southeast", "se"),
];
const LAYOUT: Layout = Layout {
    columns: &[Lon, Lat, Order],
    needs: &[&[Lon], &[Lat], &[Order]],
    example: "lon,lat,order",
    as_layer: Some((
        &[Geometry::Point],
        &Layout { columns: &[Order], needs: &[&[Order]], example: "order", as_layer: None },
    )),
};

pub struct Request<'a> {
    row: Row<'a>,
    position: Position,
}

pub fn read<'a>(reader: &TableReader<'a>, report: &mut Report) -> Vec<Request<'a>> {
    let rows = reader.config.input.junction_order.as_ref().and_then(|path| reader.read(path, &LAYOUT, report));
    let request = |row: Row<'a>| {
        let position = report.accept(row.require(Order).and(row.position(Lon, Lat)))?;
        Some(Request { row, position })
    };
    rows.into_iter().flatten().filter_map(request).collect()
}

/// A row that no longer fits the map is reported like any row that matches nothing, and does not stop the plan.
pub fn resolve(requests: &[Request], map: &RoadMap, config: &Config, report: &mut Report) -> Vec<JunctionOrder> {
    if requests.is_empty() {
        return Vec::new();
    }
    let junctions = map.nodes.entries().filter(|(id, _)| map.around.at(*id).len() >= 3);
    let junctions = RTree::bulk_load(junctions.map(|(id, n)| GeomWithData::new(n.position.on_sphere(), id)).collect());
    let mut orders = BTreeMap::new();
    for Request { row, position } in requests {
        let nearest = junctions.nearest_neighbor(position.on_sphere()).map(|found| found.data);
        let Some(node) = nearest.filter(|&node| map.nodes[node].position.distance(*position) <= REACH) else {
            let message = format!("there is no junction within {} m of this point", REACH.0);
            report.findings.unmatched_rows.push(row.problem(message, "Check lon and lat against the map."));
            continue;
        };
        match (Junction { map, node, arms: map.around.at(node) }).order(row, config.fairness.keeps_left) {
            Err(unmatched) => report.findings.unmatched_rows.push(unmatched),
            Ok(order) => {
                if let Some((line, _)) = orders.insert(node, (row.line, order)) {
                    report.refuse(
                        row.problem(format!("line {line} orders the same junction"), "Remove one of the rows."),
                    );
                }
            }
        }
    }
    orders.into_iter().map(|(junction, (_, neighbours))| JunctionOrder { junction, neighbours }).collect()
}

struct Junction<'a> {
    map: &'a RoadMap,
    node: NodeId,
    arms: &'a [Arm],
}

impl Junction<'_> {
    /// Roads that the row leaves out follow the last that it names, in their usual order.
    fn order(&self, row: &Row, keeps_left: bool) -> Result<Vec<NodeId>, Diagnostic> {
        let mut rest = self.arms.to_vec();
        let (mut order, mut last_heading) = (Vec::new(), 0.0);
        for entry in row.require(Order)?.split(['>', ';', ',']).map(str::trim).filter(|entry| !entry.is_empty()) {
            let Some(arm) = self.pick(entry).filter(|arm| !order.contains(&arm.to)) else {
                let arms: Vec<_> = self.arms.iter().map(|arm| self.describe(arm)).collect();
                let message = format!("{} does not single out one more road at this junction", quoted(entry));
                return Err(row.problem(message, format!("Its roads are: {}.", arms.join(" > "))));
            };
            rest.retain(|other| other.to != arm.to);
            order.push(arm.to);
            last_heading = self.heading(arm);
        }
        let turn =
            |arm: &Arm| ((self.heading(arm) - last_heading) * if keeps_left { -1.0 } else { 1.0 }).rem_euclid(360.0);
        rest.sort_by(|a, b| turn(a).total_cmp(&turn(b)));
        Ok(order.into_iter().chain(rest.iter().map(|arm| arm.to)).collect())
    }

    /// Reads `605`, `north` or `Main Street north`.
    fn pick(&self, entry: &str) -> Option<&Arm> {
        if let [only] = self.arms.iter().filter(|arm| self.is_called(arm, entry)).collect::<Vec<_>>()[..] {
            return Some(only);
        }
        let (road, direction) = entry.rsplit_once(' ').unwrap_or(("", entry));
        let point = COMPASS.iter().position(|names| [names.0, names.1].contains(&fold(direction).as_str()))?;
        let off = |arm: &Arm| ((self.heading(arm) - 45.0 * point as f64 + 180.0).rem_euclid(360.0) - 180.0).abs();
        let candidates = self.arms.iter().filter(|arm| road.is_empty() || self.is_called(arm, road));
        candidates.min_by(|a, b| off(a).total_cmp(&off(b))).filter(|arm| off(arm) < 67.5)
    }

    fn is_called(&self, arm: &Arm, called: &str) -> bool {
        let label = &self.map.labels[self.map.segments[arm.segment].label];
        label.number.iter().flat_map(|list| list.split(';')).any(|number| number_key(number) == number_key(called))
            || label.name.as_deref().is_some_and(|name| fold(name) == fold(called))
    }

    fn heading(&self, arm: &Arm) -> f64 {
        self.map.nodes[self.node].position.heading(self.map.nodes[arm.to].position)
    }

    fn describe(&self, arm: &Arm) -> String {
        let label = &self.map.labels[self.map.segments[arm.segment].label];
        let direction = COMPASS[(self.heading(arm) / 45.0).round().rem_euclid(8.0) as usize].0;
        let number = label.number.as_deref().and_then(|list| list.split(';').next());
        number.or(label.name.as_deref()).map_or(direction.into(), |called| format!("{called} {direction}"))
    }
}
