//! Reads the solver's routes back as timed drives over roads.

use crate::config::Config;
use crate::network::Network;
use crate::plan::Step;
use crate::solver::route::Route;
use crate::solver::workload::Workload;
use crate::units::Seconds;

pub fn steps(config: &Config, network: &Network, workload: &Workload, route: &Route) -> Vec<Step> {
    let (rules, rhythm) = (&config.vehicle, &workload.rhythms[route.rhythm]);
    let (mut steps, mut now, mut shift, mut last_shift) = (Vec::new(), Seconds(0.0), 0, None);
    for (trip, plain) in (1..).zip(&route.trips) {
        shift += u32::from(last_shift.replace(rhythm.shift_of(plain.lap)) != Some(rhythm.shift_of(plain.lap)));
        if config.methods[workload.method_id].capacity.is_some() {
            now += rules.reload;
        }
        let mut previous = None;
        for (lane, treats) in plain.lanes(workload, route.depot) {
            if previous.replace(lane).is_some_and(|previous| network.turns_round(previous, lane)) {
                now += rules.u_turn;
            }
            let speed = if treats { rules.treat_speed } else { rules.deadhead_speed };
            let start = now;
            now += speed.time_for(network.roads[lane.road()].length);
            steps.push(Step { lane, treats, shift, trip, start, end: now });
        }
    }
    steps
}
