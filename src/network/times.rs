//! The one model of time: how long anything that a vehicle does takes. The checker keeps its own arithmetic.

use super::{Network, Turn};
use crate::input::config::Config;
use crate::model::ids::{ArcId, MethodId, PriorityId};
use crate::model::units::{Kmh, Seconds};
use crate::model::{SizeSet, Speed, Truck, UTurn};

#[derive(Clone, Copy)]
pub struct Times<'a> {
    config: &'a Config,
    network: &'a Network,
    top_speed: Kmh,
    shift: Seconds,
    sizes: SizeSet,
    /// A truck that only drives must keep up with one that treats.
    is_convoy: bool,
}

impl<'a> Times<'a> {
    pub fn new(config: &'a Config, network: &'a Network, truck: &Truck) -> Self {
        Self::at_best(config, network, [truck].into_iter())
    }

    /// None of these trucks is quicker, works longer or fits more roads.
    pub fn at_best<'t>(config: &'a Config, network: &'a Network, trucks: impl Iterator<Item = &'t Truck>) -> Self {
        let of =
            |truck: &Truck| (truck.max_speed.map_or(f64::INFINITY, |speed| speed.0), truck.shift, truck.size_class);
        let best = trucks.map(of).reduce(|a, b| (a.0.max(b.0), a.1.max(b.1), a.2 | b.2));
        let (top_speed, shift, sizes) = best.unwrap_or((f64::INFINITY, config.vehicle.shift, SizeSet::ALL));
        Self { config, network, top_speed: Kmh(top_speed), shift, sizes, is_convoy: false }
    }

    /// Of trucks that drive together, of which the largest has this size.
    pub fn of_convoy(members: impl Iterator<Item = Self>, size: SizeSet) -> Option<Self> {
        members.reduce(|a, b| Self {
            top_speed: Kmh(a.top_speed.0.min(b.top_speed.0)),
            shift: a.shift.min(b.shift),
            sizes: size,
            is_convoy: true,
            ..a
        })
    }

    pub fn admits(self, arc: ArcId) -> bool {
        self.network.admits(arc, self.sizes)
    }

    pub fn may_follow(self, from: ArcId, into: ArcId) -> bool {
        self.network.may_follow(from, into, self.sizes)
    }

    /// Whether two trucks take the same roads in the same times.
    pub fn drives_like(self, other: Self) -> bool {
        let is_alike = |arc: ArcId| {
            let stuck = self.network.roads[arc.road()].ends[arc.direction()].stuck;
            let of = |it: Self| (it.admits(arc), stuck.meets(it.sizes), it.deadhead(arc), it.treating(arc));
            of(self) == of(other)
        };
        (self.top_speed, self.sizes, self.is_convoy) == (other.top_speed, other.sizes, other.is_convoy)
            || self.network.arcs().all(is_alike)
    }

    pub fn deadhead(self, arc: ArcId) -> Seconds {
        self.over(arc, self.network.driving(arc).deadhead, self.config.vehicle.deadhead_speed)
    }

    pub fn treating(self, arc: ArcId) -> Seconds {
        let own = self.over(arc, self.network.driving(arc).treat, self.config.vehicle.treat_speed);
        if self.is_convoy { own.max(self.deadhead(arc)) } else { own }
    }

    fn over(self, arc: ArcId, own: Option<Speed>, usual: Kmh) -> Seconds {
        Kmh(own.map_or(usual, Speed::kmh).0.min(self.top_speed.0)).time_for(self.network.roads[arc.road()].length)
    }

    /// No drive over the arc is quicker, treated or not.
    pub fn quickest(self, arc: ArcId) -> Seconds {
        let is_maintained = self.network.roads[arc.road()].duty.is_some();
        if is_maintained { self.deadhead(arc).min(self.treating(arc)) } else { self.deadhead(arc) }
    }

    /// Of a legal turn, by itself.
    pub fn turn(self, from: ArcId, into: ArcId) -> Seconds {
        match self.network.turn(from, into) {
            Turn::Ahead => Seconds(0.0),
            Turn::Left => self.config.vehicle.left_turn,
            Turn::Right => self.config.vehicle.right_turn,
            Turn::Round | Turn::ThroughMedian => self.u_turn(from, self.network.is_easy_u_turn(from, into, self.sizes)),
        }
    }

    /// Of the last turn of a drive. The second turn of a median takes what the first leaves of a U-turn's time.
    pub fn last_turn(self, drive: &[ArcId]) -> Seconds {
        let &[.., from, into] = drive else { return Seconds(0.0) };
        let rest = self.network.median_ending(drive).map(|median| {
            self.u_turn(median[0], self.network.is_easy_median(median, self.sizes)) - self.turn(median[0], median[1])
        });
        self.turn(from, into).max(rest.unwrap_or_default())
    }

    /// Whether the last turn of a drive is legal, turn restrictions aside.
    pub fn may_take_last_turn(self, drive: &[ArcId]) -> bool {
        let &[.., from, into] = drive else { return true };
        self.may_follow(from, into)
            && self.network.median_ending(drive).is_none_or(|median| self.network.may_cross(median, self.sizes))
    }

    fn u_turn(self, from: ArcId, is_easy: bool) -> Seconds {
        let usual = self.config.vehicle.u_turn;
        match self.network.driving(from).u_turn.and_then(UTurn::time) {
            Some(own) if is_easy => own.min(usual),
            own => own.unwrap_or(usual),
        }
    }

    /// What deadhead on a road counts for beyond its time: of two ways that are as quick, it takes the one past fewer homes.
    pub fn aversion_to_road(self, arc: ArcId) -> Seconds {
        self.deadhead(arc) * if self.network.roads[arc.road()].is_residential { 0.01 } else { 0.0 }
    }

    /// Likewise for leaving a fast road, so that no truck takes a collector lane to save a metre.
    pub fn aversion_to_turn(self, from: ArcId, into: ArcId) -> Seconds {
        let (from, into) = (&self.network.roads[from.road()], &self.network.roads[into.road()]);
        Seconds(if from.is_fast && into.is_slip_road { 5.0 } else { 0.0 })
    }

    /// A price on turns across the traffic would otherwise be dodged by turning round, which a foreman likes no better.
    pub fn u_turn_aversion(self) -> Seconds {
        let rules = &self.config.vehicle;
        if self.network.keeps_left { rules.right_turn } else { rules.left_turn }.min(rules.u_turn * 0.5)
    }

    /// The longest of the config's turns.
    pub fn slowest_turn(self) -> Seconds {
        let rules = &self.config.vehicle;
        rules.u_turn.max(rules.left_turn).max(rules.right_turn)
    }

    /// Before each trip that uses the method.
    pub fn loading(self, method: MethodId) -> Seconds {
        if self.config.methods[method].spreads() { self.config.vehicle.reload } else { Seconds(0.0) }
    }

    pub fn shift(self) -> Seconds {
        self.within_margin(self.shift)
    }

    /// The longest wait after each treatment, or in one round the deadline.
    pub fn waits(self, priority: PriorityId) -> Vec<Seconds> {
        self.config.waits(priority).iter().map(|&wait| self.within_margin(wait)).collect()
    }

    fn within_margin(self, limit: Seconds) -> Seconds {
        Seconds(limit.0 / self.config.vehicle.margin)
    }
}
