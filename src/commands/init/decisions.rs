//! The three decisions that shape a plan the most, with what the map says of each.

use std::cmp::Ordering;

use super::guess::Guesses;
use crate::attributes::Profiles;
use crate::input::source::Country;
use crate::model::Limits;
use crate::model::text::count;
use crate::model::units::{Metres, turn_angle};

pub struct Decisions {
    /// Of the maintained roads.
    two_way: Metres,
    with_limits: Metres,
    keeps_left: bool,
    /// How many roundabouts run the way that `keeps_left` says.
    roundabouts: usize,
}

impl Decisions {
    pub fn new(profiles: &Profiles, guesses: &Guesses) -> Self {
        let (mut two_way, mut with_limits) = (Metres(0.0), Metres(0.0));
        for (way, road) in profiles.ways().filter(|(_, road)| guesses.maintains(road)) {
            let length: Metres = profiles.lines.segments(way).map(|(_, [a, b])| a.distance(b)).sum();
            two_way += length * f64::from(road.traits.directions == [true; 2]);
            with_limits += length * f64::from(road.traits.limits != [Limits::NONE; 2]);
        }
        let [anticlockwise, clockwise] = roundabouts(profiles);
        let keeps_left = match clockwise.cmp(&anticlockwise) {
            Ordering::Equal => {
                Country::of(&Vec::from_iter(profiles.lines.positions.iter().flatten().copied())).keeps_left
            }
            more => more == Ordering::Greater,
        };
        let roundabouts = if clockwise == anticlockwise { 0 } else { clockwise.max(anticlockwise) };
        Self { two_way, with_limits, keeps_left, roundabouts }
    }

    fn side(&self) -> &'static str {
        if self.keeps_left { "left" } else { "right" }
    }

    pub fn lines(&self) -> Vec<String> {
        let (two_way, with_limits) = (self.two_way.km(), self.with_limits.km());
        let evidence = match self.roundabouts {
            0 => "to judge by where the map lies".to_owned(),
            number => format!("to judge by {}", count(number, "roundabout")),
        };
        vec![
            "Three decisions shape the plan:".into(),
            format!("1. One pass or two? {two_way:.0} km of two-way road are now treated once in each direction."),
            "   Where one pass covers the whole width, write either in the directions column of roads.csv.".into(),
            "   That halves the work on those roads, and can save several vehicles.".into(),
            format!("2. How large is a vehicle? The map limits weight or size on {with_limits:.1} km of these roads."),
            "   A truck is 18 t, 3.4 m high and 2.55 m wide until you give weight_tonnes, height_m and width_m".into(),
            "   in fleet.csv, or for all trucks under [vehicle] in plan.toml.".into(),
            format!("3. Which side? Traffic keeps {}, {evidence}.", self.side()),
            "   That sets which turn crosses the traffic, the fair order of roads at a junction, and the kerb side.".into(),
            "   If it is wrong, change driving_side under [fairness] in plan.toml, and swap the times of the two turns.".into(),
        ]
    }

    /// The config with the decisions as a comment above its first key, and with the driving side set.
    pub fn put_into(&self, template: &str) -> String {
        let comment: String = self.lines().iter().map(|line| format!("# {line}\n")).collect();
        let line = |line: &str| match line {
            _ if line.starts_with("format = ") => format!("{comment}\n{line}\n"),
            _ if line.starts_with("# driving_side = ") => format!("driving_side = \"{}\"\n", self.side()),
            // The slow turn is the one across the traffic.
            _ if self.keeps_left && line.starts_with("left_turn") => format!("{}\n", line.replacen("left", "right", 1)),
            _ if self.keeps_left && line.starts_with("right_turn") => {
                format!("{}\n", line.replacen("right", "left", 1))
            }
            _ => format!("{line}\n"),
        };
        template.lines().map(line).collect()
    }
}

/// How many run anticlockwise, and how many clockwise. One may be drawn as several ways, so whole turns are counted.
fn roundabouts(profiles: &Profiles) -> [usize; 2] {
    let mut degrees = [0.0; 2];
    for (way, road) in profiles.ways().filter(|(_, road)| road.is_road && road.traits.roundabout) {
        let flow = f64::from(road.traits.directions[0]) - f64::from(road.traits.directions[1]);
        let segments: Vec<_> = profiles.lines.segments(way).map(|(_, ends)| ends).filter(|[a, b]| a != b).collect();
        let bends = segments.iter().zip(segments.iter().cycle().skip(1)).filter(|(one, next)| one[1] == next[0]);
        let leftwards = flow * bends.map(|(&[from, via], &[_, to])| turn_angle(from, via, to)).sum::<f64>();
        degrees[usize::from(leftwards < 0.0)] += leftwards.abs();
    }
    degrees.map(|degrees: f64| (degrees / 360.0).round() as usize)
}
