//! The table of places where a vehicle can turn round, though the map does not say so.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::input::config::Column::{Lat, Lon};
use crate::input::layer::Geometry;
use crate::input::tables::{Layout, Row, TableReader};
use crate::model::units::{Metres, Position};
use crate::model::{Report, RoadMap};

const LAYOUT: Layout = Layout {
    columns: &[Lon, Lat],
    needs: &[&[Lon], &[Lat]],
    example: "lon,lat",
    as_layer: Some((&[Geometry::Point], &Layout::NO_COLUMNS)),
};
/// Further than this from its node, a place is probably not what the planner meant.
const NEAR: Metres = Metres(100.0);

pub struct TurningPlace<'a> {
    row: Row<'a>,
    position: Position,
}

pub fn read<'a>(reader: &TableReader<'a>, report: &mut Report) -> Vec<TurningPlace<'a>> {
    let rows = reader.config.input.turning_places.as_ref().and_then(|path| reader.read(path, &LAYOUT, report));
    let place = |row: Row<'a>| Some(TurningPlace { position: report.accept(row.position(Lon, Lat))?, row });
    rows.into_iter().flatten().filter_map(place).collect()
}

pub fn mark(places: &[TurningPlace], map: &mut RoadMap, report: &mut Report) {
    if places.is_empty() {
        return;
    }
    let nodes = RTree::bulk_load(
        map.nodes.entries().map(|(id, node)| GeomWithData::new(node.position.on_sphere(), id)).collect(),
    );
    for TurningPlace { row, position } in places {
        let Some(nearest) = nodes.nearest_neighbor(position.on_sphere()) else { return };
        let node = &mut map.nodes[nearest.data];
        node.turning_place = true;
        let away = node.position.distance(*position);
        if away > NEAR {
            let message = format!("the nearest road node is {:.0} m away, at {}", away.0, node.position);
            report.warn(
                row.problem(message, "Vehicles may turn round there; check lon and lat.").at_place(node.position),
            );
        }
    }
}
