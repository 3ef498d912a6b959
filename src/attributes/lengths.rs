//! Compares the planner's own length of each row with that of the roads which it picks.

use super::profile::Profiles;
use super::rules::RuleId;
use super::stretch::Stretches;
use super::{Tables, numbers};
use crate::input::config::Column::{LengthKm, LengthMiles};
use crate::input::tables::Row;
use crate::model::Report;
use crate::model::ids::IdVec;
use crate::model::units::Metres;

const SHARE_ALLOWED: f64 = 0.1;
const LENGTH_ALLOWED: Metres = Metres(200.0);

pub fn check(profiles: &Profiles, Tables { rules, areas, .. }: &Tables, stretches: &Stretches, report: &mut Report) {
    let states_length = |row: &&Row| row.get(LengthKm).or(row.get(LengthMiles)).is_some();
    let rows = rules.all.entries().filter(|(_, rule)| rule.selector.drawing.is_none());
    let rows =
        Vec::from_iter(rows.flat_map(|(id, rule)| rule.rows.iter().filter(states_length).map(move |row| (id, row))));
    if rows.is_empty() {
        return;
    }
    let mut lengths = IdVec::<RuleId, _>::filled([Metres(0.0); 2], rules.all.len());
    for (segment, matching) in stretches.picks(profiles, rules, areas) {
        let is_one_way =
            profiles.lines.way(segment.way).is_some_and(|way| profiles.of(way).traits.directions.contains(&false));
        let length = Metres::along(&profiles.lines.ends(segment));
        for id in matching {
            lengths[id][usize::from(is_one_way)] += length;
        }
    }
    for (id, row) in rows {
        let [two_way, one_way] = lengths[id];
        // A list counts a dual carriageway once, and a one-way street in full.
        let (least, whole) = (two_way + one_way * 0.5, two_way + one_way);
        match numbers::measure(row, [LengthKm, LengthMiles]) {
            Ok(Some(stated)) if whole > Metres(0.0) => {
                let off = Metres((stated - whole).0.max((least - stated).0));
                if off > stated * SHARE_ALLOWED && off > LENGTH_ALLOWED {
                    let message = format!(
                        "the row gives its length as {:.2} km, and picks {:.2} km of road",
                        stated.km(),
                        whole.km()
                    );
                    report.warn(row.problem(message, "Check its ends against the map.").concerning(off));
                }
            }
            Ok(_) => {}
            Err(unread) => report.warn(unread),
        }
    }
}
