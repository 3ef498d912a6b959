//! What the rules of the road are where a map lies.

use country_boundaries::{BOUNDARIES_ODBL_60X30, CountryBoundaries, LatLon};

use crate::model::units::Position;

/// By ISO 3166.
const KEEP_LEFT: &str = "AG AI AU BB BD BM BN BS BT BW CK CY DM FJ FK GB GD GG GY HK ID IE IM IN JE JM JP KE KI KN KY \
    LC LK LS MO MS MT MU MV MW MY MZ NA NP NR NU NZ PG PK SB SC SG SH SR SZ TC TH TL TO TT TV TZ UG VC VG VI WS ZA ZM ZW";
const SIGN_MPH: &str = "US GB IM GG JE FK";

#[derive(Clone, Copy, Default)]
pub struct Country {
    pub keeps_left: bool,
    pub signs_mph: bool,
    /// Limits are in feet and short tons.
    pub has_us_units: bool,
}

impl Country {
    /// By where most of the places lie, as a map may reach over a border.
    pub fn of(places: &[Position]) -> Self {
        const SAMPLES: usize = 100;
        let Ok(countries) = CountryBoundaries::from_reader(BOUNDARIES_ODBL_60X30) else { return Self::default() };
        let sample = places.iter().step_by(places.len() / SAMPLES + 1);
        let found: Vec<_> =
            sample.filter_map(|place| LatLon::new(place.lat(), place.lon()).ok()).map(|at| countries.ids(at)).collect();
        let is_among = |codes: &str| {
            let inside = found.iter().filter(|ids| codes.split(' ').any(|code| ids.contains(&code)));
            2 * inside.count() > found.len()
        };
        Self { keeps_left: is_among(KEEP_LEFT), signs_mph: is_among(SIGN_MPH), has_us_units: is_among("US") }
    }
}
