//! One line stands for both carriageways of a road, and for all of a roundabout.

use super::graph::{EdgeId, Graph, Identity, between, dot, unit};

/// The furthest that two carriageways lie apart.
const MEDIAN_M: f64 = 50.0;
/// Beyond this, along the road, an edge is past the end of the other carriageway's line.
const OVERHANG_M: f64 = 6.0;

impl Graph {
    /// Each edge with no line on it, and the edge across from it that has one.
    pub fn twins(&self, has_line: impl Fn(EdgeId) -> bool) -> Vec<(EdgeId, EdgeId)> {
        let flow = |edge: EdgeId| f64::from(self.edges[edge].directions[0]) - f64::from(self.edges[edge].directions[1]);
        let twin = |id: EdgeId| {
            let edge = &self.edges[id];
            let heading = unit(between(edge.ends[0].on_sphere(), edge.ends[1].on_sphere()));
            let near = self.near(edge.ends[0].towards(edge.ends[1], 0.5).on_sphere(), MEDIAN_M);
            let across = near.filter(|foot| {
                let runs_against = dot(heading, foot.heading) * flow(id) * flow(foot.edge) < -0.8;
                let is_abreast = dot(foot.away, foot.heading).abs() < OVERHANG_M;
                self.edges[foot.edge].identity == edge.identity
                    && has_line(foot.edge)
                    && (edge.identity == Identity::Roundabout || runs_against && is_abreast)
            });
            let nearest = across.min_by_key(|foot| (dot(foot.away, foot.away).to_bits(), self.edges[foot.edge].ends));
            nearest.map(|foot| (id, foot.edge))
        };
        let bare = self
            .edges
            .ids()
            .filter(|&id| self.edges[id].identity != Identity::None && flow(id) != 0.0 && !has_line(id));
        bare.filter_map(twin).collect()
    }
}
