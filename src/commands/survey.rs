//! What can be told of the inputs without a search.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::guards;
use super::journal::{Journal, Observer, Stage};
use super::stages::{self, Inputs, Layout};
use crate::input::config::Conditions;
use crate::model::units::Metres;
use crate::model::{Error, Reason, RoadMap, Share, Unserved};
use crate::network::{Network, Road};
use crate::output::export;
use crate::output::publish::{Content, OutputFolder};

pub struct Survey {
    pub methods: Vec<String>,
    /// Each priority's name, and its maintained length by method.
    pub priorities: Vec<(String, Vec<Metres>)>,
    /// The closures in force, each as a sentence.
    pub closures: Vec<String>,
    pub omissions: Vec<Omission>,
    pub shares: BTreeMap<String, Share>,
    pub unmatched_rows: usize,
    pub warnings: usize,
}

/// Reads and matches every input, and writes what it finds as layers if given a folder.
pub fn survey(
    config: &Path,
    conditions: &Conditions,
    out: Option<&Path>,
    observer: &dyn Observer,
) -> Result<Survey, Error> {
    let mut journal = Journal::start(observer);
    let config = stages::configure_for(config, conditions)?;
    let mut folder = out.map(OutputFolder::open).transpose()?;
    folder.iter().try_for_each(|folder| folder.ensure_room(Content::Check, &[]))?;
    let cache = folder.as_ref().map(OutputFolder::cache).transpose()?;
    let inputs = Inputs::read(config, cache.as_deref(), &mut journal)?;
    let layout = Layout::of(&inputs, &mut journal)?;
    let Inputs { config, map, .. } = &inputs;
    guards::against_unlimited_fleet(&inputs)?;
    let formulation = layout.formulate(config, map, None);
    journal.warn(formulation.fleet_warnings());
    if let Some(folder) = &mut folder {
        journal.begin(Stage::Export);
        let (stages, warnings) = (layout.stages(&inputs), &journal.findings().warnings);
        let write = |dir: &Path| export::write_check(dir, stages, formulation.unserved(), warnings);
        let ((), warnings) = folder.publish(Content::Check, 0, write)?;
        journal.warn(warnings);
    }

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
        closures: map.orders.iter().map(|order| order.notice().to_string()).collect(),
        shares: map.shares.clone(),
        omissions: Omission::list(map, &layout.network, formulation.unserved()),
        unmatched_rows: journal.findings().unmatched_rows.len(),
        warnings: journal.findings().warnings.len(),
    })
}

/// All that is unserved of one road for one reason.
pub struct Omission {
    road: String,
    pub reason: Reason,
    pub length: Metres,
    whereabouts: String,
}

impl Omission {
    /// The longest first.
    pub fn list(map: &RoadMap, network: &Network, unserved: &[Unserved]) -> Vec<Self> {
        let mut groups = BTreeMap::<_, Vec<&Road>>::new();
        for &Unserved { road, reason } in unserved {
            let road = &network.roads[road];
            groups.entry((map.labels[road.label].phrase(), reason)).or_default().push(road);
        }
        let omission = |((_, reason), roads): (_, Vec<&Road>)| {
            let ends: Vec<_> =
                roads.iter().map(|road| [road.from, road.to].map(|end| network.vertices[end].node)).collect();
            let longest = roads.iter().max_by_key(|road| road.length.millimetres())?;
            Some(Self {
                road: map.labels[longest.label].phrase_for(&ends),
                reason,
                length: roads.iter().map(|road| road.length).sum(),
                whereabouts: map.villages.whereabouts(longest.line[longest.line.len() / 2]),
            })
        };
        let mut omissions: Vec<_> = groups.into_iter().filter_map(omission).collect();
        omissions.sort_by(|a, b| b.length.0.total_cmp(&a.length.0));
        omissions
    }

    /// Such as `1.20 km of road 605 near Vejprnice`.
    pub fn stretch(&self) -> String {
        format!("{:.2} km of {} {}", self.length.km(), self.road, self.whereabouts)
    }
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.stretch(), self.reason.explanation())
    }
}
