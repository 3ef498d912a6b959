//! A feature's geometry, flat and with straight edges.

use crate::model::units::{Metres, Position};

#[derive(Clone, Debug, PartialEq)]
pub struct Shape<P = Position> {
    pub points: Vec<P>,
    pub lines: Vec<Vec<P>>,
    /// Each is its outer ring, and then its holes.
    pub polygons: Vec<Vec<Vec<P>>>,
    /// Its lines once more, with the M value of each vertex that has one.
    pub measured: Vec<Vec<(P, f64)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Geometry {
    Point,
    Line,
    Polygon,
}

impl Geometry {
    pub const ALL: [Self; 3] = [Self::Line, Self::Polygon, Self::Point];

    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Line => "line",
            Self::Polygon => "polygon",
        }
    }
}

impl<P> Default for Shape<P> {
    fn default() -> Self {
        Self { points: Vec::new(), lines: Vec::new(), polygons: Vec::new(), measured: Vec::new() }
    }
}

impl<P: Copy> Shape<P> {
    pub fn has(&self, geometry: Geometry) -> bool {
        match geometry {
            Geometry::Point => !self.points.is_empty(),
            Geometry::Line => !self.lines.is_empty(),
            Geometry::Polygon => !self.polygons.is_empty(),
        }
    }

    pub fn has_any(&self, geometries: &[Geometry]) -> bool {
        geometries.iter().any(|&geometry| self.has(geometry))
    }

    pub fn all_points(&self) -> impl Iterator<Item = P> {
        self.points.iter().chain(self.lines.iter().flatten()).chain(self.polygons.iter().flatten().flatten()).copied()
    }

    pub fn point_count(&self) -> usize {
        self.points.len() + self.lines.iter().chain(self.polygons.iter().flatten()).map(Vec::len).sum::<usize>()
    }

    /// Leaves out lines and rings with too few distinct points. `None` if a point cannot be placed.
    pub fn placed(&self, place: impl Fn(P) -> Option<Position>) -> Option<Shape> {
        let run = |points: &Vec<P>| {
            let mut run = points.iter().map(|&point| place(point)).collect::<Option<Vec<_>>>()?;
            run.dedup();
            Some(run)
        };
        let runs = |runs: &Vec<Vec<P>>| runs.iter().map(run).collect::<Option<Vec<_>>>();
        let polygons = self.polygons.iter().map(runs).collect::<Option<_>>()?;
        let with_measures = |run: &Vec<(P, f64)>| run.iter().map(|&(point, m)| Some((place(point)?, m))).collect();
        let measured = self.measured.iter().map(with_measures).collect::<Option<_>>()?;
        let mut shape = Shape { points: run(&self.points)?, lines: runs(&self.lines)?, polygons, measured };
        shape.lines.retain(|line| line.len() >= 2);
        shape.polygons.retain(|rings| rings.first().is_some_and(|outer| outer.len() >= 3));
        for rings in &mut shape.polygons {
            rings.retain(|ring| ring.len() >= 3);
        }
        Some(shape)
    }
}

impl Shape {
    /// In degrees.
    pub fn areas(&self) -> impl Iterator<Item = geo::Polygon> {
        let ring = |corners: &Vec<Position>| corners.iter().map(|corner| corner.point()).collect::<geo::LineString>();
        self.polygons.iter().map(move |rings| geo::Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()))
    }
}

impl Shape {
    /// Of its lines.
    pub fn length(&self) -> Metres {
        self.lines.iter().map(|line| Metres::along(line)).sum()
    }
}
