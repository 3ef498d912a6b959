//! Answers a question about an instance, method by method.

use super::answer::{Algorithm, Answer, Route};
use super::instance::{Instance, Invalid};
use super::meter::{Decision, Limits, Meter};
use super::model::Model;
use super::roadnet::Roadnet;
use super::roads::Tour;
use super::verdict::Verdict;
use super::{fair_tree, timed};

/// What to ask of an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// An optimal solution (Definition 11): routes for as few vehicles as possible.
    Fewest,
    /// Roadnet(o): routes for at most this many vehicles.
    AtMost(usize),
    /// The one-vehicle route with the least unfairness index (Definition 6).
    Fairest,
}

/// Solves an instance exactly, with the cheapest algorithm that applies.
pub fn solve(instance: &Instance, goal: Goal, limits: Limits) -> Result<Answer, Invalid> {
    let meter = &mut Meter::new(limits);
    let model = Model::new(instance)?;
    let mut roadnet = Roadnet::new(&model);
    let tours = match goal {
        _ if model.max_passes.contains(&0) => Ok(None),
        Goal::Fewest => fleet(&mut roadnet, None, meter),
        Goal::AtMost(vehicles) => fleet(&mut roadnet, Some(vehicles), meter),
        Goal::Fairest => fairest(&mut roadnet, meter),
    };
    let route = |tour: Tour| Route {
        depot: model.names[tour.depot].clone(),
        method: instance.edges[tour.maintains[0]].method.clone(),
        maintains: tour.maintains,
        walk: tour.walk,
    };
    let verdict = Verdict::from(tours.map(|tours| tours.map(|tours| tours.into_iter().map(route).collect::<Vec<_>>())));
    let unfairness = match (&verdict, goal) {
        (Verdict::Yes(routes), Goal::Fairest) => Some(routes.iter().map(|route| model.unfairness(&route.walk)).sum()),
        _ => None,
    };
    Ok(Answer { verdict, unfairness, algorithm: roadnet.algorithm })
}

/// Methods share no vehicle, so each is solved alone: the largest last, as it need only fit what the others leave.
fn fleet(roadnet: &mut Roadnet, most: Option<usize>, meter: &mut Meter) -> Decision<Vec<Tour>> {
    let mut duties: Vec<_> = roadnet.model.duties.iter().collect();
    duties.sort_by_key(|duty| duty.edges.len());
    let mut tours = Vec::new();
    for (index, duty) in duties.iter().enumerate() {
        let later = duties.len() - 1 - index;
        let left = most.unwrap_or(usize::MAX).saturating_sub(tours.len() + later);
        let found = match most {
            Some(_) if later == 0 => roadnet.at_most(duty, left, meter)?,
            _ => roadnet.fewest(duty, left, meter)?,
        };
        let Some(found) = found else { return Ok(None) };
        tours.extend(found);
    }
    tours.sort_by_key(|tour| tour.maintains[0]);
    Ok(Some(tours))
}

fn fairest(roadnet: &mut Roadnet, meter: &mut Meter) -> Decision<Vec<Tour>> {
    let model = roadnet.model;
    let duty = match &model.duties[..] {
        [] => return Ok(Some(Vec::new())),
        [duty] => duty,
        _ => return Ok(None),
    };
    let (safe, enough) = roadnet.gapless_lengths(duty);
    let is_tree = model.roads.is_forest && model.names.len() == duty.edges.len() + 1;
    let mut best: Option<Tour> = None;
    if is_tree {
        roadnet.algorithm = Algorithm::FairTree;
        for &depot in &duty.depots {
            let tour = fair_tree::fairest(model, depot, safe, meter)?;
            best = best.into_iter().chain(tour).min_by_key(|tour| model.unfairness(&tour.walk));
        }
        let is_perfect = best.as_ref().is_some_and(|tour| model.unfairness(&tour.walk) == 0);
        if safe == enough || is_perfect {
            return Ok(best.map(|tour| vec![tour]));
        }
    }
    if best.is_none() {
        best = roadnet.one_vehicle(duty, meter)?;
    }
    let Some(valid) = best else { return Ok(None) };
    roadnet.algorithm = Algorithm::one_route(model);
    Ok(Some(vec![timed::fairest(model, duty, valid, meter)?]))
}
