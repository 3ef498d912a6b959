//! Finds a place on a road by its chainage: between two posts in proportion, and beyond the last by the map's lengths.

use super::ends::Road;
use super::posts::Post;
use super::trace;
use crate::model::units::{Metres, Position};

pub enum ChainageFault {
    TooFewPosts,
    /// The road between two posts is not as long as they say.
    Disagreement([Post; 2]),
}

pub struct Placed {
    pub position: Position,
    /// How far short of the place the road ends in the map.
    pub short_by: Option<Metres>,
}

/// By how much a length on the map may differ from one by chainage.
fn tolerance(length: Metres) -> Metres {
    length * 0.2 + Metres(300.0)
}

fn apart(one: Post, other: Post) -> Metres {
    Metres(f64::from(one.metres.abs_diff(other.metres)))
}

pub fn place(road: &Road, metres: i32) -> Result<Placed, ChainageFault> {
    /// Two posts nearer than this do not show which way the chainage runs.
    const BASE_LINE: Metres = Metres(200.0);
    let posts = &road.posts[..];
    let after = posts.partition_point(|post| post.metres < metres);
    // Where the count starts again in each district, posts that follow each other lie far apart.
    for pair in posts[after.saturating_sub(3)..posts.len().min(after + 3)].windows(2) {
        if pair[0].position.chord(pair[1].position) > apart(pair[0], pair[1]) + trace::MAX_OFF_ROAD {
            return Err(ChainageFault::Disagreement([pair[0], pair[1]]));
        }
    }
    let inner = |end: Post| {
        posts
            .iter()
            .copied()
            .filter(|&post| apart(end, post) >= BASE_LINE)
            .min_by_key(|post| post.metres.abs_diff(end.metres))
    };
    match (posts[..after].last().copied(), posts.get(after).copied()) {
        (_, Some(post)) if post.metres == metres => Ok(Placed { position: post.position, short_by: None }),
        (Some(from), Some(to)) => {
            let (line, share) = (line_between(road, [from, to])?, f64::from(metres - from.metres) / apart(from, to).0);
            Ok(Placed { position: point_along(&line, Metres::along(&line) * share), short_by: None })
        }
        (Some(end), None) | (None, Some(end)) => {
            beyond(road, [inner(end).ok_or(ChainageFault::TooFewPosts)?, end], metres)
        }
        (None, None) => Err(ChainageFault::TooFewPosts),
    }
}

/// The posts by which a long stretch is followed, so that it takes no short cut where its road forks.
pub fn waypoints(road: &Road, [from, to]: [i32; 2]) -> Vec<Position> {
    const SPACING: i32 = 2000;
    let mut last = from;
    let is_due = |post: &&Post| {
        let is_due = (last + SPACING..=to - SPACING).contains(&post.metres);
        last = if is_due { post.metres } else { last };
        is_due
    };
    road.posts.iter().filter(is_due).map(|post| post.position).collect()
}

fn line_between(road: &Road, posts: [Post; 2]) -> Result<Vec<Position>, ChainageFault> {
    let [from, to] = posts.map(|post| road.located(vec![post.position]).nodes);
    let mut line = trace::line(road, &from, &to).ok_or(ChainageFault::Disagreement(posts))?;
    // A post stands between two nodes, and the nearer of them may lie behind it.
    for post in posts.iter().rev().map(|post| post.position) {
        if let [.., before, last] = line[..]
            && before.chord(post) < before.chord(last)
        {
            line.pop();
        }
        line.push(post);
        line.reverse();
    }
    let stated = apart(posts[0], posts[1]);
    let fits = (Metres::along(&line) - stated).0.abs() <= tolerance(stated).0;
    if fits { Ok(line) } else { Err(ChainageFault::Disagreement(posts)) }
}

fn point_along(line: &[Position], mut left: Metres) -> Position {
    for hop in line.windows(2) {
        let length = hop[0].distance(hop[1]);
        if length > left {
            return hop[0].towards(hop[1], left.0 / length.0);
        }
        left = left - length;
    }
    line[line.len() - 1]
}

/// A node lies beyond the last post if the way to it from the inner one passes that post.
fn beyond(road: &Road, [inner, last]: [Post; 2], metres: i32) -> Result<Placed, ChainageFault> {
    const SAME_WAY: Metres = Metres(60.0);
    let base = Metres::along(&line_between(road, [inner, last])?);
    let wanted = Metres(f64::from(metres.abs_diff(last.metres)));
    let reach = |post: Post, most: Metres| {
        trace::distances(road, &road.located(vec![post.position]).nodes, most + tolerance(most) + trace::MAX_OFF_ROAD)
    };
    let (from_inner, from_last) = (reach(inner, base + wanted), reach(last, wanted));
    let nearest = from_last
        .iter()
        .filter(|(_, length)| **length == Metres(0.0))
        .filter_map(|(node, _)| Some((from_inner.get(node)?.millimetres(), road.position(*node))));
    let (between, start) = nearest.min().ok_or(ChainageFault::Disagreement([inner, last]))?;
    // The distances are from the post's node, which may lie before or after it.
    let is_before = inner.position.chord(start) < inner.position.chord(last.position);
    let wanted = wanted + start.chord(last.position) * if is_before { 1.0 } else { -1.0 };
    let onward = from_last.iter().filter(|&(node, &length)| {
        from_inner.get(node).is_some_and(|&whole| (whole - length + SAME_WAY).millimetres() >= between)
    });
    let furthest = onward.clone().map(|(_, length)| length.0).fold(0.0, f64::max);
    let best =
        onward.map(|(&node, &length)| (Metres((length - wanted).0.abs()).millimetres(), road.position(node))).min();
    let short_by = Some(wanted - Metres(furthest)).filter(|&short| short > tolerance(wanted));
    Ok(Placed { position: best.map_or(start, |(_, position)| position), short_by })
}
