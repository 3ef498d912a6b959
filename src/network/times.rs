//! The one model of time: how long anything that a vehicle does takes. The checker keeps its own arithmetic.

use super::{Network, Turn};
use crate::attributes::{Speed, UTurn};
use crate::config::Config;
use crate::ids::{ArcId, MethodId, PriorityId};
use crate::units::{Kmh, Seconds};

#[derive(Clone, Copy)]
pub struct Times<'a> {
    config: &'a Config,
    network: &'a Network,
}

impl<'a> Times<'a> {
    pub fn new(config: &'a Config, network: &'a Network) -> Self {
        Self { config, network }
    }

    pub fn deadhead(self, arc: ArcId) -> Seconds {
        self.over(arc, self.network.driving(arc).deadhead, self.config.vehicle.deadhead_speed)
    }

    pub fn treating(self, arc: ArcId) -> Seconds {
        self.over(arc, self.network.driving(arc).treat, self.config.vehicle.treat_speed)
    }

    fn over(self, arc: ArcId, own: Option<Speed>, usual: Kmh) -> Seconds {
        own.map_or(usual, Speed::kmh).time_for(self.network.roads[arc.road()].length)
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
            Some(own) if self.network.is_easy_u_turn(from, into) => own.min(usual),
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

    /// Before each trip.
    pub fn loading(self, method: MethodId) -> Seconds {
        if self.config.methods[method].capacity.is_some() { self.config.vehicle.reload } else { Seconds(0.0) }
    }

    pub fn shift(self) -> Seconds {
        self.within_margin(self.config.vehicle.shift)
    }

    /// The longest wait after each treatment.
    pub fn waits(self, priority: PriorityId) -> Vec<Seconds> {
        self.config.priorities[priority].waits.iter().map(|&wait| self.within_margin(wait)).collect()
    }

    fn within_margin(self, limit: Seconds) -> Seconds {
        Seconds(limit.0 / self.config.vehicle.margin)
    }
}
