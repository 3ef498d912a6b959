//! Why a road is closed, and the planner's own closures.

use std::fmt;

use jiff::civil::Date;

use super::ids::id;
use super::units::{Metres, Position};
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

    pub fn explanation(self) -> &'static str {
        match self {
            Self::Private => "private or closed to motor vehicles",
            Self::Winter => "closed for the winter",
            Self::Ordered(_) => "in the table of closures",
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
    pub roads: String,
    /// Sorted, each with its lesser end first.
    pub hops: Vec<(Position, Position)>,
}

impl TrafficOrder {
    pub fn closes(&self) -> bool {
        self.limits == Limits::NONE
    }

    /// Such as `closed until 2027-01-20 (Landslip)`.
    pub fn terms(&self) -> String {
        let units = [(Dimension::Weight, "t"), (Dimension::Height, "m high"), (Dimension::Width, "m wide")];
        let limits = units.map(|(dimension, unit)| (self.limits.get(dimension) as f32, unit));
        let limits =
            limits.iter().filter(|(limit, _)| limit.is_finite()).map(|(limit, unit)| format!("{limit} {unit}"));
        let what = if self.closes() {
            "closed".to_owned()
        } else {
            format!("limited to {}", Vec::from_iter(limits).join(", "))
        };
        let until = self.last_day.map_or("further notice".to_owned(), |day| day.to_string());
        format!("{what} until {until}{}", self.reason.as_ref().map(|reason| format!(" ({reason})")).unwrap_or_default())
    }
}

impl fmt::Display for TrafficOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let length: Metres = self.hops.iter().map(|&(from, to)| from.distance(to)).sum();
        write!(f, "{:.2} km of {}: {}", length.km(), self.roads, self.terms())
    }
}
