//! The other way round: from roads to the rows that pick them, and a proof that they pick no others.

mod coverage;
mod phrase;

use std::collections::BTreeSet;
use std::path::Path;

use coverage::Coverage;
use phrase::{Cells, Phraser, Segments};

use super::streets::Streets;
use crate::attributes::profile::{Profile, Profiles};
use crate::attributes::rules::{Rule, RuleId, Selector};
use crate::input::config::{Column, Config};
use crate::input::source::WaySegment;
use crate::input::tables::{Edit, Row};
use crate::model::text::{name_key, quoted, road_title};
use crate::model::{Diagnostic, Error};

impl Profiles<'_> {
    /// The edits to one of the config's tables that give the selected roads these values, and change no other road.
    pub fn edits_to_set(
        &self,
        config: &Config,
        table: &Path,
        selected: &Segments,
        values: &Cells,
    ) -> Result<Vec<Edit>, Error> {
        let (coverage, streets) = (Coverage::new(config, self)?, Streets::new(self));
        let phrase = |segments, allowed: &Segments, is_obeyed: &dyn Fn(&Selector, &Segments) -> bool| {
            Phraser { streets: &streets, allowed, is_obeyed }.phrase(segments).map_err(|stuck| {
                let message = format!("no row can pick just a part of {}", describe(self, stuck));
                let is_roundabout = profile(self, stuck).traits.roundabout;
                let remedy =
                    if is_roundabout { "It is a roundabout: select all of it, or none." } else { "Select all of it." };
                Diagnostic::new(table, message, remedy)
            })
        };
        let is_exception = config.input.exceptions.iter().any(|path| path == table);
        let (mut edits, mut left, mut rivals) = (Vec::new(), selected.clone(), BTreeSet::new());
        for id in BTreeSet::from_iter(selected.iter().flat_map(|&at| coverage.rules_on(at)).copied()) {
            let rule = &coverage.rules.all[id];
            let disputed = disputed_cells(rule, values);
            let own_row = rule.rows.iter().find(|row| row.file == table);
            let is_editable = is_for_one_road(&rule.selector) && disputed.iter().all(|(row, _)| row.file == table);
            let Some(own_row) = own_row.filter(|_| is_editable) else {
                rivals.extend((!disputed.is_empty()).then_some(id));
                continue;
            };
            let (picks, is_stretch) = (coverage.picked_by(id), rule.selector.stretch.is_some());
            let clear = disputed.iter().map(|(row, column)| (row.line, vec![(*column, String::new())]));
            let clear = clear.map(|(line, values)| Edit::Line { line, values });
            if picks.is_subset(selected) && (is_stretch || !disputed.is_empty()) {
                edits.extend(clear.chain([Edit::Line { line: own_row.line, values: values.clone() }]));
                for at in picks.iter().filter(|_| is_stretch) {
                    left.remove(at);
                }
            } else if is_stretch && !disputed.is_empty() {
                // No row beats a stretch, so this one hands what is not selected to shorter ones.
                let kept = |&(row, column): &(&Row, Column)| Some((column, row.get(column)?.to_owned()));
                let (values, rest): (Cells, _) = (disputed.iter().filter_map(kept).collect(), &picks - selected);
                edits.extend(clear);
                for shorter in phrase(rest.clone(), &rest, &|_, _| false)? {
                    edits.push(Edit::Row { selectors: shorter.cells, values: values.clone() });
                }
            } else if !disputed.is_empty() {
                rivals.insert(id);
            }
        }
        let is_obeyed = |selector: &Selector, picks: &Segments| {
            picks.iter().all(|&at| {
                let rank = |selector: &Selector| selector.rank(profile(self, at));
                let own = rank(&Selector { is_exception, ..selector.clone() });
                let yields = |id: &RuleId| rank(&coverage.rules.all[*id].selector) < own;
                coverage.rules_on(at).iter().filter(|id| rivals.contains(id)).all(yields)
            })
        };
        let phrases = phrase(left, selected, &is_obeyed)?;
        edits.extend(phrases.into_iter().map(|phrase| Edit::Row { selectors: phrase.cells, values: values.clone() }));
        Ok(edits)
    }

    /// Reads the tables of both configs afresh. Under the `edited` one, the selected roads must have these values, and
    /// every other road those that it had. Returns the columns of `needed` that no row fills on some selected road.
    pub fn prove_set(
        &self,
        [config, edited]: [&Config; 2],
        selected: &Segments,
        values: &Cells,
        needed: &[Column],
    ) -> Result<Vec<Column>, Error> {
        let (before, after) = (Coverage::new(config, self)?, Coverage::new(edited, self)?);
        let words =
            |rows: &[&Row], column| BTreeSet::from_iter(rows.iter().filter_map(|row| row.get(column)).map(name_key));
        for (way, road) in self.ways() {
            for at in self.lines.segments(way).map(|(nodes, _)| WaySegment::new(way, nodes)) {
                for (column, text) in values {
                    let (old, new) = (before.deciding(at, road, *column), after.deciding(at, road, *column));
                    let wanted = if selected.contains(&at) { [name_key(text)].into() } else { words(&old, *column) };
                    if words(&new, *column) == wanted {
                        continue;
                    }
                    let is_wrong = |row: &&&Row| !words(&[**row], *column).is_subset(&wanted);
                    let message = format!("{} would get the wrong {}", describe(self, at), column.name());
                    let remedy = "Change this row yourself, or choose its table with --table.";
                    return Err(match new.iter().find(is_wrong).or(old.first()) {
                        Some(row) => row.problem(message, remedy),
                        None => Diagnostic::new(&config.path, message, "Add a row for it yourself."),
                    }
                    .into());
                }
            }
        }
        let is_lacking = |column| selected.iter().any(|&at| after.deciding(at, profile(self, at), column).is_empty());
        Ok(needed.iter().copied().filter(|&column| is_lacking(column)).collect())
    }
}

/// A row for a class or an area is a policy, which a selection on the map does not change.
fn is_for_one_road(Selector { road, stretch, .. }: &Selector) -> bool {
    stretch.is_some() || road.way.is_some() || road.name.is_some() || !road.numbers.is_empty()
}

/// The cells of a rule's rows that say something else.
fn disputed_cells<'r, 'a>(rule: &'r Rule<'a>, values: &Cells) -> Vec<(&'r Row<'a>, Column)> {
    let cells = rule.rows.iter().flat_map(|row| values.iter().map(move |(column, text)| (row, *column, text)));
    let disputed =
        cells.filter(|(row, column, text)| row.get(*column).is_some_and(|own| name_key(own) != name_key(text)));
    disputed.map(|(row, column, _)| (row, column)).collect()
}

fn profile<'p, 'a>(profiles: &'p Profiles<'a>, segment: WaySegment) -> &'p Profile<'a> {
    profiles.of(profiles.lines.way(segment.way).expect("a segment is made from a way of the map"))
}

fn describe(profiles: &Profiles, segment: WaySegment) -> String {
    let traits = profile(profiles, segment).traits;
    let title = road_title(traits.number.as_deref(), traits.name.as_deref());
    let road = title.map_or_else(|| format!("way {}", segment.way), |title| format!("road {}", quoted(&title)));
    format!("{road} {}", profiles.source.villages.whereabouts(profiles.lines.ends(segment)[0]))
}
