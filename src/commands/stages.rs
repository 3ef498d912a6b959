//! The stages that come before the solver, which several commands share.

use std::path::Path;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Options;
use super::journal::{Journal, Stage};
use crate::attributes;
use crate::decomposition::{self, Budget, Graph, TreeDecomposition};
use crate::formulation::Formulation;
use crate::input::config::{self, Conditions, Config};
use crate::input::source::{SourceRoads, centreline, osm};
use crate::input::tables::read_layer;
use crate::model::units::Position;
use crate::model::{
    Diagnostic, Error, Findings, InputFile, Plan, Provenance, Record, RoadMap, RoadStates, Unserved, file_name,
};
use crate::network::{self, Network, PlanarGraph, Road};
use crate::output::export::{Outcome, Stages};
use crate::solver::Request;

/// For the main plan, today.
pub fn configure(path: &Path) -> Result<Config, Error> {
    configure_for(path, &Conditions::default())
}

pub fn configure_for(path: &Path, conditions: &Conditions) -> Result<Config, Error> {
    let (config, problems) = config::load(path, conditions)?;
    if problems.is_empty() {
        return Ok(config);
    }
    // The inputs are read all the same, so that one run reports everything.
    let is_readable = config.can_read_tables() && !config.input.map.as_os_str().is_empty();
    let more = match is_readable.then(|| read_map(&config, None)) {
        Some(Ok(source)) => {
            let (map, report) = attributes::attach_despite_problems(&config, &source);
            with_misplaced_depots(&config, &map, report.into_problems())
        }
        Some(Err(Error::Input(of_the_map))) => [of_the_map, attributes::table_problems(&config)].concat(),
        _ => attributes::table_problems(&config),
    };
    Err(Error::Input([problems, more].concat()))
}

fn with_table_problems(config: &Config, error: Error) -> Error {
    match error {
        Error::Input(problems) => Error::Input([problems, attributes::table_problems(config)].concat()),
        other => other,
    }
}

fn with_misplaced_depots(config: &Config, map: &RoadMap, mut problems: Vec<Diagnostic>) -> Vec<Diagnostic> {
    // A depot whose place could not be read has a stand-in, and has been reported.
    let is_placed = |problem: &Diagnostic| problem.place != Some(Position::default());
    problems.extend(network::misplaced_depots(config, map).into_iter().filter(is_placed));
    problems
}

pub fn read_map(config: &Config, cache: Option<&Path>) -> Result<SourceRoads, Error> {
    let input = &config.input;
    let Some(reading) = &input.centreline else { return osm::read(&input.map, cache) };
    centreline::roads(read_layer(&input.map, input.hints())?, reading, &config.words).map_err(Error::Input)
}

/// The map's roads, with the duties that the tables give them.
pub struct Inputs {
    pub config: Config,
    pub map: RoadMap,
    pub files: Vec<InputFile>,
    extract_date: Option<String>,
}

impl Inputs {
    pub fn read(config: Config, cache: Option<&Path>, journal: &mut Journal) -> Result<Self, Error> {
        journal.begin(Stage::Ingest);
        let extract = read_map(&config, cache).map_err(|error| with_table_problems(&config, error))?;

        journal.begin(Stage::Attach);
        let (map, report) = attributes::attach_despite_problems(&config, &extract);
        if !report.problems.is_empty() {
            return Err(Error::Input(with_misplaced_depots(&config, &map, report.into_problems())));
        }
        journal.note(report.findings);
        let fingerprint = |path: &Path| {
            let sha256 = if path == config.input.map && config.input.centreline.is_none() {
                Ok(extract.sha256.clone())
            } else {
                osm::sha256(path)
            };
            let file = file_name(path);
            Ok(InputFile { file, sha256: sha256.map_err(|error| Diagnostic::unreadable(path, &error))? })
        };
        let files = config.input_files().into_iter().map(fingerprint).collect::<Result<_, Error>>()?;
        Ok(Self { config, map, files, extract_date: extract.date })
    }

    pub fn network(&self, journal: &mut Journal) -> Result<Network, Error> {
        journal.begin(Stage::Contract);
        let (network, warnings) = network::contract(&self.config, &self.map)?;
        journal.warn(warnings);
        Ok(network)
    }

    pub fn provenance(&self, options: &Options) -> Provenance {
        Provenance {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            level: self.config.level.clone(),
            date: self.config.date.map(|date| date.to_string()),
            inputs: self.files.clone(),
            extract_date: self.extract_date.clone(),
            seed: options.seed,
            effort: options.effort.name().to_owned(),
            time_limit_seconds: options.time_limit.map(|limit| limit.as_secs_f64()),
            ..Provenance::default()
        }
    }
}

/// The network, its plane drawing and the drawing's decomposition.
pub struct Layout {
    pub network: Network,
    pub planar: PlanarGraph,
    pub decomposition: TreeDecomposition,
    road_states: OnceLock<RoadStates>,
}

impl Layout {
    pub fn stages<'a>(&'a self, Inputs { config, map, .. }: &'a Inputs) -> Stages<'a> {
        Stages { config, map, network: &self.network, planar: &self.planar, decomposition: &self.decomposition }
    }

    pub fn of(inputs: &Inputs, journal: &mut Journal) -> Result<Self, Error> {
        let network = inputs.network(journal)?;
        let planar = network::planarise(&network);

        journal.begin(Stage::Decompose);
        let graph = Graph::new(planar.positions.len(), planar.edges.iter().map(|edge| (edge.from, edge.to)));
        let decomposition = decomposition::decompose(&graph, Budget::Quick);
        decomposition.validate(&graph).map_err(|flaw| Error::InvalidPlan(vec![flaw.to_string()]))?;
        Ok(Self { network, planar, decomposition, road_states: OnceLock::new() })
    }

    pub fn road_states(&self, Inputs { config, map, .. }: &Inputs) -> &RoadStates {
        self.road_states.get_or_init(|| RoadStates::of(config, map))
    }

    /// A plan by itself, with no other to compare it with.
    pub fn outcome<'a>(
        &'a self,
        inputs: &'a Inputs,
        plan: &'a Plan,
        findings: &'a Findings,
        provenance: &'a Provenance,
    ) -> Outcome<'a> {
        let Stages { config, map, network, planar, decomposition } = self.stages(inputs);
        Outcome {
            config,
            map,
            network,
            planar,
            decomposition,
            plan,
            findings,
            provenance,
            changes: None,
            approval: None,
            today: None,
        }
    }

    /// In metres, the most urgent first.
    pub fn unserved_by_priority(&self, config: &Config, unserved: &[Unserved]) -> Vec<u64> {
        let mut lengths = vec![0; config.priorities.len()];
        for road in unserved.iter().map(|unserved| &self.network.roads[unserved.road]) {
            if let Some(duty) = road.duty {
                lengths[duty.priority.0 as usize] += road.length.millimetres();
            }
        }
        lengths.into_iter().map(|millimetres| millimetres / 1000).collect()
    }

    pub fn formulate<'a>(
        &'a self,
        config: &'a Config,
        map: &'a RoadMap,
        previous: Option<&'a Record>,
    ) -> Formulation<'a> {
        Formulation::new(config, map, &self.network, &self.planar, &self.decomposition, previous)
    }

    /// What the solver is asked for, in a run that began at this moment.
    pub fn request<'o>(&self, options: &'o Options, began: Instant) -> Request<'o> {
        let deadline = options.time_limit.map(|limit| began + self.time_to_solve(limit));
        Request {
            effort: options.effort,
            deadline,
            seed: options.seed,
            exact_pieces: !options.no_exact_pieces,
            parameters: &options.parameters,
        }
    }

    /// How far into a run of this length the solver must be done, so that the plan is still published in time.
    fn time_to_solve(&self, limit: Duration) -> Duration {
        // Checking, comparing and writing take time in step with the roads, their nodes, the depots and the sheets.
        // These rates are about twice what one core needs, to allow for slower machines and disks.
        const AT_LEAST: Duration = Duration::from_millis(150);
        const EACH_ROAD: Duration = Duration::from_micros(100);
        const EACH_KM: Duration = Duration::from_micros(50);
        const EACH_NODE: Duration = Duration::from_micros(10);
        const EACH_DEPOT: Duration = Duration::from_micros(150);
        let maintained = self.network.roads.iter().filter(|road| road.duty.is_some());
        let cost = |road: &Road| EACH_ROAD + EACH_NODE * road.line.len() as u32 + EACH_KM.mul_f64(road.length.km());
        let depots = EACH_DEPOT * self.network.gates.len() as u32;
        limit.saturating_sub(AT_LEAST + depots + maintained.map(cost).sum::<Duration>())
    }
}

/// `None` gives a thread for each core.
pub fn thread_pool(threads: Option<usize>) -> Result<ThreadPool, Error> {
    ThreadPoolBuilder::new()
        .num_threads(threads.unwrap_or(0))
        .build()
        .map_err(|error| Error::Threads(error.to_string()))
}
