//! `plowplan diff`

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::Console;
use crate::input::published::Published;
use crate::model::language::Speech;
use crate::model::units::Metres;
use crate::model::{Error, Scores};
use crate::output::changes::{Approval, Changes};

/// The end of a run names no more vehicles than this in a line. The report has them all.
const NAMES_IN_A_HEADLINE: usize = 12;

/// Say what changed between two plans
#[derive(clap::Args)]
pub struct Args {
    /// The folder of the earlier plan
    old_dir: PathBuf,
    /// The folder of the later plan
    new_dir: PathBuf,
}

pub fn run(args: Args, console: &Console) -> Result<(), Error> {
    let (old, new) = rayon::join(|| Published::read(&args.old_dir), || Published::read(&args.new_dir));
    let (old, new) = (old?, new?);
    let changes = Changes::between(&old, &new.record, &new.provenance, new.roads.as_ref());
    let mut lines = describe(&changes, &new.scores, usize::MAX);
    let mut lengths = BTreeMap::<_, Metres>::new();
    for moved in &changes.moves {
        *lengths.entry((moved.from.as_deref(), moved.to.as_deref(), &moved.road)).or_default() += moved.length;
    }
    for ((from, to, road), length) in lengths {
        let (from, to) = (from.unwrap_or("no vehicle"), to.unwrap_or("no vehicle"));
        lines.push(format!("  {from} -> {to}: {:.2} km of {road}", length.km()));
    }
    console.print(lines.join("\n"))
}

/// What changed, in a few lines.
pub fn headlines(changes: &Changes, scores: &Scores) -> Vec<String> {
    describe(changes, scores, NAMES_IN_A_HEADLINE)
}

/// Who drives something else than the approved plan says, and who no longer does.
pub fn beside_approved(Approval { plan_date, departures, returned, .. }: &Approval) -> Vec<String> {
    let displaced = Vec::from_iter(departures.iter().map(|departure| departure.vehicle.clone()));
    let lists = [
        ("Back on their approved routes", returned),
        (&*format!("Not as in the approved plan of {plan_date}"), &displaced),
    ];
    lists.into_iter().filter_map(|(title, names)| list(title, names, NAMES_IN_A_HEADLINE)).collect()
}

fn list(title: &str, names: &[String], most: usize) -> Option<String> {
    let (shown, rest) = names.split_at(names.len().min(most));
    let more = if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
    (!names.is_empty()).then(|| format!("{title}: {}{more}.", shown.join(", ")))
}

fn describe(changes: &Changes, scores: &Scores, most_names: usize) -> Vec<String> {
    let Changes { inputs, roads, before, after, added, removed, rerouted, moves, kept_share, .. } = changes;
    let list = |title: &str, names: &[String]| list(title, names, most_names);
    let mut lines = Vec::from_iter(list("Changed inputs", inputs));
    if !roads.is_empty() {
        lines.push("Changed roads:".to_owned());
        lines.extend(roads.iter().take(most_names).map(|road| format!("  {}.", road.sentence())));
        lines.extend(
            (roads.len() > most_names).then(|| format!("  The report lists {} more.", roads.len() - most_names)),
        );
    }
    if [added, removed, rerouted].iter().all(|names| names.is_empty()) {
        lines.push("No route has changed.".to_owned());
        return lines;
    }
    let (was, is) = (before.vehicles, after.vehicles);
    lines.push(format!("Vehicles: {was} -> {is} ({:+}).", is as i64 - was as i64));
    for (title, was, is) in [("Treated", before.treated, after.treated), ("Driven", before.driven, after.driven)] {
        // Adding zero turns a rounded -0.0 into 0.0.
        let change = ((is - was).km() * 10.0).round() / 10.0 + 0.0;
        lines.push(format!("{title}: {:.1} -> {:.1} km ({change:+.1}).", was.km(), is.km()));
    }
    lines.extend(
        changes
            .scores_before
            .beside(scores, Speech::english())
            .iter()
            .map(|[title, was, is, change]| format!("{title}: {was} -> {is} ({change}).")),
    );
    lines.extend(list("Drivers who need a new sheet", rerouted));
    lines.extend(changes.convoys.iter().map(ToString::to_string));
    lines.extend(list("New vehicles", added));
    lines.extend(list("Vehicles no longer needed", removed));
    let moved: Metres = moves.iter().map(|moved| moved.length).sum();
    let kept = 100.0 * kept_share;
    lines.push(format!(
        "{:.1} km of road changed hands; {kept:.1}% of what both plans treat kept its vehicle.",
        moved.km()
    ));
    lines
}
