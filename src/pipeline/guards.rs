//! Reasons not to publish a plan that would be valid.

use std::path::Path;

use super::Options;
use super::stages::Inputs;
use super::survey::Omission;
use crate::attributes::Findings;
use crate::network::Network;
use crate::plan::{PublishedSummary, Unserved};
use crate::units::Metres;
use crate::{Diagnostic, Error};

/// An extract cut off between two blocks still parses, and so does half a spreadsheet. Both show as lost roads.
pub fn against_loss(inputs: &Inputs, out: &Path, options: &Options) -> Result<(), Error> {
    /// The summary rounds to this.
    const ROUNDING_KM: f64 = 0.001;
    let before = PublishedSummary::read(out).maintained_km;
    let maintained = inputs.map.segments.iter().filter(|segment| segment.duty.is_some());
    let now = maintained.map(|segment| segment.length).sum::<Metres>().km();
    let allowed = inputs.config.nightly.max_loss_share;
    if options.accept_loss || options.fresh || before - now <= before * allowed + ROUNDING_KM {
        return Ok(());
    }
    let message = format!(
        "the maintained roads fell from {before:.1} km in the last plan to {now:.1} km, by more than {:.0}%",
        100.0 * allowed
    );
    let remedy = "Check that the extract and the tables are whole. If the loss is meant, plan with --accept-loss.";
    Err(Diagnostic::new(&inputs.config.path, message, remedy).into())
}

pub fn strictly(inputs: &Inputs, findings: &Findings, network: &Network, unserved: &[Unserved]) -> Result<(), Error> {
    let remedy = "Serve it or give it the priority none; --strict publishes no plan that leaves a road out.";
    let omissions = Omission::list(&inputs.map, network, unserved).into_iter();
    let roads = omissions.map(|omission| Diagnostic::new(&inputs.config.path, format!("unserved: {omission}"), remedy));
    let rows = findings.unmatched_rows.iter().map(|row| Diagnostic {
        remedy: "Correct or remove the row; --strict publishes no plan while a row matches nothing.".to_owned(),
        ..row.clone()
    });
    let problems: Vec<_> = rows.chain(roads).collect();
    if problems.is_empty() { Ok(()) } else { Err(Error::Rejected(problems)) }
}
