//! Held and Karp's bound. Trips are branchings from their starts in which no item has two followers, so the cheapest
//! branching is a bound under any tolls on following an item. The tolls are raised where it forks.

use super::Patience;

/// One item may follow another.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub cost: i64,
}

/// Trips cost at least `bound` plus the costs of their edges. An edge that is not listed would bring them to the ceiling.
pub struct Ascent {
    pub bound: i64,
    pub edges: Vec<Edge>,
}

/// An item that no edge enters begins a trip. `is_followed` is false of those that end one.
pub fn ascend(mut edges: Vec<Edge>, is_followed: &[bool], ceiling: i64, patience: Patience) -> Ascent {
    let mut steps = patience.steps;
    // With steps to spare, a slower ascent comes much closer, and the programme's states grow with what is left.
    let most_stalls = (steps / 20_000).clamp(8, 60);
    let least_stride = 6.4 / (most_stalls * most_stalls) as f64;
    let (mut tolls, mut drift) = (vec![0; is_followed.len()], vec![0.0; is_followed.len()]);
    let (mut best, mut stride, mut stalls) = (Ascent { bound: 0, edges: edges.clone() }, 1.5, 0);
    let mut is_entered = vec![false; is_followed.len()];
    for edge in &edges {
        is_entered[edge.to] = true;
    }
    while best.bound < ceiling && stride > least_stride && steps > 0 && !patience.is_late() {
        steps = steps.saturating_sub(1 + edges.len() as u64 / 4);
        let mut priced: Vec<_> =
            edges.iter().map(|&edge| Edge { cost: edge.cost + tolls[edge.from], ..edge }).collect();
        let Some((cost, followers)) = cheapest_branching(&mut priced, &is_entered) else {
            return Ascent { bound: ceiling, edges: Vec::new() };
        };
        let bound = cost - tolls.iter().sum::<i64>();
        let mut is_of_use = priced.iter().map(|edge| bound + edge.cost < ceiling);
        edges.retain(|_| is_of_use.next() == Some(true));
        if bound > best.bound {
            priced.retain(|edge| bound + edge.cost < ceiling);
            (best, stalls) = (Ascent { bound, edges: priced }, 0);
        } else if stalls == most_stalls {
            (stride, stalls) = (0.5 * stride, 0);
        } else {
            stalls += 1;
        }
        let forks = || followers.iter().zip(is_followed).map(|(&count, &wanted)| f64::from(count) - f64::from(wanted));
        if forks().all(|fork| fork == 0.0) {
            break;
        }
        // Keeping some of the last direction damps the zigzag.
        for (drift, fork) in drift.iter_mut().zip(forks()) {
            *drift = 0.5 * *drift + fork;
        }
        let step = stride * (ceiling - bound) as f64 / drift.iter().map(|drift| drift * drift).sum::<f64>().max(1.0);
        for (toll, drift) in tolls.iter_mut().zip(&drift) {
            *toll += (step * drift).round() as i64;
        }
    }
    best
}

/// Edmonds's algorithm. Returns the cost and each item's number of followers, and leaves the edges' reduced costs.
fn cheapest_branching(edges: &mut [Edge], is_entered: &[bool]) -> Option<(i64, Vec<u32>)> {
    // Groups are the items, and then the rings of groups in the order in which they are found.
    let (mut outermost, mut parents) = (Vec::from_iter(0..is_entered.len()), vec![None; is_entered.len()]);
    let (mut entries, mut total) = (Vec::<Option<(Edge, i64)>>::new(), 0);
    while entries.len() < parents.len() {
        let first = entries.len();
        entries.resize(parents.len(), None);
        let entered =
            |edge: &Edge| Some(outermost[edge.to]).filter(|&group| group >= first && group != outermost[edge.from]);
        for edge in edges.iter() {
            if let Some(group) =
                entered(edge).filter(|&group| entries[group].is_none_or(|(_, least)| edge.cost < least))
            {
                entries[group] = Some((*edge, edge.cost));
            }
        }
        for group in (first..entries.len()).filter(|&group| is_entered.get(group) != Some(&false)) {
            total += entries[group]?.1;
        }
        for edge in edges.iter_mut() {
            edge.cost -= entered(edge).and_then(|group| entries[group]).map_or(0, |(_, least)| least);
        }
        let before = |group: usize| entries[group].map(|(edge, _)| outermost[edge.from]);
        let mut walked_from = vec![None; entries.len()];
        for start in first..entries.len() {
            let mut walk = std::iter::successors(Some(start), |&group| before(group));
            let met = walk.find(|&group| walked_from[group].is_some() || walked_from[group].replace(start).is_some());
            if let Some(met) = met.filter(|&group| walked_from[group] == Some(start)) {
                let mut group = Some(met);
                while let Some(member) = group.filter(|&member| parents[member].is_none()) {
                    (parents[member], group) = (Some(parents.len()), before(member));
                }
                parents.push(None);
            }
        }
        for group in &mut outermost {
            *group = parents[*group].unwrap_or(*group);
        }
    }
    let (mut is_settled, mut followers) = (vec![false; entries.len()], vec![0; is_entered.len()]);
    for group in (0..entries.len()).rev() {
        let Some((edge, _)) = entries[group].filter(|_| !is_settled[group]) else { continue };
        followers[edge.from] += 1;
        for inner in std::iter::successors(Some(edge.to), |&inner| parents[inner]).take_while(|&inner| inner != group) {
            is_settled[inner] = true;
        }
    }
    Some((total, followers))
}
