//! The likeliest way past a truck's waypoints. Costs are negative logarithms of likelihoods.
//!
//! A way's cost adds up along it. So one search by Dijkstra's algorithm leads from all the places that a truck may have
//! been at to all those that it may be at next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::ground::{Ground, Place, SEARCH_RADIUS_M};
use super::waypoints::Waypoint;
use crate::model::ids::ArcId;
use crate::model::units::Seconds;

/// For a waypoint on no road. It equals that of a road three times the usual error away.
const OFF_THE_MAP: f64 = 4.5;
/// For leaving the roads, and again for coming back.
const LEAVING: f64 = 4.0;
/// For getting from one road to another by no way that the map has.
const JUMP: f64 = 3.0 * LEAVING;
const WILD_FIX: f64 = 7.0;
const TURNING_IN_THE_ROAD: f64 = 5.0;
/// Each metre against a one-way road counts for so many more.
const WRONG_WAY_METRES: f64 = 3.0;
/// For each arc that an earlier reading took.
const DOUBTED_ARC: f64 = 0.3;
/// A way that costs this much more than the best is dropped.
const BEAM: f64 = 14.0;
const TOP_METRES_PER_SECOND: f64 = 36.0;
pub const LONGEST_SILENCE: Seconds = Seconds(900.0);

/// What the fixes say, which is the same for every reading.
pub struct Evidence<'a> {
    pub ground: &'a Ground<'a>,
    pub waypoints: &'a [Waypoint],
    /// For each waypoint, each with its distance.
    pub places: Vec<Vec<(Place, f64)>>,
    /// The standard deviation of a fix across its road.
    pub error_m: f64,
}

/// The arcs that a rival reading should avoid on the way to a waypoint, and how much further it may go for each metre.
#[derive(Clone, Default)]
pub struct Doubt {
    pub arcs: Vec<ArcId>,
    pub detour: f64,
}

/// Where a reading has the truck at one waypoint.
pub struct Stop {
    pub waypoint: usize,
    /// `None` is off the map.
    pub place: Option<Place>,
    /// `None` where no road leads here from the stop before.
    pub way: Option<Way>,
}

pub struct Way {
    /// At the stop before.
    pub turns_round: bool,
    /// Those that are entered, of which the last is the stop's own.
    pub arcs: Vec<ArcId>,
}

#[derive(Clone)]
struct State {
    waypoint: usize,
    place: Option<Place>,
    cost: f64,
    before: Option<usize>,
    /// Whether it turns round, and where its arcs are in the store.
    way: Option<(bool, Range<usize>)>,
}

/// The start of an arc, as one search has reached it.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    /// How much further the time allows the truck to go.
    metres_left: f64,
    source: usize,
    turns_round: bool,
    parent: Option<ArcId>,
}

/// The way to one waypoint.
struct Leg<'a> {
    waypoint: usize,
    doubt: &'a Doubt,
    /// A way that is this much longer costs 1. The longer the silence, the less a detour surprises.
    scale_m: f64,
    /// For each of its places, and last for none. The costs leave out what the fix itself says.
    arrivals: Vec<State>,
    misfits: Vec<f64>,
}

struct Search<'a> {
    evidence: &'a Evidence<'a>,
    states: Vec<State>,
    store: Vec<ArcId>,
    labels: FxHashMap<ArcId, Label>,
    /// The bits of costs that are not negative sort as the costs do.
    queue: BinaryHeap<Reverse<(u64, ArcId)>>,
}

/// A wild fix has no stop. `doubts` is empty for the first reading, and has one for each waypoint otherwise.
pub fn likeliest(evidence: &Evidence, doubts: &[Doubt]) -> Vec<Stop> {
    let mut search = Search {
        evidence,
        states: Vec::new(),
        store: Vec::new(),
        labels: FxHashMap::default(),
        queue: BinaryHeap::new(),
    };
    let (mut layers, none) = ([0..0, 0..0], Doubt::default());
    for waypoint in 0..evidence.waypoints.len() {
        let first = search.states.len();
        search.advance(waypoint, doubts.get(waypoint).unwrap_or(&none), &layers);
        layers = [first..search.states.len(), layers[0].clone()];
    }
    let Search { states, store, .. } = search;
    let last = layers[0].clone().min_by(|&a, &b| states[a].cost.total_cmp(&states[b].cost));
    let stop = |index: usize| {
        let State { waypoint, place, way, .. } = states[index].clone();
        Stop { waypoint, place, way: way.map(|(turns_round, arcs)| Way { turns_round, arcs: store[arcs].to_vec() }) }
    };
    let mut stops = Vec::from_iter(std::iter::successors(last, |&index| states[index].before).map(stop));
    stops.reverse();
    stops
}

impl Search<'_> {
    /// `layers` are the states of the waypoint before, and of the one before that.
    fn advance(&mut self, waypoint: usize, doubt: &Doubt, layers: &[Range<usize>; 2]) {
        let Evidence { waypoints, places, error_m, .. } = self.evidence;
        let (here, before) = (&waypoints[waypoint], &waypoints[waypoint.saturating_sub(1)]);
        let scale_m = (12.0 + 2.0 * (here.arrived - before.left).0.max(0.0)).min(300.0);
        let straight = here.position.chord(before.position).0 / scale_m;
        // A rival has to be another way over the roads.
        let leaving = if doubt.arcs.is_empty() { LEAVING } else { 3.0 * LEAVING };
        let off_road = |place: Option<Place>| {
            let cost = |state: &State| match (state.place.is_some(), place.is_some()) {
                (true, true) => state.cost + JUMP + 2.0 * (leaving - LEAVING),
                (false, false) => state.cost + leaving - LEAVING,
                _ => state.cost + leaving,
            };
            let best =
                layers[0].clone().map(|index| (cost(&self.states[index]), index)).min_by(|a, b| a.0.total_cmp(&b.0));
            State {
                waypoint,
                place,
                cost: best.map_or(0.0, |(cost, _)| cost + straight),
                before: best.map(|(_, index)| index),
                way: None,
            }
        };
        let arrivals = places[waypoint].iter().map(|&(place, _)| Some(place)).chain([None]).map(off_road).collect();
        let misfits =
            places[waypoint].iter().map(|(_, away)| (away / error_m).powi(2) / 2.0).chain([OFF_THE_MAP]).collect();
        let mut leg = Leg { waypoint, doubt, scale_m, arrivals, misfits };

        self.labels.clear();
        self.queue.clear();
        for source in layers[0].clone() {
            self.set_out(&mut leg, source, 0.0, false);
            self.set_out(&mut leg, source, TURNING_IN_THE_ROAD, true);
        }
        for source in layers[1].clone().filter(|_| before.stand() == Seconds(0.0)) {
            self.set_out(&mut leg, source, WILD_FIX, false);
        }
        self.spread(&mut leg);

        let bound = leg.bound();
        let fitted = leg
            .arrivals
            .into_iter()
            .zip(leg.misfits)
            .map(|(state, misfit)| State { cost: state.cost + misfit, ..state });
        self.states.extend(fitted.filter(|state| state.cost <= bound));
    }

    /// From a state to the places on its own arc, and into the arcs at its end.
    fn set_out(&mut self, leg: &mut Leg, source: usize, extra: f64, turns_round: bool) {
        let (Evidence { ground, waypoints, error_m, .. }, state) = (self.evidence, &self.states[source]);
        let silence = waypoints[leg.waypoint].arrived - waypoints[state.waypoint].left;
        let Some(place) = state.place.filter(|_| silence <= LONGEST_SILENCE) else { return };
        let Place { arc, offset } = if turns_round { ground.turned_round(place) } else { place };
        let (cost, rate) = (state.cost + extra, leg.rate(ground, arc));
        let metres_left = TOP_METRES_PER_SECOND * silence.0 + SEARCH_RADIUS_M;
        for arrival in &mut leg.arrivals {
            let Some(ahead) = arrival.place.filter(|own| own.arc == arc).map(|own| own.offset - offset) else {
                continue;
            };
            // A truck that seems to have rolled back has two fixes that are off.
            let cost = cost + if ahead < 0.0 { (ahead / error_m).powi(2) / 4.0 } else { ahead * rate };
            if cost < arrival.cost && ahead <= metres_left {
                (arrival.cost, arrival.before, arrival.way) = (cost, Some(source), Some((turns_round, 0..0)));
            }
        }
        let rest = ground.length(arc) - offset;
        self.enter_after(
            leg,
            arc,
            Label { cost: cost + rest * rate, metres_left: metres_left - rest, source, turns_round, parent: None },
        );
    }

    /// `label` is that of the arc's end.
    fn enter_after(&mut self, leg: &Leg, arc: ArcId, label: Label) {
        let Evidence { ground, waypoints, .. } = self.evidence;
        let junction = ground.network.vertices[ground.network.end(arc)].position;
        let to_go = (junction.chord(waypoints[leg.waypoint].position).0 - SEARCH_RADIUS_M).max(0.0);
        if to_go > label.metres_left || label.cost + to_go / leg.scale_m > leg.bound() {
            return;
        }
        for &(into, turning) in ground.onward(arc) {
            let cost = label.cost + turning + DOUBTED_ARC * f64::from(leg.doubt.arcs.contains(&into));
            if self.labels.get(&into).is_none_or(|known| cost < known.cost) {
                self.labels.insert(into, Label { cost, ..label });
                self.queue.push(Reverse((cost.to_bits(), into)));
            }
        }
    }

    fn spread(&mut self, leg: &mut Leg) {
        let ground = self.evidence.ground;
        while let Some(Reverse((bits, arc))) = self.queue.pop() {
            let (label, rate) = (self.labels[&arc], leg.rate(ground, arc));
            if bits != label.cost.to_bits() {
                continue;
            }
            for arrival in &mut leg.arrivals {
                let Some(Place { offset, .. }) = arrival.place.filter(|own| own.arc == arc) else { continue };
                if label.cost + offset * rate < arrival.cost && offset <= label.metres_left {
                    let first = self.store.len();
                    self.store.extend(std::iter::successors(Some(arc), |arc| self.labels[arc].parent));
                    self.store[first..].reverse();
                    (arrival.cost, arrival.before) = (label.cost + offset * rate, Some(label.source));
                    arrival.way = Some((label.turns_round, first..self.store.len()));
                }
            }
            let length = ground.length(arc);
            let end = Label {
                cost: label.cost + length * rate,
                metres_left: label.metres_left - length,
                parent: Some(arc),
                ..label
            };
            self.enter_after(leg, arc, end);
        }
    }
}

impl Leg<'_> {
    /// What a metre costs.
    fn rate(&self, ground: &Ground, arc: ArcId) -> f64 {
        let doubted = self.doubt.detour * f64::from(self.doubt.arcs.contains(&arc));
        (1.0 + doubted + WRONG_WAY_METRES * f64::from(ground.is_wrong_way(arc))) / self.scale_m
    }

    fn bound(&self) -> f64 {
        BEAM + self
            .arrivals
            .iter()
            .zip(&self.misfits)
            .map(|(state, misfit)| state.cost + misfit)
            .fold(f64::INFINITY, f64::min)
    }
}
