//! What the solver is asked. Maps and benchmark files both arrive in this form.

use super::quantities::{Load, Price, Ticks, WaitFactor};
use super::travel::{PlaceId, Travel};
use crate::model::ids::{ArcId, DepotId, IdVec, KindId, MethodId, PriorityId, RoadId, TruckId, id};
use crate::model::{Junctions, Lanes};

id!(JobId);
id!(CornerId);
id!(
    /// A square of the map in which some job ends.
    CellId
);
id!(
    /// The kinds of vehicle that take the same roads in the same times.
    ProfileId
);

pub struct Problem {
    /// All have the same places.
    pub travels: IdVec<ProfileId, Travel>,
    pub road_lengths: IdVec<RoadId, Load>,
    /// `None` where the problem is no map, and so has no complaints.
    pub junctions: Option<Junctions>,
    /// Each cell with those that it touches. Empty where straying costs nothing.
    pub cells: IdVec<CellId, Vec<CellId>>,
    pub depots: IdVec<DepotId, Depot>,
    pub methods: IdVec<MethodId, Method>,
    pub kinds: IdVec<KindId, VehicleKind>,
    /// Of all kinds together.
    pub most_vehicles: Option<u32>,
    pub rules: Rules,
    /// Jobs near each other should have ids near each other: parts are cut from this order. The jobs of
    /// one bundle follow each other.
    pub jobs: IdVec<JobId, Job>,
}

impl Problem {
    /// Takes vetted jobs, and makes an outpost of each store that one of them cannot do without.
    pub fn set_jobs(&mut self, jobs: Vec<Job>) {
        for job in &jobs {
            let mut housed =
                job.round_trips.iter().filter(|trip| self.depots[trip.station.depot].max_vehicles != Some(0));
            if let Some(store) =
                housed.clone().next().map(|trip| trip.store).filter(|_| housed.all(|trip| trip.needs_outpost))
            {
                self.depots[store].is_outpost = true;
            }
        }
        self.jobs = jobs.into();
    }

    /// The kind of each truck of a vehicle.
    #[inline]
    pub fn trucks_of(&self, kind: KindId) -> impl Iterator<Item = KindId> + Clone {
        let convoy = &self.kinds[kind].convoy;
        convoy.iter().copied().chain(convoy.is_empty().then_some(kind))
    }

    pub fn stocks(&self, depot: DepotId, method: MethodId) -> bool {
        self.depots[depot].methods.contains(&method)
    }

    /// Whether such a vehicle has the job's method and trucks enough, is one that it is tied to, and can get its material.
    #[inline]
    pub fn may_do(&self, Station { kind, depot }: Station, duty: &Duty) -> bool {
        self.kinds[kind].methods.contains(&duty.method)
            && usize::from(duty.followers) < self.kinds[kind].trucks()
            && duty.tie.is_none_or(|tie| self.kinds[kind].ties.contains(&tie))
            && duty.tied_depot.is_none_or(|tied| tied == depot)
            && (self.stocks(depot, duty.method) || self.rules.reloads_anywhere && self.methods[duty.method].spreads)
    }
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub goal: Goal,
    /// The longest of any kind.
    pub shift: Ticks,
    pub shifts_per_cycle: u32,
    /// Otherwise there is one round, and a wait runs from its start to the end of a treatment.
    pub repeats: bool,
    pub reloads_anywhere: bool,
    /// For each priority, the longest wait after each pass. The last repeats.
    pub waits: IdVec<PriorityId, Vec<Ticks>>,
    /// What a slow turn takes. It is already in the travel times; the search takes its step size from it.
    pub slow_turn: Ticks,
    /// The time that avoiding one border is worth.
    pub border: Ticks,
    /// The time, beyond its own, that is worth spending so as not to turn round between two treatments.
    pub u_turn_aversion: Ticks,
    pub max_passes: Option<u32>,
    /// The time that avoiding one complaint is worth.
    pub complaint: Ticks,
    pub shape: ShapeRules,
}

/// What a foreman minds in a single route. The prices are in ticks for each unit of length.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShapeRules {
    /// For treating outside the vehicle's main territory.
    pub stray: f64,
    /// For a road whose second side is treated more than `soon` after its first.
    pub sides_apart: f64,
    pub soon: Ticks,
}

impl Rules {
    pub fn wait(&self, priority: PriorityId, pass: usize) -> Ticks {
        let waits = &self.waits[priority];
        waits[pass.min(waits.len() - 1)]
    }

    /// The longest cycle of one shift in which one pass is enough.
    pub fn single_pass_limit(&self, priority: PriorityId) -> Ticks {
        if self.repeats { self.shift.min(self.wait(priority, 0)) } else { self.shift }
    }

    pub fn longest_cycle(&self) -> Ticks {
        Ticks(self.shift.0 * i64::from(self.shifts_per_cycle))
    }

    pub fn stretched(&self, factor: WaitFactor) -> Self {
        let stretched = |waits: &Vec<Ticks>| waits.iter().map(|&wait| factor.times(wait)).collect();
        Self { waits: self.waits.iter().map(stretched).collect(), ..self.clone() }
    }

    /// From this factor on, only the shifts bind.
    pub fn loosest_factor(&self) -> WaitFactor {
        let factors = self.waits.iter().flatten().map(|&wait| WaitFactor::between(wait, self.longest_cycle()));
        factors.max().unwrap_or(WaitFactor::ONE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The fleet of the least price, then the least time.
    CheapestFleet,
    /// With a given fleet, the least factor on all waits, then the least time.
    ShortestWaits,
    /// The least time, with any number of vehicles that make one trip each.
    LeastTime,
}

#[derive(Clone, Debug)]
pub struct Depot {
    pub exit: PlaceId,
    pub entrance: PlaceId,
    pub methods: Vec<MethodId>,
    pub max_vehicles: Option<u32>,
    /// A shift's last trip from here ends here too, and the drive home is a trip of its own, with no load to run out of.
    pub is_outpost: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct VehicleKind {
    pub methods: Vec<MethodId>,
    pub capacities: IdVec<MethodId, Capacity>,
    /// Its load is a weight, so that a wider pass takes more of it.
    pub weighs: bool,
    pub profile: ProfileId,
    pub shift: Ticks,
    pub price: Price,
    pub count: Option<u32>,
    pub depot: Option<DepotId>,
    /// The trucks and the rows that some road is tied to, and that it stands for.
    pub ties: Vec<TruckId>,
    /// The kinds of the trucks that drive together as this one vehicle. Empty for a single truck.
    pub convoy: Vec<KindId>,
}

impl VehicleKind {
    #[inline]
    pub fn trucks(&self) -> usize {
        self.convoy.len().max(1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Capacity {
    pub limit: Load,
    /// Whether all driving counts against it.
    pub counts_driven: bool,
}

impl Default for Capacity {
    fn default() -> Self {
        Self { limit: Load::UNLIMITED, counts_driven: false }
    }
}

/// What a vehicle is, and where it is at home.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Station {
    pub kind: KindId,
    pub depot: DepotId,
}

#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// It uses a material. A trip carries at most one.
    pub spreads: bool,
    /// Spent at the start of every trip that carries it.
    pub reload: Ticks,
}

/// What a job asks of the vehicle that does it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Duty {
    pub method: MethodId,
    pub priority: PriorityId,
    pub tied_depot: Option<DepotId>,
    pub tie: Option<TruckId>,
    /// The trucks beyond the first that treat it side by side.
    pub followers: u8,
}

/// Work that one vehicle must do as a whole: one pass over a road or a run of roads, in one or both directions.
#[derive(Clone, Debug, Default)]
pub struct Job {
    pub duty: Duty,
    /// Which of the passes side by side it is. Those of any followers come next.
    pub pass: u8,
    /// The same for all jobs on the same roads, which are done all or none.
    pub bundle: RoadId,
    /// Where it meets other jobs of its method.
    pub corners: Vec<Corner>,
    /// Those in which its roads end.
    pub cells: Vec<CellId>,
    /// The length of which each of its two needs treats one side.
    pub two_sided: Load,
    /// One or two needs, each a list of services of which any one meets it.
    pub needs: Vec<Vec<Service>>,
    /// How a vehicle could do this job and nothing else, the quickest first.
    pub round_trips: Vec<RoundTrip>,
    /// The nearest depots with its material, where a vehicle may load at any.
    pub stores: Vec<DepotId>,
}

/// Each vehicle beyond the first that has a job here makes a border on each of its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Corner {
    pub id: CornerId,
    pub nodes: u32,
}

impl Job {
    /// Counted through all its needs.
    pub fn service(&self, index: usize) -> &Service {
        self.needs.iter().flatten().nth(index).expect("a call names one of the job's services")
    }

    pub fn lanes(&self) -> Lanes {
        Lanes { first: self.pass, count: self.duty.followers + 1 }
    }

    /// In one of its directions.
    pub fn arcs(&self) -> &[ArcId] {
        &self.needs[0][0].arcs
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoundTrip {
    pub station: Station,
    /// Where it loads.
    pub store: DepotId,
    /// It works only if that is an outpost.
    pub needs_outpost: bool,
    pub time: Ticks,
    /// The least wait that it keeps.
    pub wait: Ticks,
}

/// One way to treat a run of arcs without a break.
#[derive(Clone, Debug, PartialEq)]
pub struct Service {
    pub entry: PlaceId,
    pub exit: PlaceId,
    pub paces: IdVec<ProfileId, Pace>,
    /// Its length, and the length at the method's usual width that takes as much material.
    pub loads: [Load; 2],
    pub arcs: Vec<ArcId>,
}

/// How long a service takes one profile of vehicle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    /// The part of the drive to the entry that is already the service, and so is not deadhead.
    pub lead: Ticks,
    /// `UNREACHABLE` for a vehicle that does not fit.
    pub time: Ticks,
}

impl Service {
    pub fn least_time(&self) -> Ticks {
        self.paces.iter().map(|pace| pace.time).fold(Ticks::UNREACHABLE, Ticks::min)
    }

    pub fn is_reverse_of(&self, other: &Self) -> bool {
        self.arcs.iter().copied().eq(other.arcs.iter().rev().map(|arc| arc.reversed()))
    }
}
