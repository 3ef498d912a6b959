//! A first guess at the duty of each road class and each road number.

use std::collections::BTreeMap;

use super::sheet::Dialect;
use crate::attributes::{Profile, Profiles};
use crate::input::config::DEFAULT_HIGHWAYS;
use crate::input::source::WinterService;
use crate::input::tables::as_text;
use crate::model::units::Metres;

const HEADER: [&str; 15] = [
    "highway",
    "ref",
    "name",
    "from",
    "to",
    "priority",
    "method",
    "directions",
    "vehicle",
    "treat_kmh",
    "deadhead_kmh",
    "u_turn_seconds",
    "passes",
    "km",
    "note",
];

/// From the most urgent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Guess {
    First,
    Second,
    Third,
    PlowOnly,
    None,
}

impl Guess {
    fn of(road: &Profile, has_main_roads: bool) -> Self {
        let by_class = match class(road) {
            "motorway" | "trunk" | "primary" => Self::First,
            "secondary" => Self::Second,
            "tertiary" => Self::Third,
            "unclassified" => Self::PlowOnly,
            _ if has_main_roads => Self::None,
            _ => Self::PlowOnly,
        };
        match road.traits.winter_service {
            Some(WinterService::No) => Self::None,
            Some(WinterService::Limited) => Self::PlowOnly,
            Some(WinterService::Yes) => by_class.min(Self::PlowOnly),
            _ => by_class,
        }
    }

    /// In the words of the config that goes with the table.
    fn priority_and_method(self) -> [&'static str; 2] {
        match self {
            Self::First => ["1", "chemical"],
            Self::Second => ["2", "chemical"],
            Self::Third => ["3", "inert"],
            Self::PlowOnly => ["3", "plow"],
            // A road that is given a priority elsewhere then has a method.
            Self::None => ["none", "plow"],
        }
    }
}

fn class<'a>(road: &Profile<'a>) -> &'a str {
    road.class.trim_end_matches("_link")
}

/// The cells `treat_kmh`, `deadhead_kmh`, `u_turn_seconds` and `passes` of a class. Empty ones take the config's.
fn driving(class: &str) -> [&'static str; 4] {
    match class {
        "motorway" => ["40", "70", "never", "lanes"],
        "trunk" => ["35", "60", "never", "lanes"],
        "primary" => ["30", "50", "180", "lanes"],
        "secondary" => ["", "45", "90", ""],
        "residential" => ["20", "30", "", ""],
        _ => [""; 4],
    }
}

/// The roads of one row.
#[derive(Default)]
struct Tally<'a> {
    shown: &'a str,
    guesses: BTreeMap<Guess, Metres>,
    classes: BTreeMap<&'a str, Metres>,
}

impl<'a> Tally<'a> {
    fn add(&mut self, shown: &'a str, road: &Profile<'a>, guess: Guess, length: Metres) {
        if self.guesses.is_empty() {
            self.shown = shown;
        }
        *self.guesses.entry(guess).or_default() += length;
        *self.classes.entry(class(road)).or_default() += length;
    }

    fn main_class(&self) -> &'a str {
        longest(&self.classes).unwrap_or_default()
    }

    fn guess(&self) -> Guess {
        longest(&self.guesses).unwrap_or(Guess::None)
    }
}

fn longest<K: Copy>(lengths: &BTreeMap<K, Metres>) -> Option<K> {
    lengths.iter().rev().max_by(|a, b| a.1.0.total_cmp(&b.1.0)).map(|entry| *entry.0)
}

/// A class, and a number's key.
type NumberedPart<'a> = (&'a str, &'a str);

/// Only classes get values, so that an edit of a class or a row for an area takes effect. A number gets them only for
/// a part that its class would get wrong.
pub struct Guesses<'a> {
    classes: BTreeMap<&'a str, Tally<'a>>,
    numbers: BTreeMap<&'a str, Tally<'a>>,
    exceptions: BTreeMap<NumberedPart<'a>, Tally<'a>>,
}

impl<'a> Guesses<'a> {
    pub fn new(profiles: &'a Profiles) -> Self {
        let open = profiles.ways().filter(|(_, road)| road.is_road && !road.is_closed());
        let length = |way| profiles.lines.segments(way).map(|(_, [a, b])| a.distance(b)).sum::<Metres>();
        let roads: Vec<_> = open.map(|(way, road)| (road, length(way))).filter(|road| road.1 > Metres(0.0)).collect();
        let has_main_roads = roads.iter().any(|(road, _)| Guess::of(road, true) != Guess::None);
        let (mut classes, mut numbers) = (BTreeMap::<_, Tally>::new(), BTreeMap::<_, Tally>::new());
        for &(road, length) in &roads {
            let guess = Guess::of(road, has_main_roads);
            classes.entry(class(road)).or_default().add(class(road), road, guess, length);
            for (key, shown) in numbers_of(road) {
                numbers.entry(key).or_default().add(shown, road, guess, length);
            }
        }

        let mut exceptions = BTreeMap::<_, Tally>::new();
        for &(road, length) in &roads {
            // A numbered road goes on through the streets of a village.
            let guess = match Guess::of(road, has_main_roads) {
                Guess::None if road.traits.winter_service.is_none() => {
                    numbers_of(road).map(|(key, _)| numbers[key].guess()).min().unwrap_or(Guess::None)
                }
                guess => guess,
            };
            for (key, shown) in numbers_of(road) {
                exceptions.entry((class(road), key)).or_default().add(shown, road, guess, length);
            }
        }
        exceptions.retain(|(class, _), part| part.guess() != classes[class].guess());
        // Of two that would disagree on a way, only the more urgent is kept.
        for (road, _) in &roads {
            let parts = || numbers_of(road).map(|(key, _)| (class(road), key));
            let most_urgent = parts().filter_map(|part| exceptions.get(&part)).map(Tally::guess).min();
            for part in parts() {
                if exceptions.get(&part).map(Tally::guess) > most_urgent {
                    exceptions.remove(&part);
                }
            }
        }
        Self { classes, numbers, exceptions }
    }

    pub fn maintains(&self, road: &Profile) -> bool {
        let exception = numbers_of(road).find_map(|(key, _)| self.exceptions.get(&(class(road), key)));
        let guess = exception.or(self.classes.get(class(road))).map(Tally::guess);
        road.is_road && !road.is_closed() && guess.is_some_and(|guess| guess != Guess::None)
    }

    /// Classes from the largest roads down, then the exceptions, then every number.
    pub fn table(&self, dialect: Dialect) -> Vec<u8> {
        let km = |tally: &Tally| dialect.number(tally.guesses.values().copied().sum::<Metres>().km(), 1);
        let row = |highway: &str, number: &str, values: [&str; 2], driving: [&str; 4], tally, note: &str| {
            let ([priority, method], [treat, deadhead, u_turn, passes]) = (values, driving);
            let (number, km) = (as_text(number), km(tally));
            [highway, &number, "", "", "", priority, method, "", "", treat, deadhead, u_turn, passes, &km, note]
                .map(String::from)
        };
        let classes = in_order(&self.classes).map(|tally| {
            let note = "first guess: holds where no other row does";
            row(tally.shown, "", tally.guess().priority_and_method(), driving(tally.shown), tally, note)
        });
        let exceptions = in_order(&self.exceptions).map(|tally| {
            let note = "first guess: this part of the road differs from its class";
            row(tally.main_class(), tally.shown, tally.guess().priority_and_method(), [""; 4], tally, note)
        });
        let numbers = in_order(&self.numbers).map(|tally| {
            let note = format!("mostly {}: fill in only what differs from its class", tally.main_class());
            row("", tally.shown, [""; 2], [""; 4], tally, &note)
        });
        dialect.table(HEADER, classes.chain(exceptions).chain(numbers))
    }
}

fn numbers_of<'a>(road: &'a Profile) -> impl Iterator<Item = (&'a str, &'a str)> {
    road.numbers.iter().map(String::as_str).zip(road.traits.numbers()).filter(|(key, _)| !key.is_empty())
}

/// From the largest roads down.
fn in_order<'t, 'a, K>(tallies: &'t BTreeMap<K, Tally<'a>>) -> impl Iterator<Item = &'t Tally<'a>> {
    let rank = |tally: &Tally| DEFAULT_HIGHWAYS.iter().position(|class| *class == tally.main_class());
    let mut tallies: Vec<_> = tallies.values().collect();
    tallies.sort_by_key(|tally| (rank(tally).unwrap_or(usize::MAX), tally.shown.len(), tally.shown));
    tallies.into_iter()
}
