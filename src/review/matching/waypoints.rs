//! A track without what adds nothing: a truck that stands still is at one place, however its fixes scatter.

use crate::model::Fix;
use crate::model::units::{Metres, Position, Seconds};

const STANDING_RADIUS: Metres = Metres(18.0);
/// A truck that leaves that radius sooner has merely been logged often.
const SHORTEST_STAND: Seconds = Seconds(10.0);

#[derive(Clone, Copy, Debug)]
pub struct Waypoint {
    pub position: Position,
    pub arrived: Seconds,
    pub left: Seconds,
    pub fixes: usize,
}

impl Waypoint {
    pub fn stand(&self) -> Seconds {
        self.left - self.arrived
    }
}

pub fn waypoints(mut fixes: &[Fix]) -> Vec<Waypoint> {
    let mut waypoints = Vec::new();
    while let Some(first) = fixes.first() {
        let (mut middle, mut count) = (first.position, 1);
        while let Some(next) = fixes.get(count) {
            let is_standing = fixes[count - 1].time - first.time >= SHORTEST_STAND;
            let is_near =
                |fix: &Fix| fix.position.chord(if is_standing { middle } else { first.position }) < STANDING_RADIUS;
            // Once it stands, it has not left if one of the next few fixes is back.
            let soon = fixes[count..].iter().take(4).filter(|fix| fix.position.chord(middle) < STANDING_RADIUS * 2.0);
            let is_scatter = is_standing && count > 3 && soon.clone().count() == 4 && soon.clone().any(is_near);
            if !is_near(next) && !is_scatter {
                break;
            }
            count += 1;
            middle = middle.towards(next.position, 1.0 / count as f64);
        }
        let last = fixes[count - 1].time;
        let (position, left) =
            if last - first.time >= SHORTEST_STAND { (middle, last) } else { (first.position, first.time) };
        waypoints.push(Waypoint { position, arrived: first.time, left, fixes: count });
        fixes = &fixes[count..];
    }
    waypoints
}
