//! Why a road is closed, and the planner's own closures.

use jiff::civil::Date;

use super::ids::id;
use super::language::{Phrase, Value, phrase};
use super::units::{Metres, Position, Tonnes};
use super::{Dimension, Limits};

id!(OrderId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closure {
    /// The only one that a `way` row overrides.
    Private,
    Winter,
    Ordered(OrderId),
}

impl Closure {
    /// The stable word for scripts.
    pub fn code(self) -> &'static str {
        match self {
            Self::Private => "private",
            Self::Winter => "closed_for_winter",
            Self::Ordered(_) => "closure",
        }
    }

    pub fn explanation(self) -> Phrase {
        match self {
            Self::Private => phrase!("closed-private"),
            Self::Winter => phrase!("closed-winter"),
            Self::Ordered(_) => phrase!("closed-by-table"),
        }
    }

    pub fn order(self) -> Option<OrderId> {
        if let Self::Ordered(order) = self { Some(order) } else { None }
    }
}

/// A row of the closures table that is in force: a traffic order, as the law calls it.
#[derive(Clone, Debug)]
pub struct TrafficOrder {
    pub reason: Option<String>,
    pub first_day: Option<Date>,
    pub last_day: Option<Date>,
    /// With any, the road stays open to the trucks that keep within them.
    pub limits: Limits,
    /// What people call its roads, and where they are.
    pub roads: Phrase,
    /// Sorted, each with its lesser end first.
    pub hops: Vec<(Position, Position)>,
}

impl TrafficOrder {
    pub fn closes(&self) -> bool {
        self.limits == Limits::NONE
    }

    /// Such as `closed until 2027-01-20 (Landslip)`.
    pub fn terms(&self) -> Phrase {
        let limit = |dimension| Some(self.limits.get(dimension)).filter(|limit| limit.is_finite());
        let size = |dimension| limit(dimension).map(|metres| Value::Size(Metres(metres).millimetres()));
        let limits = [
            limit(Dimension::Weight).map(|tonnes| phrase!("limit-weight", limit = Tonnes(tonnes))),
            size(Dimension::Height).map(|limit| phrase!("limit-height", limit = limit)),
            size(Dimension::Width).map(|limit| phrase!("limit-width", limit = limit)),
        ];
        let until = self.last_day.map_or(phrase!("until-further-notice"), |day| phrase!("until-day", day = day));
        let terms = match self.closes() {
            true => phrase!("order-closes", until = until),
            false => phrase!("order-limits", limits = Vec::from_iter(limits.into_iter().flatten()), until = until),
        };
        self.reason.iter().fold(terms, |terms, reason| phrase!("order-with-reason", terms = terms, reason = reason))
    }

    pub fn notice(&self) -> Phrase {
        let length: Metres = self.hops.iter().map(|&(from, to)| from.distance(to)).sum();
        phrase!("order", length = length, roads = &self.roads, terms = self.terms())
    }
}
