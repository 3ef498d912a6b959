//! What a cell of a log says about the spreader and the plough.

use crate::model::text::{Words, decimal};

/// Whether each is on, where that is known: the spreader, and the plough.
pub type Tools = [Option<bool>; 2];

const ON: [&str; 13] = [
    "yes",
    "y",
    "true",
    "on",
    "down",
    "active",
    "working",
    "treat",
    "spreading",
    "salting",
    "plowing",
    "ploughing",
    "start",
];
const OFF: [&str; 11] = ["no", "n", "false", "off", "up", "inactive", "deadhead", "travel", "none", "idle", "stop"];
const NAMES: [&[&str]; 2] = [
    &["spreader", "spreading", "spread", "salt", "salter", "salting", "sander", "gritter", "gritting"],
    &["plough", "plow", "ploughing", "plowing", "blade"],
];

/// A state is that of the column's own tool, and an event names its tool. `None` for a cell that is neither.
pub fn read(cell: &str, own_tool: usize, words: &Words) -> Option<Tools> {
    let mut meant = words.meanings(cell).into_iter().chain([cell]).chain(words.fallback());
    meant.find_map(|text| {
        let mut tools = Tools::default();
        tools[own_tool] = state(&text.to_lowercase());
        Some(if tools[own_tool].is_some() { tools } else { events(text) }).filter(|tools| *tools != [None; 2])
    })
}

/// A rate above zero is on.
fn state(word: &str) -> Option<bool> {
    decimal(word).map(|rate| rate > 0.0).or((ON.contains(&word) || OFF.contains(&word)).then(|| ON.contains(&word)))
}

/// A cell may hold several, as `Spreader Off Stop Moving` does.
fn events(cell: &str) -> Tools {
    let cell = cell.to_lowercase();
    let (words, mut tools) =
        (Vec::from_iter(cell.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())), [None; 2]);
    let mut rest = &words[..];
    while let [first, second, after @ ..] = rest {
        let event = |name: &&str, switch| Some((NAMES.iter().position(|names| names.contains(name))?, state(switch)?));
        rest = match event(first, second).or_else(|| event(second, first).filter(|_| after.is_empty())) {
            Some((tool, is_on)) => {
                tools[tool] = Some(is_on);
                after
            }
            None if [*first, *second] == ["ignition", "off"] => return [Some(false); 2],
            None => &rest[1..],
        };
    }
    tools
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_a_state_or_holds_events() {
        let words = Words::new(vec![("ano".to_owned(), "yes".to_owned())]);
        let cells =
            ["ano", "0", "0.5", "Spreader Off Stop Moving", "Start Moving PLOW_DOWN", "Stop salting", "Stop Moving"];
        let (on, off) = (Some(true), Some(false));
        let tools = [[on, None], [off, None], [on, None], [off, None], [None, on], [off, None], [None, None]];
        assert_eq!(cells.map(|cell| read(cell, 0, &words).unwrap_or_default()), tools);
    }
}
