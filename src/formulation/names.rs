//! Says which truck drives each cycle, and what it is called.

use rustc_hash::FxHashSet;

use super::Formulation;
use crate::model::ids::{Id, IdVec, KindId, TruckId};
use crate::model::text::natural_key;
use crate::model::{Fleet, RecordedVehicle, is_usable_name, number_after};
use crate::solver::solution::Cycle;

/// The trucks that drive one cycle, with their names, the leader first.
pub type Crew = Vec<(TruckId, String)>;

impl Formulation<'_> {
    /// The kinds of a cycle's trucks, less any of a convoy that would have no lane to treat.
    pub(super) fn crew_of(&self, cycle: &Cycle) -> impl Iterator<Item = KindId> + Clone {
        let followers = cycle.jobs().map(|job| self.problem.jobs[job].duty.followers).max().unwrap_or(0);
        self.problem.trucks_of(cycle.station.kind).take(1 + usize::from(followers))
    }

    /// A vehicle of the previous plan keeps its name, if that is one of its kind's or an imported route's.
    pub(super) fn names(&self, cycles: &[&Cycle]) -> Vec<Crew> {
        let (fleet, old) = (&self.map.fleet, self.old_vehicles());
        let leaders = self.trace.as_ref().map(|trace| self.leaders(trace.record)).unwrap_or_default();
        let mut roster = Roster {
            fleet,
            taken: fleet.withdrawn.iter().map(|name| fleet.identity(name)).collect(),
            used: IdVec::filled(0, fleet.trucks.len()),
        };
        let seats = (0..cycles.len()).flat_map(|cycle| self.crew_of(cycles[cycle]).map(move |kind| (cycle, kind)));
        let trucks = |kind: KindId| self.places.kinds.trucks[kind].iter().copied();
        let keep = |(cycle, kind): (usize, KindId)| {
            leaders.ids().filter(|&member| Some(leaders[member]) == cycles[cycle].old).find_map(|member| {
                let RecordedVehicle { name, fleet_row, .. } = &old[member.index()];
                // Such a name goes when its row is renamed or deleted.
                let is_of_a_row =
                    fleet_row.as_ref().is_some_and(|row| name == row || number_after(row, name).is_some());
                let is_its = |&truck: &TruckId| match fleet.named(name) {
                    Some(owner) => owner == truck,
                    None => {
                        let is_free = !is_of_a_row && !fleet.is_beyond_count(name);
                        is_free && fleet.trucks[truck].name.is_none() && roster.has_left(truck)
                    }
                };
                // The published plan is a file that anyone may have edited, and names become file names.
                let truck = trucks(kind).find(is_its).filter(|_| is_usable_name(name))?;
                roster.take(truck, fleet.trucks[truck].name.as_ref().unwrap_or(name).clone())
            })
        };
        let kept: Vec<_> = seats.clone().map(keep).collect();

        let (mut serials, mut crews) = (serial_names(old, kept.len()), vec![Crew::new(); cycles.len()]);
        for ((cycle, kind), kept) in seats.zip(kept) {
            crews[cycle].push(kept.unwrap_or_else(|| {
                let truck =
                    trucks(kind).find(|&truck| roster.has_left(truck)).or(trucks(kind).next()).unwrap_or_default();
                let about = &fleet.trucks[truck];
                let numbered = about.row.iter().flat_map(|row| (1u32..).map(|number| format!("{}-{number}", row.name)));
                let others =
                    numbered.chain(&mut serials).filter(|name| fleet.named(name).is_none_or(|owner| owner == truck));
                about
                    .name
                    .clone()
                    .into_iter()
                    .chain(others)
                    .find_map(|name| roster.take(truck, name))
                    .unwrap_or_default()
            }));
        }
        for crew in &mut crews {
            crew.sort_by_cached_key(|(_, name)| natural_key(name));
        }
        crews
    }
}

struct Roster<'a> {
    fleet: &'a Fleet,
    taken: FxHashSet<String>,
    used: IdVec<TruckId, u32>,
}

impl Roster<'_> {
    fn has_left(&self, truck: TruckId) -> bool {
        self.fleet.trucks[truck].count.is_none_or(|count| self.used[truck] < count)
    }

    fn take(&mut self, truck: TruckId, name: String) -> Option<(TruckId, String)> {
        self.taken.insert(self.fleet.identity(&name)).then(|| {
            self.used[truck] += 1;
            (truck, name)
        })
    }
}

/// `V001` and so on, numbered on from the previous plan.
fn serial_names(old: &[RecordedVehicle], fleet: usize) -> impl Iterator<Item = String> {
    let numbers = old.iter().filter_map(|vehicle| vehicle.name.strip_prefix(['V', 'v'])?.parse::<u32>().ok());
    let example = old.iter().find(|vehicle| vehicle.name.starts_with('V'));
    let digits = example.map_or(fleet.to_string().len(), |vehicle| vehicle.name.len().saturating_sub(1)).clamp(3, 6);
    (numbers.max().map_or(0, u64::from) + 1..).map(move |number| format!("V{number:0digits$}"))
}
