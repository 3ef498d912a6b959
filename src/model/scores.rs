//! The figures by which two plans are set side by side.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::language::{Phrase, Speech, phrase};
use super::units::{Metres, Tonnes};

/// As `summary.json` has them. An older plan lacks some.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Scores {
    pub imported: bool,
    pub vehicles: Option<u32>,
    pub fleet_cost: Option<f64>,
    pub wait_factor: Option<f64>,
    pub material_tonnes: Option<f64>,
    pub material_cost: Option<f64>,
    pub cycle_hours: Option<f64>,
    pub deadhead_km: Option<f64>,
    pub unserved_km: Option<f64>,
    pub u_turns: Option<f64>,
    pub turns_across_traffic: Option<f64>,
    pub borders: Option<f64>,
    pub broken_rules: Option<f64>,
    pub longest_wait_hours: BTreeMap<String, f64>,
}

impl Scores {
    /// Each figure that both plans have: its title, its value here, its value there, and the change.
    pub fn beside(&self, later: &Self, speech: &Speech) -> Vec<[String; 4]> {
        let pair = |figure: &dyn Fn(&Self) -> Option<f64>| figure(self).zip(figure(later));
        let long = |km: Option<f64>| Some(speech.in_long_units(Metres(1000.0 * km?)));
        let mut rows = vec![
            (phrase!("score-fleet-cost"), pair(&|plan| plan.fleet_cost), 2),
            (phrase!("score-wait-factor"), pair(&|plan| plan.wait_factor), 3),
            (phrase!("score-material"), pair(&|plan| Some(speech.in_weight_units(Tonnes(plan.material_tonnes?)))), 1),
            (phrase!("score-material-cost"), pair(&|plan| plan.material_cost), 0),
            (phrase!("hours"), pair(&|plan| plan.cycle_hours), 1),
            (phrase!("deadhead-length"), pair(&|plan| long(plan.deadhead_km)), 1),
            (phrase!("unserved-length"), pair(&|plan| long(plan.unserved_km)), 1),
            (phrase!("u-turns"), pair(&|plan| plan.u_turns), 0),
            (phrase!("turns-across"), pair(&|plan| plan.turns_across_traffic), 0),
            (phrase!("borders"), pair(&|plan| plan.borders), 0),
            (
                phrase!("score-broken-rules"),
                pair(&|plan| plan.broken_rules).filter(|_| self.imported || later.imported),
                0,
            ),
        ];
        for (priority, &was) in &self.longest_wait_hours {
            let is = later.longest_wait_hours.get(priority);
            rows.push((phrase!("score-longest-wait", priority = priority), is.map(|&is| (was, is)), 2));
        }
        let cells = |(title, values, decimals): (Phrase, Option<(f64, f64)>, usize)| {
            let (was, is) = values?;
            Some([
                speech.say(&title),
                speech.number(was, decimals),
                speech.number(is, decimals),
                speech.signed(is - was, decimals),
            ])
        };
        rows.into_iter().filter_map(cells).collect()
    }
}
