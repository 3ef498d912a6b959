//! Stage 2: the drivable roads, each with the duty that the planner's tables give it.

mod areas;
mod assemble;
pub mod closures;
mod dead_ends;
mod depots;
mod drawn;
mod driveways;
mod driving;
mod duties;
mod fleet;
mod gaps;
mod junction_order;
mod lengths;
mod numbers;
mod pieces;
mod profile;
mod rules;
mod size_classes;
mod stretch;
#[cfg(test)]
mod tests;
mod turning_places;
mod turns;
mod underlay;
mod unread;
pub mod vocabulary;

use areas::Areas;
use closures::ClosureRows;
use pieces::WholeMap;
pub use profile::{Profile, Profiles};
use rules::Rules;
pub(crate) use rules::with_selectors;
use stretch::{Posts, Stretches};
pub use underlay::Underlay;

use crate::input::config::Config;
use crate::input::source::SourceRoads;
use crate::input::tables::TableReader;
use crate::model::ids::{DepotId, IdVec};
use crate::model::{Depot, Diagnostic, Error, Findings, Fleet, Report, RoadMap, fold_features};

/// Reads the planner's tables and lays them over the map. An error holds every problem in them.
pub fn attach(config: &Config, source: &SourceRoads) -> Result<(RoadMap, Findings), Error> {
    let (map, report) = attach_despite_problems(config, source);
    if report.problems.is_empty() { Ok((map, report.findings)) } else { Err(Error::Input(report.into_problems())) }
}

/// Where the report has problems, the map serves only to find more of them.
pub fn attach_despite_problems(config: &Config, source: &SourceRoads) -> (RoadMap, Report) {
    let mut report = Report::default();
    report.findings.warnings = [&config.warnings[..], &source.warnings].concat();
    let mut tables = Tables::read(config, source, &mut report);
    let profiles = Profiles::new(source, &config.highways);
    let closures = tables.closures.locate(&profiles, &tables.areas, &tables.posts, &mut report);
    report.accept(size_classes::classify(&mut tables.fleet, config, source, &closures.orders));
    let mut stretches = Stretches::locate(&profiles, &tables.rules, &tables.posts);
    let fit = drawn::locate(&profiles, &tables.rules, &mut stretches);
    let pieces = duties::assign(config, &profiles, &tables, &stretches, &closures, &mut report);
    lengths::check(&profiles, &tables, &stretches, &mut report);
    let whole = WholeMap::new(&source.lines, &pieces);
    let (mut map, origins) = assemble::road_map(source, &whole, tables.fleet, config.exempt);
    fleet::give_methods_to_tied_vehicles(&mut map, config);
    map.banned = turns::banned_runs(config, source, &origins, &map, &mut report);
    map.junction_orders = junction_order::resolve(&tables.junctions, &map, config, &mut report);
    turning_places::mark(&tables.turning_places, &mut map, &mut report);
    (map.depots, map.orders) = (tables.depots, closures.orders);
    map.driveway_ends = driveways::find(&map.depots, &whole, &origins);
    gaps::report(config, &whole, &source.villages, &mut report);
    map.doubts = [source.doubts.clone(), fit.doubts].concat();
    for (file, share) in fit.shares {
        report.findings.warnings.extend(map.note_share(file, share));
    }
    fold_features(&mut report.findings.warnings);
    fold_features(&mut report.findings.unmatched_rows);
    (map, report)
}

/// The problems that show in the tables without a map, for when there is none to lay them on.
pub fn table_problems(config: &Config) -> Vec<Diagnostic> {
    let mut report = Report::default();
    if config.can_read_tables() {
        Tables::read(config, &SourceRoads::default(), &mut report);
    }
    report.into_problems()
}

struct Tables<'a> {
    depots: IdVec<DepotId, Depot>,
    fleet: Fleet,
    areas: Areas,
    rules: Rules<'a>,
    posts: Posts,
    closures: ClosureRows<'a>,
    junctions: Vec<junction_order::Request<'a>>,
    turning_places: Vec<turning_places::TurningPlace<'a>>,
}

impl<'a> Tables<'a> {
    fn read(config: &'a Config, source: &SourceRoads, report: &mut Report) -> Self {
        let reader = TableReader { config };
        let depots = depots::read(&reader, report);
        let areas = Areas::read(config, reader.hints(), report);
        let mut fleet = fleet::read(&reader, &depots, report);
        let rules = rules::read(&reader, &depots, fleet.as_mut(), &areas, &source.lines, report);
        Self {
            depots,
            fleet: fleet.unwrap_or_default(),
            posts: Posts::read(&reader, report),
            closures: ClosureRows::read(&reader, &areas, report),
            areas,
            rules,
            junctions: junction_order::read(&reader, report),
            turning_places: turning_places::read(&reader, report),
        }
    }
}
