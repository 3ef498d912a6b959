//! Each planned route beside what was driven, and at the speeds that were measured.

use rustc_hash::{FxHashMap, FxHashSet};

use super::coverage::{Status, Stretch};
use super::paces::Paces;
use super::{Storm, TrackId};
use crate::model::text::{loose_key, without_decimals};
use crate::model::units::{Kmh, Metres, Seconds};
use crate::model::{RecordedVehicle, Speed, hops};
use crate::verify::{self, Rule};

pub struct RouteReview {
    pub vehicle: String,
    /// `None` where no log has its name.
    pub truck: Option<TrackId>,
    /// What it should treat, each direction once: done by itself, by others alone, and not shown to be done.
    pub by_itself: Metres,
    pub by_others: Metres,
    pub not_done: Metres,
    /// The maintained roads that it drove, and its route does not.
    pub off_route: Metres,
    /// As planned, and at what was measured.
    pub cycle: [Seconds; 2],
    pub would_overrun_shift: bool,
    pub would_be_late: bool,
}

/// The planned vehicle of a log's name.
pub(super) fn route_of(storm: Storm<'_>, truck: TrackId) -> Option<&RecordedVehicle> {
    let (name, vehicles) = (&storm.tracks[truck].vehicle, &storm.plan?.0.vehicles);
    let key = |name: &str| loose_key(without_decimals(name));
    let meant = storm.config.words.meanings(name).into_iter().chain([name.as_str()]);
    let loosely = || meant.map(key).find_map(|wanted| vehicles.iter().find(|vehicle| key(&vehicle.name) == wanted));
    vehicles.iter().find(|vehicle| vehicle.name == *name).or_else(loosely)
}

pub(super) fn compare(storm: Storm, stretches: &[Stretch], paces: &Paces) -> Vec<RouteReview> {
    let Some((record, network)) = storm.plan else { return Vec::new() };
    let by_hop =
        FxHashMap::from_iter(stretches.iter().flat_map(|stretch| hops(&stretch.line).map(move |hop| (hop, stretch))));
    let trucks =
        FxHashMap::from_iter(storm.tracks.ids().filter_map(|truck| Some((&route_of(storm, truck)?.name, truck))));
    let (mut config, mut map) = (storm.config.clone(), storm.map.clone());
    for (delay, measured) in &paces.delays {
        *delay.in_rules(&mut config.vehicle) = Seconds(measured.median.max(0.0));
    }
    for segment in map.segments.iter_mut() {
        let class = &storm.map.labels[segment.label].highway;
        let measured = paces.speeds.get(class.trim_end_matches("_link")).copied().unwrap_or_default();
        let [treat, deadhead] = measured.map(|measured| Speed::new(Kmh(measured?.median)));
        for driving in &mut segment.driving {
            (driving.treat, driving.deadhead) = (treat.or(driving.treat), deadhead.or(driving.deadhead));
        }
    }
    let cycles = [(storm.config, storm.map), (&config, &map)]
        .map(|(config, map)| verify::cycle_times(config, map, network, record));
    let faults = verify::faults_in_routes(&config, &map, network, record);

    let review = |(index, route): (usize, &RecordedVehicle)| {
        let truck = trucks.get(&route.name).copied();
        let breaks =
            |rule| faults.iter().any(|fault| fault.rule == rule && fault.vehicle.as_ref() == Some(&route.name));
        let (mut lengths, mut seen) = ([Metres(0.0); 3], FxHashSet::default());
        for hop in
            route.steps.iter().filter(|step| step.treats()).flat_map(|step| step.hops()).filter(|&hop| seen.insert(hop))
        {
            let covers = |way| by_hop.get(&way).filter(|stretch| way == hop || stretch.duty.either);
            let passings = [hop, (hop.1, hop.0)].into_iter().filter_map(covers).flat_map(|stretch| &stretch.passings);
            let who = passings
                .filter(|passing| passing.may_have_treated())
                .map(|passing| usize::from(Some(passing.truck) != truck))
                .min();
            lengths[who.unwrap_or(2)] += hop.0.distance(hop.1);
        }
        let own = FxHashSet::from_iter(route.steps.iter().flat_map(|step| step.hops()));
        let driven = stretches.iter().filter(|it| {
            it.passings.iter().any(|passing| Some(passing.truck) == truck && passing.status <= Status::Driven)
        });
        let [by_itself, by_others, not_done] = lengths;
        RouteReview {
            vehicle: route.name.clone(),
            truck,
            by_itself,
            by_others,
            not_done,
            off_route: driven
                .flat_map(|stretch| hops(&stretch.line))
                .filter(|hop| !own.contains(hop))
                .map(|(from, to)| from.distance(to))
                .sum(),
            cycle: [cycles[0][index], cycles[1][index]],
            would_overrun_shift: breaks(Rule::ShiftLength),
            would_be_late: breaks(Rule::Wait),
        }
    };
    record.vehicles.iter().enumerate().map(review).collect()
}
