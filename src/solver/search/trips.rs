//! Saves the reloads that fetch only what another load has room for.

use super::annealer::Annealer;

/// Tries to do without each trip in turn, the shortest first.
pub fn drop_needless_trips(annealer: &mut Annealer) {
    annealer.state.terms_mut().most_price = annealer.state.price();
    let schedule = annealer.state.schedule();
    let mut trips: Vec<_> = schedule.working().flat_map(|(vehicle, _)| schedule.trips_of(vehicle)).collect();
    trips.sort_by_key(|&trip| schedule.trips()[trip].visits);
    for trip in trips {
        let (state, schedule) = (&annealer.state, annealer.state.schedule());
        let Some(vehicle) = schedule.trips()[trip].vehicle else { continue };
        if schedule.trips_of(vehicle).count() > 1 && state.parameters().uses("needless_trips") {
            for task in Vec::from_iter(schedule.visits_of(trip).map(|visit| schedule.task_at(visit))) {
                annealer.state.mark(task);
            }
            annealer.state.remove_marked();
            annealer.finish(0.0);
        }
    }
}
