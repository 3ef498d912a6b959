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
        Self { config, network, top_speed: Kmh(top_speed), shift, sizes }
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
        (self.top_speed, self.sizes) == (other.top_speed, other.sizes) || self.network.arcs().all(is_alike)
    }

    pub fn deadhead(self, arc: ArcId) -> Seconds {
        self.over(arc, self.network.driving(arc).deadhead, self.config.vehicle.deadhead_speed)
    }

    pub fn treating(self, arc: ArcId) -> Seconds {
        self.over(arc, self.network.driving(arc).treat, self.config.vehicle.treat_speed)
    }

    fn over(self, arc: ArcId, own: Option<Speed>, usual: Kmh) -> Seconds {
        Kmh(own.map_or(usual, Speed::kmh).0.min(self.top_speed.0)).time_for(self.network.roads[arc.road()].length)
    }

    /// No drive over the arc is quicker, treated or not.
    pub fn quickest(self, arc: ArcId) -> Seconds {
        let is_maintained = self.network.roads[arc.road()].duty.is_some();
        if is_maintained { self.deadhead(arc).min(self.treating(arc)) } else { self.deadhead(arc) }
    }

    /// Of a legal turn.
    pub fn turn(self, from: ArcId, into: ArcId) -> Seconds {
        match self.network.turn(from, into) {
            Turn::Ahead | Turn::Kink => Seconds(0.0),
            Turn::Left => self.config.vehicle.left_turn,
            Turn::Right => self.config.vehicle.right_turn,
            Turn::Round => self.u_turn(from, into),
        }
    }

    fn u_turn(self, from: ArcId, into: ArcId) -> Seconds {
        let usual = self.config.vehicle.u_turn;
        match self.network.driving(from).u_turn.and_then(UTurn::time) {
            Some(own) if self.network.is_easy_u_turn(from, into, self.sizes) => own.min(usual),
            own => own.unwrap_or(usual),
        }
    }

    /// What a route sets aside for a turn. A kink takes no time, but a checker that goes by angles sees a U-turn there.
    pub fn room_for_turn(self, from: ArcId, into: ArcId) -> Seconds {
        if self.network.turn(from, into) == Turn::Kink { self.u_turn(from, into) } else { self.turn(from, into) }
    }

    /// What a route sets aside for deadhead. Of two ways that are as quick, it thus takes the one past fewer homes.
    pub fn room_for_deadhead(self, arc: ArcId) -> Seconds {
        let is_shunned = self.config.format > 1 && self.network.roads[arc.road()].is_residential;
        self.deadhead(arc) * if is_shunned { 1.01 } else { 1.0 }
    }

    /// A price on left turns would otherwise be dodged by turning round, which a foreman likes no better.
    pub fn u_turn_aversion(self) -> Seconds {
        self.config.vehicle.left_turn.min(self.config.vehicle.u_turn * 0.5)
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
