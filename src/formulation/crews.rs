//! The convoys of the previous plan, each as one vehicle again. One that has lost a truck takes another if it can.

use super::Formulation;
use crate::model::Record;
use crate::model::ids::{Id, IdVec, KindId};
use crate::model::units::Metres;
use crate::solver::previous::OldVehicle;
use crate::solver::problem::{JobId, Station};

/// For each vehicle of the previous plan, the first of its convoy, or else itself. That one stands for them all.
pub type Leaders = IdVec<OldVehicle, OldVehicle>;

impl Formulation<'_> {
    pub(super) fn leaders(&self, record: &Record) -> Leaders {
        let mut leaders: Leaders = (0..record.vehicles.len()).map(OldVehicle::new).collect();
        let has_convoys = self.problem.kinds.iter().any(|kind| !kind.convoy.is_empty());
        for members in record.convoys().into_values().filter(|_| has_convoys) {
            for &member in &members {
                leaders[OldVehicle::new(member)] = OldVehicle::new(members[0]);
            }
        }
        leaders
    }

    /// Gives each leader the station of its whole convoy, and its followers none.
    pub(super) fn form_convoys(
        &self,
        leaders: &Leaders,
        homes: &IdVec<JobId, Option<OldVehicle>>,
        stations: &mut IdVec<OldVehicle, Option<Station>>,
    ) {
        let crew = |leader| Vec::from_iter(leaders.ids().filter(|&old| leaders[old] == leader));
        let mut in_use = Vec::from_iter(stations.iter().flatten().map(|station| station.kind));
        let is_free = |old: &OldVehicle| crew(*old) == [*old] && !self.is_locked(*old);
        for (leader, crew) in leaders.ids().map(|old| (old, crew(old))).filter(|(_, crew)| crew.len() > 1) {
            let left = Vec::from_iter(crew.iter().filter_map(|&old| stations[old].take()));
            let Some(&Station { depot, .. }) = left.first() else { continue };
            let at_stake = self.lengths_of(homes, leader, left.len());

            // The trucks that a kind of convoy needs besides those that are left, and the routes that must give them up.
            let cost_of = |kind: KindId| {
                let mut lacking = self.problem.kinds[kind].convoy.clone();
                for station in &left {
                    lacking.swap_remove(lacking.iter().position(|&kind| kind == station.kind)?);
                }
                let (mut spares, mut givers) = (Vec::new(), Vec::new());
                for kind in lacking {
                    let used = in_use.iter().chain(&spares).filter(|&&other| other == kind).count();
                    if self.problem.kinds[kind].count.is_none_or(|count| used < count as usize) {
                        spares.push(kind);
                        continue;
                    }
                    let has_one = |old: &OldVehicle| stations[*old].is_some_and(|station| station.kind == kind);
                    let others = leaders.ids().filter(has_one).filter(is_free).filter(|old| !givers.contains(old));
                    givers.push(others.min_by_key(|&old| self.lengths_of(homes, old, 0))?);
                }
                let loss = |class| givers.iter().map(|&old| self.lengths_of(homes, old, 0)[class]).sum();
                let loss = Vec::from_iter((0..at_stake.len()).map(loss));
                (givers.is_empty() || loss < at_stake).then_some((loss, kind, spares, givers))
            };
            let kinds = &self.problem.kinds;
            let of_width = |width: usize| {
                kinds.ids().filter(move |&id| {
                    kinds[id].convoy.len() == width && kinds[id].depot.is_none_or(|home| home == depot)
                })
            };
            let best = (left.len()..=crew.len()).rev().find_map(|width| of_width(width).filter_map(cost_of).min());
            let (_, kind, spares, givers) = best.unwrap_or((Vec::new(), left[0].kind, Vec::new(), Vec::new()));
            in_use.extend(spares);
            for old in givers {
                stations[old] = None;
            }
            stations[leader] = Some(Station { kind, depot });
        }
    }

    pub(super) fn is_locked(&self, old: OldVehicle) -> bool {
        self.config.nightly.locked.contains(&self.old_vehicles()[old.index()].name)
    }

    /// In millimetres by priority, the roads of an old vehicle that take more than so many trucks side by side.
    fn lengths_of(&self, homes: &IdVec<JobId, Option<OldVehicle>>, old: OldVehicle, trucks: usize) -> Vec<u64> {
        let mut lengths = vec![0; self.config.priorities.len()];
        for (id, job) in self.problem.jobs.entries() {
            if homes[id] == Some(old) && usize::from(job.duty.followers) >= trucks {
                let length: Metres = job.arcs().iter().map(|arc| self.network.roads[arc.road()].length).sum();
                lengths[job.duty.priority.index()] += length.millimetres();
            }
        }
        lengths
    }
}
