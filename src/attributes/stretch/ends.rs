//! Finds the ends of a stretch on its road.

use geo::Coord;
use geo::line_intersection::{LineIntersection, line_intersection};
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree, RTreeObject};

use super::chainage::{self, ChainageFault, Placed};
use super::posts::{Post, Posts};
use super::streets::{Streets, picks};
use crate::attributes::rules::{End, RoadSelector};
use crate::input::source::{SourceNode, Way};
use crate::model::units::{Metres, Position};

/// How far from the road a planner's point may be.
const POINT_REACH: Metres = Metres(250.0);
/// How far apart two roads may end that meet at a roundabout or through slip roads.
const JUNCTION_REACH: Metres = Metres(120.0);
/// How far from the middle of a village its road may pass.
const VILLAGE_REACH: Metres = Metres(2000.0);
/// How far apart the carriageways of one road may be.
const MEDIAN: Metres = Metres(60.0);
const METRES_PER_DEGREE: f64 = 111_195.0;

pub enum EndFault {
    UnknownRoad,
    NeverMeets,
    FarVillage,
    Chainage(ChainageFault),
    Far { point: Position, swapped: bool },
}

pub struct Located {
    /// The nodes at which the stretch may end, each with its distance from the place asked for.
    pub nodes: Vec<(SourceNode, Metres)>,
    /// Where a crossing road meets this one. Empty if the two run together.
    pub meetings: Vec<Position>,
    /// By how much the road ends short of a chainage.
    pub short_by: Option<Metres>,
}

#[derive(Clone, Copy)]
struct Segment {
    nodes: [SourceNode; 2],
    one_way: bool,
}

/// The ways that a row picks, on a plane in metres.
pub struct Road<'a> {
    pub streets: &'a Streets<'a>,
    selector: &'a RoadSelector,
    /// In order. Empty unless some stretch is given by chainage.
    pub posts: Vec<Post>,
    segments: RTree<GeomWithData<Line<[f64; 2]>, Segment>>,
    metres_per_degree_east: f64,
}

impl<'a> Road<'a> {
    pub fn new(streets: &'a Streets<'a>, selector: &'a RoadSelector) -> Option<Self> {
        let (profiles, ways) = (streets.profiles, streets.picked_by(selector));
        let segments = || ways.iter().flat_map(|&way| profiles.lines.segments(way).map(move |segment| (way, segment)));
        let latitude = segments().flat_map(|(_, (_, ends))| ends).min()?.lat();
        let metres_per_degree_east = METRES_PER_DEGREE * latitude.to_radians().cos();
        let mut road = Self { streets, selector, posts: Vec::new(), segments: RTree::new(), metres_per_degree_east };
        let indexed = segments().map(|(way, (nodes, [a, b]))| {
            let one_way = profiles.of(way).traits.directions.contains(&false);
            GeomWithData::new(Line::new(road.flatten(a), road.flatten(b)), Segment { nodes, one_way })
        });
        road.segments = RTree::bulk_load(indexed.collect());
        Some(road)
    }

    pub fn with_posts(self, posts: &Posts) -> Self {
        let posts = posts.along(self.selector, &self.streets.profiles.source.milestones, |place| self.distance(place));
        Self { posts, ..self }
    }

    pub fn includes(&self, way: &Way) -> bool {
        picks(self.selector, way, self.streets.profiles.of(way))
    }

    pub fn position(&self, node: SourceNode) -> Position {
        self.streets.profiles.lines.position(node).unwrap_or_default()
    }

    pub fn locate(&self, end: &End) -> Result<Located, EndFault> {
        match *end {
            End::Point(point) if self.distance(point) <= POINT_REACH => Ok(self.located(vec![point])),
            End::Point(point) => {
                let swapped = Position { lon_e7: point.lat_e7, lat_e7: point.lon_e7 };
                Err(EndFault::Far { point, swapped: self.distance(swapped) <= POINT_REACH })
            }
            End::Measure(metres) => {
                let Placed { position, short_by } = chainage::place(self, metres).map_err(EndFault::Chainage)?;
                Ok(Located { short_by, ..self.located(vec![position]) })
            }
            End::Crossing { ref number, ref name } => {
                let ways = self.streets.called(number, name);
                let mut located = self.located(self.meetings(&ways));
                if ways.iter().any(|way| self.includes(way)) {
                    located.meetings.clear();
                }
                let villages = self.streets.villages_called(name);
                if located.nodes.is_empty() {
                    located = self.located(villages.iter().filter_map(|&village| self.passes(village)).collect());
                }
                match (located.nodes.is_empty(), ways.is_empty(), villages.is_empty()) {
                    (false, ..) => Ok(located),
                    (_, false, _) => Err(EndFault::NeverMeets),
                    (.., false) => Err(EndFault::FarVillage),
                    _ => Err(EndFault::UnknownRoad),
                }
            }
        }
    }

    /// The node at which the road comes nearest to a village, if it comes near at all.
    fn passes(&self, village: Position) -> Option<Position> {
        let nearest = self.segments.nearest_neighbor(self.flatten(village))?;
        let [a, b] = nearest.data.nodes.map(|node| self.position(node));
        (self.distance(village) <= VILLAGE_REACH).then(|| if a.chord(village) <= b.chord(village) { a } else { b })
    }

    /// The meetings with one crossing road as two ends: those at its first place, and the others.
    pub fn split(&self, located: &Located, same_place: Metres) -> Option<[Located; 2]> {
        let first = *located.meetings.iter().min()?;
        let (here, there): (Vec<_>, _) = located.meetings.iter().partition(|at| at.distance(first) <= same_place);
        (!there.is_empty()).then(|| [self.located(here), self.located(there)])
    }

    /// Junctions and bridges, or failing those, the place where the other road comes nearest.
    fn meetings(&self, ways: &[&Way]) -> Vec<Position> {
        let segments =
            || ways.iter().flat_map(|way| self.streets.profiles.lines.segments(way)).map(|segment| segment.1);
        let mut meetings = Vec::new();
        for [a, b] in segments() {
            let other = Line::new(self.flatten(a), self.flatten(b));
            for own in self.segments.locate_in_envelope_intersecting(other.envelope()) {
                match line_intersection(
                    geo::Line::new(own.geom().from, own.geom().to),
                    geo::Line::new(other.from, other.to),
                ) {
                    Some(LineIntersection::SinglePoint { intersection, .. }) => meetings.push(self.raise(intersection)),
                    Some(LineIntersection::Collinear { .. }) => meetings.extend([a, b]),
                    None => {}
                }
            }
        }
        if meetings.is_empty() {
            let near = segments().flatten().map(|at| (self.distance(at), at)).filter(|near| near.0 <= JUNCTION_REACH);
            meetings.extend(near.min_by(|a, b| a.0.0.total_cmp(&b.0.0).then(a.1.cmp(&b.1))).map(|near| near.1));
        }
        meetings.sort_unstable();
        meetings.dedup();
        meetings
    }

    /// The nearest node to each place, and those of the other carriageway.
    pub fn located(&self, places: Vec<Position>) -> Located {
        let mut nodes = Vec::new();
        for &place in &places {
            let (point, nearest) = (self.flatten(place), self.distance(place));
            for segment in self.segments.locate_within_distance(point, (nearest + MEDIAN).0.powi(2)) {
                if segment.data.one_way || segment.distance_2(&point).sqrt() <= nearest.0 + 0.01 {
                    let [a, b] = segment.data.nodes.map(|node| (node, self.position(node).distance(place)));
                    nodes.push(if a.1 <= b.1 { a } else { b });
                }
            }
        }
        Located { nodes, meetings: places, short_by: None }
    }

    fn distance(&self, place: Position) -> Metres {
        let point = self.flatten(place);
        Metres(self.segments.nearest_neighbor(point).map_or(f64::INFINITY, |segment| segment.distance_2(&point).sqrt()))
    }

    fn flatten(&self, at: Position) -> [f64; 2] {
        [at.lon() * self.metres_per_degree_east, at.lat() * METRES_PER_DEGREE]
    }

    fn raise(&self, at: Coord) -> Position {
        Position::from_degrees(at.x / self.metres_per_degree_east, at.y / METRES_PER_DEGREE)
    }
}
