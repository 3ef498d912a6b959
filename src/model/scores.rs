//! The figures by which two plans are set side by side.

use std::collections::BTreeMap;

use serde::Deserialize;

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
    pub fn beside(&self, later: &Self) -> Vec<[String; 4]> {
        let pair = |figure: fn(&Self) -> Option<f64>| figure(self).zip(figure(later));
        let mut rows = vec![
            ("Cost of the fleet".to_owned(), pair(|plan| plan.fleet_cost), 2),
            ("Wait factor".to_owned(), pair(|plan| plan.wait_factor), 3),
            ("Tonnes a round".to_owned(), pair(|plan| plan.material_tonnes), 1),
            ("Cost of material".to_owned(), pair(|plan| plan.material_cost), 0),
            ("Hours".to_owned(), pair(|plan| plan.cycle_hours), 1),
            ("Deadhead km".to_owned(), pair(|plan| plan.deadhead_km), 1),
            ("Unserved km".to_owned(), pair(|plan| plan.unserved_km), 1),
            ("U-turns".to_owned(), pair(|plan| plan.u_turns), 0),
            ("Turns across traffic".to_owned(), pair(|plan| plan.turns_across_traffic), 0),
            ("Borders".to_owned(), pair(|plan| plan.borders), 0),
            ("Broken rules".to_owned(), pair(|plan| plan.broken_rules).filter(|_| self.imported || later.imported), 0),
        ];
        for (priority, &was) in &self.longest_wait_hours {
            let is = later.longest_wait_hours.get(priority);
            rows.push((format!("Longest wait at priority {priority}, hours"), is.map(|&is| (was, is)), 2));
        }
        let cells = |(title, values, decimals): (String, Option<(f64, f64)>, usize)| {
            let (was, is) = values?;
            Some([title, format!("{was:.decimals$}"), format!("{is:.decimals$}"), format!("{:+.decimals$}", is - was)])
        };
        rows.into_iter().filter_map(cells).collect()
    }
}
