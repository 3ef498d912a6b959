//! Measures how much of each row's roads get another row's value, since an edit of such a row changes little.

use std::collections::BTreeMap;

use super::{Line, Rule, RuleId, Setting, Upkeep};
use crate::input::config::Column;
use crate::model::Diagnostic;
use crate::model::units::{Metres, Position};

/// What one or two exceptions take from a row.
const LITTLE: Metres = Metres(5000.0);

/// A part of a way that the same rules match throughout.
#[derive(Clone, Copy)]
pub struct Extent {
    pub length: Metres,
    pub place: Position,
}

/// The fate of one value of one rule.
struct Tally<'a> {
    line: Line<'a>,
    asked: Metres,
    lost: Metres,
    /// The longest part that was lost, and the line that won it.
    longest_loss: Option<(Extent, Line<'a>)>,
}

#[derive(Default)]
pub struct Overruling<'a>(BTreeMap<RuleId, BTreeMap<Column, Tally<'a>>>);

impl<'a> Overruling<'a> {
    pub fn note<T: PartialEq>(
        &mut self,
        column: Column,
        offers: impl Iterator<Item = (RuleId, Setting<'a, T>)>,
        won: Setting<'a, T>,
        extent: Extent,
    ) {
        for (id, offer) in offers {
            let fresh = Tally { line: offer.line, asked: Metres(0.0), lost: Metres(0.0), longest_loss: None };
            let tally = self.0.entry(id).or_default().entry(column).or_insert(fresh);
            tally.asked += extent.length;
            if offer.value != won.value {
                tally.lost += extent.length;
                if tally.longest_loss.is_none_or(|(longest, _)| longest.length < extent.length) {
                    tally.longest_loss = Some((extent, won.line));
                }
            }
        }
    }

    /// Of the value that loses the most, if it loses on more than half of the rule's roads.
    pub fn warning(&self, id: RuleId, rule: &Rule) -> Option<Diagnostic> {
        // A class that is not maintained is there to have exceptions made from it.
        let is_background =
            rule.selector.is_class_alone() && rule.priority.is_some_and(|set| set.value == Upkeep::None);
        // An exception or two may take most of a short row. An area, though, is drawn to hold throughout.
        let is_little =
            |tally: &Tally| rule.selector.area.is_none() && tally.lost < LITTLE && tally.lost < tally.asked * 0.9;
        let is_mostly_lost = |tally: &Tally| !is_background && tally.lost > tally.asked * 0.5 && !is_little(tally);
        let mostly_lost = self.0.get(&id)?.iter().filter(|(_, tally)| is_mostly_lost(tally));
        let (column, tally) = mostly_lost.rev().max_by_key(|(_, tally)| tally.lost.millimetres())?;
        let (example, winner) = tally.longest_loss?;
        let (column, lost, asked) = (column.name(), tally.lost.km(), tally.asked.km());
        let message = format!(
            "the row's {column} is overruled on {lost:.2} of its {asked:.2} km, for example by {}",
            winner.seen_from(tally.line)
        );
        let remedy = "If it is to hold there, empty that cell in the more specific rows.";
        Some(tally.line.diagnose(message, remedy).concerning(tally.lost).at_place(example.place))
    }
}
