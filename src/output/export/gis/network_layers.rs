//! The layers of the stages before the solver.

use super::layer::{Columns, Layer};
use crate::model::ids::{DepotId, Id, RoadId, VertexId};
use crate::model::language::Speech;
use crate::model::units::{Metres, Position};
use crate::model::{Diagnostic, Doubt, Duty, Label, Passage, Segment, SourceLine, file_name};
use crate::network::PlanarEdge;
use crate::output::export::outcome::Stages;

/// The drivable map before contraction.
pub fn segments(stages: Stages) -> Layer {
    let map = stages.map;
    let line = |segment: &Segment| {
        let ends =
            if segment.passage[0] != Passage::Barred { [segment.from, segment.to] } else { [segment.to, segment.from] };
        ends.map(|node| map.nodes[node].position).to_vec()
    };
    Columns::lines("segments", map.segments.iter().filter(|segment| segment.is_drivable()), line)
        .named(|segment| &map.labels[segment.label])
        .km("length_km", |segment| segment.length)
        .boolean("one_way", |segment| segment.is_one_way())
        .duty(stages, |segment| (segment.duty, &map.labels[segment.label]))
        .build()
}

/// Every road that a route may use.
pub fn contracted(stages: Stages) -> Layer {
    road_columns("network", stages, stages.network.roads.ids()).build()
}

pub fn road_columns<'a>(
    name: &'static str,
    stages: Stages<'a>,
    rows: impl Iterator<Item = RoadId>,
) -> Columns<'a, RoadId> {
    let roads = &stages.network.roads;
    Columns::lines(name, rows, |road| roads[road].line.clone())
        .named(move |road| stages.label(road))
        .km("length_km", |road| roads[road].length)
        .boolean("one_way", |road| roads[road].one_way)
        .integer("passes", |road| roads[road].duty.map(|_| u32::from(roads[road].passes())))
        .duty(stages, move |road| (roads[road].duty, stages.label(road)))
}

pub fn depots(stages: Stages) -> Columns<DepotId> {
    let Stages { config, map, network, .. } = stages;
    Columns::points("depots", map.depots.ids().filter(|&id| !map.depots[id].is_site), |depot| {
        map.depots[depot].position
    })
    .text("name", |depot| &map.depots[depot].name)
    .text("methods", |depot| {
        let names = map.depots[depot].methods.iter().map(|&method| config.methods[method].name.as_str());
        names.collect::<Vec<_>>().join(", ")
    })
    .integer("max_vehicles", |depot| map.depots[depot].max_vehicles)
    .real("distance_to_road_km", |depot| {
        let gate = &network.vertices[*network.gates.get(depot.index())?];
        Some(gate.position.distance(map.depots[depot].position).km())
    })
}

pub fn graph_edges(stages: Stages) -> Layer {
    Columns::lines("graph_edges", &stages.planar.edges, |edge: &PlanarEdge| edge.line.clone())
        .integer("from_vertex", |edge| edge.from as u32)
        .integer("to_vertex", |edge| edge.to as u32)
        .boolean("maintained", |edge| stages.network.roads[edge.road].duty.is_some())
        .build()
}

pub fn graph_vertices(stages: Stages) -> Layer {
    let Stages { network, planar, .. } = stages;
    let levels = stages.decomposition.dissection().level;
    let kind = |vertex: usize| {
        if vertex >= planar.first_crossing() {
            return "crossing";
        }
        let vertex = &network.vertices[VertexId::new(vertex)];
        match vertex.exits.len() {
            _ if vertex.barrier => "barrier",
            _ if vertex.junction => "junction",
            1 => "dead_end",
            _ => "joint",
        }
    };
    Columns::points("graph_vertices", 0..planar.positions.len(), |vertex| planar.positions[vertex])
        .integer("vertex", |vertex| vertex as u32)
        .text("kind", kind)
        .integer("separator_level", move |vertex| levels[vertex])
        .build()
}

/// The bags of the tree decomposition, each in the middle of its vertices.
pub fn bags(stages: Stages) -> Layer {
    let bags = stages.decomposition.bags();
    let mut parents = vec![None; bags.len()];
    for (parent, child) in stages.decomposition.edges() {
        parents[child] = Some(parent as u32);
    }
    let middle = |bag: usize| {
        let mean = |part: fn(Position) -> f64| {
            bags[bag].iter().map(|&vertex| part(stages.planar.positions[vertex])).sum::<f64>() / bags[bag].len() as f64
        };
        Position::from_degrees(mean(Position::lon), mean(Position::lat))
    };
    Columns::points("bags", (0..bags.len()).filter(|&bag| !bags[bag].is_empty()), middle)
        .integer("bag", |bag| bag as u32)
        .integer("parent", move |bag| parents[bag])
        .integer("size", |bag| bags[bag].len() as u32)
        .text("vertices", |bag| bags[bag].iter().map(usize::to_string).collect::<Vec<_>>().join(" "))
        .build()
}

impl<'a, Row: Copy + Send + Sync + 'a> Columns<'a, Row> {
    /// What people call a road.
    pub fn named(self, label: impl Fn(Row) -> &'a Label + Copy + Send + Sync + 'a) -> Self {
        self.optional_text("ref", move |row| label(row).number.as_deref())
            .optional_text("name", move |row| label(row).name.as_deref())
            .text("highway", move |row| &label(row).highway)
    }

    /// How a road is to be maintained, and which lines say so.
    fn duty(
        self,
        stages: Stages<'a>,
        get: impl Fn(Row) -> (Option<Duty>, &'a Label) + Copy + Send + Sync + 'a,
    ) -> Self {
        let source = |source: &Option<SourceLine>| source.as_ref().map(|at| format!("{}, line {}", at.file, at.line));
        self.optional_text("priority", move |row| stages.priority_name(get(row).0))
            .optional_text("method", move |row| stages.method_name(get(row).0))
            .optional_text("directions", move |row| get(row).0.map(|duty| if duty.either { "either" } else { "both" }))
            .optional_text("tied_depot", move |row| Some(&stages.map.depots[get(row).0?.depot?].name))
            .optional_text("priority_source", move |row| source(&get(row).1.priority_line))
            .optional_text("method_source", move |row| source(&get(row).1.method_line))
    }
}

pub fn doubts(stages: Stages) -> Layer {
    Columns::lines("doubts", &stages.map.doubts, |doubt: &Doubt| doubt.line.clone())
        .text("reason", |doubt| Speech::english().word(doubt.kind.words().1))
        .text("reason_code", |doubt| doubt.kind.words().0)
        .text("source", |doubt| &doubt.source)
        .integer("feature", |doubt| doubt.feature.and_then(|number| u32::try_from(number).ok()))
        .km("length_km", |doubt| Metres::along(&doubt.line))
        .build()
}

/// Those that have a place.
pub fn warnings(warnings: &[Diagnostic]) -> Layer<'_> {
    let placed = warnings.iter().filter_map(|warning| Some((warning, warning.place?)));
    Columns::points("warnings", placed, |(_, place)| place)
        .text("kind", |(warning, _)| warning.kind.code())
        .text("message", |(warning, _)| &warning.message)
        .text("remedy", |(warning, _)| &warning.remedy)
        .text("file", |(warning, _)| file_name(&warning.file))
        .integer("line", |(warning, _)| warning.line.and_then(|line| u32::try_from(line).ok()))
        .real("length_km", |(warning, _)| warning.length().map(Metres::km))
        .build()
}
