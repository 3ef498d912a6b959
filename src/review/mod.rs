//! What was really done in a storm, from the trucks' logs. No plan vouches for a road here.

mod coverage;
mod hours;
mod matching;
mod paces;
mod passes;
mod routes;

use rayon::prelude::*;

pub use self::coverage::{Status, Stretch};
pub use self::hours::{Hour, Trace, hour_of};
pub use self::matching::{Drive, Ground};
pub use self::paces::{Delay, Measured, Paces};
pub use self::routes::RouteReview;
use crate::input::config::Config;
use crate::model::ids::{IdVec, id};
use crate::model::units::{Metres, Seconds};
use crate::model::{Record, RoadMap, Track};
use crate::network::Network;

id!(TrackId);

pub struct Review {
    /// From which the waits count, since 1970.
    pub start: Seconds,
    pub end: Seconds,
    pub trucks: IdVec<TrackId, Truck>,
    /// Each direction of each maintained road, cut where what is known of it changes.
    pub stretches: Vec<Stretch>,
    pub traces: Vec<Trace>,
    pub hours: Vec<Hour>,
    pub paces: Paces,
    /// Empty without a plan.
    pub routes: Vec<RouteReview>,
}

pub struct Truck {
    pub name: String,
    pub fixes: usize,
    pub matched_fixes: usize,
    /// With what is off the map.
    pub driven: Metres,
    pub off_the_map: Metres,
    /// `None` where its log does not say.
    pub worked: Option<Metres>,
}

/// What a review is made from.
#[derive(Clone, Copy)]
pub struct Storm<'a> {
    pub config: &'a Config,
    pub map: &'a RoadMap,
    pub ground: &'a Ground<'a>,
    pub tracks: &'a IdVec<TrackId, Track>,
    /// Otherwise it begins when the first truck drives off.
    pub start: Option<Seconds>,
    /// With the network that it was made on.
    pub plan: Option<(&'a Record, &'a Network)>,
}

pub fn review(storm: Storm) -> Review {
    let drives =
        IdVec::from(storm.tracks.par_iter().map(|track| Drive::of(storm.ground, &track.fixes)).collect::<Vec<_>>());
    let passes = passes::all(storm, &drives);
    let fixes = || storm.tracks.iter().flat_map(|track| &track.fixes).map(|fix| fix.time);
    let first_pass = passes.iter().flatten().map(|pass| pass.times[0]).reduce(Seconds::min);
    let start = storm.start.or(first_pass).or(fixes().reduce(Seconds::min)).unwrap_or_default();
    let (stretches, traces) = (coverage::stretches(storm, &passes, start), hours::traces(storm, &drives, start));
    let paces = Paces::measure(storm, &drives, &passes);
    let truck = |(id, track): (TrackId, &Track)| {
        let sum = |counts: fn(&Trace) -> bool| {
            traces.iter().filter(|trace| trace.truck == id && counts(trace)).map(|trace| trace.length).sum()
        };
        Truck {
            name: track.vehicle.clone(),
            fixes: track.fixes.len(),
            matched_fixes: drives[id].matched_fixes(),
            driven: sum(|_| true),
            off_the_map: sum(|trace| !trace.is_on_the_map),
            worked: (!track.switches.is_empty()).then(|| sum(|trace| trace.works == Some(true))),
        }
    };
    Review {
        start,
        end: fixes().fold(start, Seconds::max),
        trucks: storm.tracks.entries().map(truck).collect(),
        hours: hours::hours(&traces, &stretches, start),
        routes: routes::compare(storm, &stretches, &paces),
        stretches,
        traces,
        paces,
    }
}
