use std::collections::BTreeSet;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::snap::{Joined, Part, SHORTEST_SEGMENT, join};
use crate::model::units::{Metres, Position};

/// A line in metres from a point on the equator, and the levels of its ends.
type Sketch<'a> = (&'a [(f64, f64)], [u32; 2]);

fn joined(lines: &[Sketch]) -> Joined {
    let at = |&(east, north): &(f64, f64)| Position::from_degrees(east / 111_195.0, north / 111_195.0);
    let placed: Vec<Vec<_>> = lines.iter().map(|(line, _)| line.iter().map(at).collect()).collect();
    join(&Vec::from_iter(placed.iter().zip(lines).map(|(line, &(_, levels))| Part { line, levels })), Metres(2.0))
}

fn shared(joined: &Joined, one: usize, other: usize) -> usize {
    BTreeSet::from_iter(joined.lines[one].iter().filter(|node| joined.lines[other].contains(node))).len()
}

const MAIN: Sketch = (&[(0.0, 0.0), (50.0, 0.0), (100.0, 0.0)], [0, 0]);

#[test]
fn an_end_joins_an_end_or_a_line_near_it_and_nothing_else() {
    let meets = |line: &[(f64, f64)], levels| shared(&joined(&[MAIN, (line, levels)]), 0, 1);
    assert_eq!(meets(&[(101.5, 0.0), (150.0, 0.0)], [0, 0]), 1);
    assert_eq!(meets(&[(30.0, 1.5), (30.0, 50.0)], [0, 0]), 1);
    assert_eq!(meets(&[(30.0, -1.5), (30.0, 50.0)], [0, 0]), 1);
    assert_eq!(meets(&[(30.0, 2.5), (30.0, 50.0)], [0, 0]), 0);
    assert_eq!(meets(&[(50.0, -50.0), (50.0, 0.0), (50.0, 50.0)], [0, 0]), 0);
    assert_eq!(meets(&[(100.0, 0.0), (150.0, 0.0)], [1, 0]), 0);
    assert_eq!(meets(&[(100.0, 0.0), (50.0, 0.0), (0.0, 0.0)], [0, 0]), 3);
}

#[test]
fn a_line_may_loop_back_on_to_itself() {
    let lollipop = joined(&[(&[(0.0, 0.0), (100.0, 0.0), (100.0, 40.0), (60.0, 40.0), (60.0, 1.0)], [0, 0])]);
    assert_eq!(lollipop.lines[0].get(1), lollipop.lines[0].last());
}

#[test]
fn careless_side_streets_all_join_and_leave_no_sliver() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    for _ in 0..300 {
        let mut street = |side: f64| {
            let (east, north) = (rng.random_range(46.0..54.0), rng.random_range(-1.9..1.9));
            [(east, north), (east + 0.02, north + 0.02 * side), (east, 40.0 * side)]
        };
        let streets = [street(1.0), street(-1.0), street(1.0)];
        let joined = joined(&[MAIN, (&streets[0], [0, 0]), (&streets[1], [0, 0]), (&streets[2], [0, 0])]);
        assert!((1..4).all(|street| shared(&joined, 0, street) == 1), "{streets:?}");
        for hop in joined.lines.iter().flat_map(|line| line.windows(2)) {
            assert!(
                joined.positions[hop[0].0 as usize].chord(joined.positions[hop[1].0 as usize]) >= SHORTEST_SEGMENT,
                "{streets:?}"
            );
        }
    }
}
