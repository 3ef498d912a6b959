//! What can be told of the inputs without a search.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::guards;
use super::journal::{Journal, Observer};
use super::stages::{self, Inputs, Layout};
use crate::Error;
use crate::attributes::RoadMap;
use crate::network::Network;
use crate::overlay::Share;
use crate::plan::{Reason, Unserved};
use crate::units::{Metres, Position};

pub struct Survey {
    pub methods: Vec<String>,
    /// Each priority's name, and its maintained length by method.
    pub priorities: Vec<(String, Vec<Metres>)>,
    pub omissions: Vec<Omission>,
    pub shares: BTreeMap<String, Share>,
    pub unmatched_rows: usize,
    pub warnings: usize,
}

/// Reads and matches every input, and writes nothing.
pub fn survey(config: &Path, observer: &dyn Observer) -> Result<Survey, Error> {
    let mut journal = Journal::start(observer);
    let inputs = Inputs::read(stages::configure(config)?, None, &mut journal)?;
    let layout = Layout::of(&inputs, &mut journal)?;
    let Inputs { config, map, .. } = &inputs;
    guards::against_unlimited_fleet(&inputs)?;
    let formulation = layout.formulate(config, map, None);
    journal.warn(formulation.fleet_warnings());

    let no_lengths = vec![Metres(0.0); config.methods.len()];
    let mut priorities: Vec<_> =
        config.priorities.iter().map(|class| (class.name.clone(), no_lengths.clone())).collect();
    for road in layout.network.roads.iter() {
        if let Some(duty) = road.duty {
            priorities[duty.priority.0 as usize].1[duty.method.0 as usize] += road.length;
        }
    }
    Ok(Survey {
        methods: config.methods.iter().map(|method| method.name.clone()).collect(),
        priorities,
        shares: map.shares.clone(),
        omissions: Omission::list(map, &layout.network, formulation.unserved()),
        unmatched_rows: journal.findings().unmatched_rows.len(),
        warnings: journal.findings().warnings.len(),
    })
}

/// All that is unserved of one road for one reason.
pub struct Omission {
    road: String,
    reason: Reason,
    pub length: Metres,
    near: Position,
}

impl Omission {
    /// The longest first.
    pub fn list(map: &RoadMap, network: &Network, unserved: &[Unserved]) -> Vec<Self> {
        let mut omissions = BTreeMap::new();
        for &Unserved { road, reason } in unserved {
            let road = &network.roads[road];
            let (title, near) = (map.labels[road.label].phrase(), road.line[road.line.len() / 2]);
            let omission = Self { road: title.clone(), reason, length: Metres(0.0), near };
            omissions.entry((title, reason)).or_insert(omission).length += road.length;
        }
        let mut omissions: Vec<_> = omissions.into_values().collect();
        omissions.sort_by(|a, b| b.length.0.total_cmp(&a.length.0));
        omissions
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { road, reason, length, near } = self;
        write!(f, "{:.2} km of {road} near {near}: {}", length.km(), reason.explanation())
    }
}
