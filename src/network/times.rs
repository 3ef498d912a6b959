//! The one model of time: how long anything that a vehicle does takes. The checker keeps its own arithmetic.

use super::{Network, Turn};
use crate::config::Config;
use crate::ids::{ArcId, MethodId, RoadId};
use crate::units::{Kmh, Metres, Seconds};

#[derive(Clone, Copy)]
pub struct Times<'a> {
    config: &'a Config,
    network: &'a Network,
}

impl<'a> Times<'a> {
    pub fn new(config: &'a Config, network: &'a Network) -> Self {
        Self { config, network }
    }

    pub fn deadhead(self, road: RoadId) -> Seconds {
        self.config.vehicle.deadhead_speed.time_for(self.network.roads[road].length)
    }

    /// A run of arcs, without the turns between them.
    pub fn treating(self, arcs: &[ArcId]) -> Seconds {
        self.treating_length(arcs.iter().map(|arc| self.network.roads[arc.road()].length).sum())
    }

    pub fn treating_length(self, length: Metres) -> Seconds {
        self.config.vehicle.treat_speed.time_for(length)
    }

    /// No drive over this length is quicker, treated or not.
    pub fn at_top_speed(self, length: Metres) -> Seconds {
        let rules = &self.config.vehicle;
        Kmh(rules.treat_speed.0.max(rules.deadhead_speed.0)).time_for(length)
    }

    pub fn turn(self, turn: Turn) -> Seconds {
        if turn == Turn::Round { self.config.vehicle.u_turn } else { Seconds(0.0) }
    }

    /// A kink takes no time, but a checker that goes by angles alone sees a U-turn there, so routes leave room for one.
    pub fn room_for_turn(self, turn: Turn) -> Seconds {
        self.turn(if turn == Turn::Kink { Turn::Round } else { turn })
    }

    /// Before each trip.
    pub fn loading(self, method: MethodId) -> Seconds {
        if self.config.methods[method].capacity.is_some() { self.config.vehicle.reload } else { Seconds(0.0) }
    }

    pub fn shift(self) -> Seconds {
        self.config.vehicle.shift
    }
}
