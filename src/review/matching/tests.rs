use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::*;
use crate::model::ids::ArcId;
use crate::model::units::Position;
use crate::network::Network;
use crate::network::sketch::Sketch;

/// Blocks of about 220 m.
fn town() -> Network {
    let streets = (0..6).flat_map(|line| {
        [Vec::from_iter((0..6).map(|at| (2 * at, 2 * line))), Vec::from_iter((0..6).map(|at| (2 * line, 2 * at)))]
    });
    streets.fold(Sketch::default(), |sketch, street| sketch.road(&street)).network()
}

/// A random drive at 25 km/h, and its fixes.
fn drive(network: &Network, every_seconds: f64, random: &mut Pcg64) -> (Vec<ArcId>, Vec<Fix>) {
    let (mut arcs, mut fixes, mut ahead) = (vec![network.arcs().next().unwrap()], Vec::new(), 0.0);
    while arcs.len() < 40 {
        let last = arcs[arcs.len() - 1];
        for hop in Vec::from_iter(network.line(last)).windows(2) {
            let length = hop[0].chord(hop[1]).0;
            while ahead < length {
                let Position { lon_e7, lat_e7 } = hop[0].towards(hop[1], ahead / length);
                let position = Position {
                    lon_e7: lon_e7 + random.random_range(-700..700),
                    lat_e7: lat_e7 + random.random_range(-700..700),
                };
                fixes.push(Fix { time: Seconds(every_seconds * fixes.len() as f64), position });
                ahead += 7.0 * every_seconds;
            }
            ahead -= length;
        }
        let onward =
            Vec::from_iter(network.vertices[network.end(last)].exits.iter().filter(|&&arc| arc != last.reversed()));
        arcs.push(*onward[random.random_range(0..onward.len())]);
    }
    (arcs, fixes)
}

fn sure_arcs(ground: &Ground, fixes: &[Fix]) -> Vec<ArcId> {
    let visits = Drive::of(ground, fixes).runs.into_iter().flat_map(|run| run.visits);
    visits
        .filter(|visit| visit.is_sure && visit.length() > ground.length(visit.arc) - 1.0)
        .map(|visit| visit.arc)
        .collect()
}

#[test]
fn frequent_fixes_give_the_very_drive_and_rare_ones_no_road_beside_it() {
    let (network, mut random) = (town(), Pcg64::seed_from_u64(1));
    let (ground, mut found) = (Ground::new(&network), 0);
    for _ in 0..20 {
        for every_seconds in [1.0, 15.0] {
            let (arcs, mut fixes) = drive(&network, every_seconds, &mut random);
            fixes[30].position.lat_e7 += 30_000;
            let sure = sure_arcs(&ground, &fixes);
            assert!(sure.len() >= 37 && arcs.windows(sure.len()).any(|part| part == sure), "{sure:?} of {arcs:?}");
        }
        let (arcs, fixes) = drive(&network, 60.0, &mut random);
        let sure = sure_arcs(&ground, &fixes);
        assert!(sure.iter().all(|arc| arcs.contains(arc)), "{sure:?} of {arcs:?}");
        found += sure.len();
    }
    assert!(found > 20 * 20, "{found}");
}

#[test]
fn two_ways_round_a_block_are_both_unsure() {
    let network =
        Sketch::default().road(&[(-4, 0), (0, 0), (2, 1), (4, 0), (8, 0)]).road(&[(0, 0), (2, -1), (4, 0)]).network();
    let fix = |(second, x): (f64, i32)| Fix { time: Seconds(second), position: Sketch::position((x, 0)) };
    let drive = Drive::of(&Ground::new(&network), &[(0.0, -4), (45.0, -1), (140.0, 5), (185.0, 8)].map(fix));
    let visits =
        drive.runs.iter().chain(&drive.rivals).flat_map(|run| &run.visits).filter(|visit| visit.length() > 100.0);
    let mut seen =
        Vec::from_iter(visits.map(|visit| (visit.is_sure, network.line(visit.arc).nth(1).unwrap().lat_e7.signum())));
    seen.sort_unstable();
    seen.dedup();
    assert_eq!(seen, [(false, -1), (false, 1), (true, 0)]);
}

#[test]
fn a_truck_that_stands_at_a_junction_drives_nothing() {
    let (network, mut random) = (town(), Pcg64::seed_from_u64(2));
    let scattered = |second| {
        let [lon_e7, lat_e7] = [(); 2].map(|()| 40_000 + (0..4).map(|_| random.random_range(-700..700)).sum::<i32>());
        Fix { time: Seconds(f64::from(second)), position: Position { lon_e7, lat_e7 } }
    };
    let drive = Drive::of(&Ground::new(&network), &Vec::from_iter((0..1800).map(scattered)));
    assert!(drive.runs.iter().map(Run::length).sum::<f64>() < 100.0);
}
