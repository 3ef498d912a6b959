//! A first guess at the duty of each road class and each road number.

use std::collections::BTreeMap;

use super::sheet::{Dialect, as_text};
use crate::attributes::{Profile, Profiles};
use crate::config::DEFAULT_HIGHWAYS;
use crate::source::WinterService;
use crate::units::Metres;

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
            Self::None => ["none", ""],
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

impl Tally<'_> {
    fn guess(&self) -> Guess {
        longest(&self.guesses).unwrap_or(Guess::None)
    }
}

fn longest<K: Copy>(lengths: &BTreeMap<K, Metres>) -> Option<K> {
    lengths.iter().rev().max_by(|a, b| a.1.0.total_cmp(&b.1.0)).map(|entry| *entry.0)
}

pub struct Guesses<'a> {
    classes: BTreeMap<&'a str, Tally<'a>>,
    numbers: BTreeMap<&'a str, Tally<'a>>,
}

impl<'a> Guesses<'a> {
    pub fn new(profiles: &'a Profiles) -> Self {
        let open = || profiles.ways().filter(|(_, road)| road.is_road && !road.is_closed());
        let has_main_roads = open().any(|(_, road)| Guess::of(road, true) != Guess::None);
        let mut guesses = Self { classes: BTreeMap::new(), numbers: BTreeMap::new() };
        for (way, road) in open() {
            let length: Metres = profiles.lines.segments(way).map(|(_, [a, b])| a.distance(b)).sum();
            if length == Metres(0.0) {
                continue;
            }
            let count = |tallies: &mut BTreeMap<&'a str, Tally<'a>>, key, shown| {
                let tally = tallies.entry(key).or_insert_with(|| Tally { shown, ..Tally::default() });
                *tally.guesses.entry(Guess::of(road, has_main_roads)).or_default() += length;
                *tally.classes.entry(class(road)).or_default() += length;
            };
            count(&mut guesses.classes, class(road), class(road));
            for (key, shown) in road.numbers.iter().zip(road.traits.numbers()).filter(|number| !number.0.is_empty()) {
                count(&mut guesses.numbers, key, shown);
            }
        }
        guesses
    }

    pub fn maintains(&self, road: &Profile) -> bool {
        let by_number = road.numbers.iter().filter_map(|key| self.numbers.get(key.as_str())).map(Tally::guess).min();
        let guess = by_number.or(self.classes.get(class(road)).map(Tally::guess));
        road.is_road && !road.is_closed() && guess.is_some_and(|guess| guess != Guess::None)
    }

    /// Classes from the largest roads down, then numbers in the same order.
    pub fn table(&self, dialect: Dialect) -> Vec<u8> {
        let main_class = |tally: &Tally<'a>| longest(&tally.classes).unwrap_or_default();
        let rank = |tally| DEFAULT_HIGHWAYS.iter().position(|class| *class == main_class(tally)).unwrap_or(usize::MAX);
        let mut rows: Vec<_> = self.classes.values().map(|tally| (false, tally)).collect();
        rows.extend(self.numbers.values().map(|tally| (true, tally)));
        rows.sort_by_key(|&(is_number, tally)| (is_number, rank(tally), tally.shown.len(), tally.shown));
        let cells = |(is_number, tally): (bool, &Tally<'a>)| {
            let [priority, method] = tally.guess().priority_and_method();
            let km = dialect.number(tally.guesses.values().copied().sum::<Metres>().km(), 1);
            let (highway, number, note) = if is_number {
                ("", as_text(tally.shown), format!("first guess: mostly {}", main_class(tally)))
            } else {
                (tally.shown, String::new(), "first guess: holds where no other row does".into())
            };
            let [treat, deadhead, u_turn, passes] = driving(highway);
            [highway, &number, "", "", "", priority, method, treat, deadhead, u_turn, passes, &km, &note]
                .map(String::from)
        };
        let header = [
            "highway",
            "ref",
            "name",
            "from",
            "to",
            "priority",
            "method",
            "treat_kmh",
            "deadhead_kmh",
            "u_turn_seconds",
            "passes",
            "km",
            "note",
        ];
        dialect.table(header, rows.into_iter().map(cells))
    }
}
