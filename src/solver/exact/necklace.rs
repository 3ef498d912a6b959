//! Necklace splitting as unfairness on a star (Theorem 4).

use super::instance::{Depot, Edge, Instance, Invalid, MOST_TOTAL_LENGTH};
use super::meter::Limits;
use super::solve::{Goal, solve};
use super::verdict::Verdict;

/// A necklace shared out so that all thieves get the same number of beads of each colour.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Splitting {
    /// The thief who gets each bead, from 0.
    pub thieves: Vec<usize>,
    /// The number of cuts in the open necklace.
    pub cuts: usize,
    /// The unfairness index of the route: the cuts of the necklace closed into a ring, with a clasp that thief 0 gets.
    pub unfairness: usize,
}

/// The star whose routes are the splittings of a necklace, given as the colour of each bead.
///
/// Edge 0 leads from the depot to the centre, and edge `i + 1` is bead `i`. A bead is longer than all beads of earlier
/// colours together, so the only trips that are exactly full are fair shares.
pub fn necklace_star(beads: &[usize], thieves: usize) -> Result<Instance, Invalid> {
    let mut sorted = beads.to_vec();
    sorted.sort_unstable();
    let colours: Vec<&[usize]> = sorted.chunk_by(|a, b| a == b).collect();
    if thieves == 0 || colours.iter().any(|same| !same.len().is_multiple_of(thieves)) {
        return Err(Invalid::UnevenNecklace);
    }
    let (mut lengths, mut total) = (Vec::new(), 0_u64);
    for same in &colours {
        lengths.push(total + 1);
        total = total.saturating_add((total + 1).saturating_mul(same.len() as u64));
        if total >= MOST_TOTAL_LENGTH {
            return Err(Invalid::TooLong);
        }
    }
    let edge = |to: String, length: u64, passes: usize| Edge {
        from: "centre".into(),
        to,
        length,
        priority: String::new(),
        method: "plow".into(),
        max_passes: Some(passes),
    };
    let length_of = |colour: usize| lengths[colours.partition_point(|same| same[0] < colour)];
    let spokes = beads.iter().enumerate().map(|(bead, &colour)| edge(format!("bead {bead}"), length_of(colour), 1));
    let trip = 2 * (1 + total / thieves as u64);
    Ok(Instance {
        edges: [edge("depot".into(), 1, thieves)].into_iter().chain(spokes).collect(),
        depots: vec![Depot { at: "depot".into(), materials: vec!["plow".into()] }],
        max_length: trip.saturating_mul(thieves as u64),
        max_trip: Some(trip),
        ..Instance::default()
    })
}

/// Splits a necklace by finding the fairest route on its star: each trip is one thief.
///
/// That route has the fewest cuts of the closed ring. The open necklace may then have one cut more than it needs,
/// and so one more than Alon's bound.
///
/// ```
/// use plowplan::exact::{Limits, Verdict, split_necklace};
///
/// let Verdict::Yes(splitting) = split_necklace(&[0, 0, 1, 1], 2, Limits::default())? else { unreachable!() };
/// assert_eq!(splitting.thieves, [0, 1, 1, 0]);
/// assert_eq!(splitting.cuts, 2);
/// # Ok::<(), plowplan::exact::Invalid>(())
/// ```
pub fn split_necklace(beads: &[usize], thieves: usize, limits: Limits) -> Result<Verdict<Splitting>, Invalid> {
    let answer = solve(&necklace_star(beads, thieves)?, Goal::Fairest, limits)?;
    let (Verdict::Yes(routes), Some(unfairness)) = (answer.verdict, answer.unfairness) else {
        return Ok(Verdict::Undecided);
    };
    let mut thieves = vec![0; beads.len()];
    let mut trips_done = 0;
    for drive in routes.iter().flat_map(|route| &route.walk).filter(|drive| drive.forward) {
        match drive.edge.checked_sub(1) {
            Some(bead) => thieves[bead] = trips_done,
            None => trips_done += 1,
        }
    }
    let cuts = thieves.windows(2).filter(|pair| pair[0] != pair[1]).count();
    Ok(Verdict::Yes(Splitting { thieves, cuts, unfairness }))
}
