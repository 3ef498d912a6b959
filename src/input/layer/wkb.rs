//! A GeoPackage's geometries, with their curves made of short straight pieces.

use std::f64::consts::TAU;

use geozero::error::{GeozeroError, Result};
use geozero::{CoordDimensions, GeomProcessor};

use super::Shape;

type Point = [f64; 2];

pub fn read(mut blob: &[u8]) -> Result<Shape<Point>> {
    let mut builder = Builder::default();
    geozero::wkb::process_gpkg_geom(&mut blob, &mut builder)?;
    Ok(builder.shape)
}

#[derive(Default)]
pub(super) struct Builder {
    pub shape: Shape<Point>,
    measures: Vec<(Point, f64)>,
    /// The line or ring in hand, and where its present piece starts.
    run: Vec<Point>,
    piece: usize,
    in_line: bool,
    in_compound: bool,
    in_polygon: bool,
    depth: usize,
}

impl Builder {
    /// The reader recurses for each geometry within another.
    fn descend(&mut self) -> Result<()> {
        const MAX_DEPTH: usize = 16;
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(GeozeroError::Geometry("it is nested too deeply".into())) } else { Ok(()) }
    }

    fn begin_piece(&mut self) -> Result<()> {
        (self.in_line, self.piece) = (true, self.run.len());
        Ok(())
    }

    fn end_piece(&mut self) -> Result<()> {
        self.in_line = false;
        if !self.in_compound {
            self.shape.measured.extend(Some(std::mem::take(&mut self.measures)).filter(|run| !run.is_empty()));
            let runs = self.shape.polygons.last_mut().filter(|_| self.in_polygon).unwrap_or(&mut self.shape.lines);
            runs.push(std::mem::take(&mut self.run));
        }
        Ok(())
    }

    fn set_in_polygon(&mut self, is_in: bool) -> Result<()> {
        self.in_polygon = is_in;
        if is_in {
            self.shape.polygons.push(Vec::new());
        }
        Ok(())
    }
}

impl GeomProcessor for Builder {
    fn dimensions(&self) -> CoordDimensions {
        CoordDimensions::xym()
    }

    fn coordinate(
        &mut self,
        x: f64,
        y: f64,
        _: Option<f64>,
        m: Option<f64>,
        _: Option<f64>,
        _: Option<u64>,
        index: usize,
    ) -> Result<()> {
        self.measures.extend(m.filter(|m| self.in_line && m.is_finite()).map(|m| ([x, y], m)));
        self.xy(x, y, index)
    }

    fn xy(&mut self, x: f64, y: f64, _: usize) -> Result<()> {
        if self.in_line {
            self.run.push([x, y]);
        } else if !x.is_nan() {
            self.shape.points.push([x, y]);
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Result<()> {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.begin_piece()
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Result<()> {
        self.end_piece()
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.begin_piece()
    }

    fn circularstring_end(&mut self, _: usize) -> Result<()> {
        let controls = self.run.split_off(self.piece.min(self.run.len()));
        self.run.extend(controls.first());
        for arc in controls.windows(3).step_by(2) {
            self.run.extend(along_arc([arc[0], arc[1], arc[2]]));
        }
        self.end_piece()
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.in_compound = true;
        self.descend()
    }

    fn compoundcurve_end(&mut self, _: usize) -> Result<()> {
        (self.in_compound, self.depth) = (false, self.depth - 1);
        self.end_piece()
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Result<()> {
        self.set_in_polygon(true)
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Result<()> {
        self.set_in_polygon(false)
    }

    fn curvepolygon_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.set_in_polygon(true)
    }

    fn curvepolygon_end(&mut self, _: usize) -> Result<()> {
        self.set_in_polygon(false)
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Result<()> {
        self.descend()
    }

    fn geometrycollection_end(&mut self, _: usize) -> Result<()> {
        self.depth -= 1;
        Ok(())
    }
}

/// Points on the circle through three, after the first and up to the last.
pub(super) fn along_arc([start, via, end]: [Point; 3]) -> Vec<Point> {
    /// Keeps a chord within 0.6 m of a curve whose radius is a kilometre.
    const STEP_DEGREES: f64 = 4.0;
    let [b, c] = [via, end].map(|point| [point[0] - start[0], point[1] - start[1]]);
    let [b2, c2] = [b, c].map(|[x, y]| x * x + y * y);
    let cross = b[0] * c[1] - b[1] * c[0];
    let centre = if start == end {
        b.map(|half| half / 2.0)
    } else if cross.abs() > 1e-9 * c2 {
        [c[1] * b2 - b[1] * c2, b[0] * c2 - c[0] * b2].map(|part| part / (2.0 * cross))
    } else {
        return vec![via, end];
    };
    let (from, to) = ((-centre[1]).atan2(-centre[0]), (c[1] - centre[1]).atan2(c[0] - centre[0]));
    let sweep = if start == end { TAU } else { cross.signum() * (cross.signum() * (to - from)).rem_euclid(TAU) };
    let steps = (sweep.abs().to_degrees() / STEP_DEGREES).ceil().max(2.0);
    let radius = centre[0].hypot(centre[1]);
    let at = |step: u32| {
        let (sin, cos) = (from + sweep * f64::from(step) / steps).sin_cos();
        [start[0] + centre[0] + radius * cos, start[1] + centre[1] + radius * sin]
    };
    (1..steps as u32).map(at).chain([end]).collect()
}
