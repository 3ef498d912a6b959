//! How long driving and turning take, worked out from the map's segments alone.

use super::streets::{Hop, Streets, Turn};
use crate::model::units::Seconds;
use crate::model::{Speed, Truck, UTurn, VehicleRules};

#[derive(Clone, Copy)]
pub struct Clock<'a> {
    pub rules: &'a VehicleRules,
    pub truck: &'a Truck,
    pub streets: &'a Streets<'a>,
}

impl Clock<'_> {
    pub fn driving(self, hop: Hop, treats: bool) -> Seconds {
        let driving = self.streets.driving(hop);
        let (own, usual) = if treats {
            (driving.treat, self.rules.treat_speed)
        } else {
            (driving.deadhead, self.rules.deadhead_speed)
        };
        let speeds = [own.map_or(usual, Speed::kmh)].into_iter().chain(self.truck.max_speed);
        speeds.map(|speed| speed.time_for(self.streets.segment(hop).length)).fold(Seconds(0.0), Seconds::max)
    }

    /// `is_barred` says whether a restriction closes an exit.
    pub fn turning(self, arrival: Hop, exit: Hop, is_barred: impl Fn(Hop) -> bool) -> Seconds {
        match self.streets.turn(arrival, exit) {
            Turn::Ahead => Seconds(0.0),
            Turn::Left => self.rules.left_turn,
            Turn::Right => self.rules.right_turn,
            Turn::Round => self.u_turn(arrival, self.streets.is_easy_u_turn(arrival, exit, is_barred)),
        }
    }

    pub fn u_turn(self, arrival: Hop, is_easy: bool) -> Seconds {
        match self.streets.driving(arrival).u_turn.and_then(UTurn::time) {
            Some(own) if is_easy => own.min(self.rules.u_turn),
            own => own.unwrap_or(self.rules.u_turn),
        }
    }
}
