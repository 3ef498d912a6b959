//! Every number that steers the search, with its reason. None of them bears on which plans are valid.

use super::annealer::{Cooling, Ramp};

pub struct Tuning {
    // Insertion
    /// A task is tried beside this many of the nearest placed tasks. Further ones are seldom the best.
    pub neighbours_tried: usize,
    /// Up to `small_workload` tasks, there is time to try this many.
    pub neighbours_tried_if_small: usize,
    pub small_workload: usize,
    /// A neighbour is overlooked once in 2 to this power (SISR's blinks), or each ruin would be undone as it was.
    pub blink_bits: u32,
    /// Within a trip, a tick that overruns a wait counts as this many more, so that a leg with slack wins.
    pub overrun_weight: i64,

    // Moves
    /// A part with more tasks fits the processor's cache less well, so more moves in a row start among the same few.
    /// Not on long routes, where that saves no vehicle.
    pub tasks_a_focused_move: usize,
    pub most_focused_moves: usize,
    pub focus_neighbours: usize,
    /// Few, short strings keep a move cheap, and more moves beat larger ones.
    pub most_strings: usize,
    /// Up to twice this in a long urban trip, whose stops are short.
    pub longest_string: u32,
    /// A move that leaves more tasks to be inserted again is all but never kept.
    pub most_broken: usize,
    /// How many near tasks resequencing looks at. A splice needs two places that almost touch.
    pub splice_neighbours: usize,
    /// How many places of a closed walk are tried for splicing it back, so that a long one costs no more.
    pub splices_tried: usize,
    /// How many of a trip's longest legs may be paired with any stop. Others are paired only with near ones.
    pub long_legs: usize,
    /// The most tasks that are handed over at once: a neighbourhood, but not half a route.
    pub largest_piece: usize,
    /// In mean services: handing a piece over may lower a trip's deadhead, but seldom by more.
    pub hoped_saving: f64,
    /// How many near tasks are paired afresh where a piece is cut out or put in.
    pub opened_at_a_cut: usize,
    /// How often all of a trip is paired afresh. Patching a whole trip loses much, so windows are the rule.
    pub whole_trip_chance: f64,
    /// In mean services: the most that is added to a pairing, so that the same window can come out differently.
    pub pairing_noise: f64,

    // Costs
    /// In shifts: more than any detour that a vehicle could save.
    pub vehicle_cost: f64,
    /// At a vehicle's full cost, construction would drive across the region sooner than open another.
    pub construction_vehicle_share: f64,
    /// Added to any lateness, in mean services: the least excess takes a fair part of a road to put right.
    pub lateness_surcharge: f64,
    /// The same for overload, in mean loads.
    pub overload_surcharge: f64,
    /// What a tick of treating costs extra in another vehicle than before: enough to break ties, and little more.
    pub handover_cost: f64,
    /// In shifts, for a vehicle with laps: enough that it does not take them up for nothing.
    pub laps_cost: f64,
    /// The share of its cost that time has which uneven laps leave of no use. Less than all, as a move may even them out.
    pub unevenness_cost: f64,
    /// The share of their cost that borders and U-turns keep while the fleet shrinks. With none, territories never recover.
    pub comfort_while_shrinking: f64,

    // Annealing
    /// The most that a tick over a limit costs, in ticks of driving.
    pub highest_penalty: f64,
    /// Adjusting the penalties visits every vehicle, which is too slow to do after each move.
    pub moves_between_adjustments: usize,
    /// Hot enough to forget how the routes were constructed.
    pub warm_up: Ramp,
    /// Cool enough to keep long routes in their order, and those of a previous plan in their place.
    pub gentle_polish: [Polish; 2],
    /// Short routes find their order again at once, and gain more from changing hands.
    pub hot_polish: [Polish; 2],
    /// For a fleet of fixed size, which must often be legal. Each round sets its own temperature.
    pub cool: Cooling,
    /// For short routes, where the only trouble is to fit the tasks in.
    pub squeeze: Cooling,
    /// The same in a hurry. Its rising penalties find a legal plan sooner, but one that drives more.
    pub press: Cooling,
    /// For other routes, whose time must fall first. Its offenders are a share of the fleet.
    pub shorten: Cooling,
    /// What follows `shorten`, to pack the routes without undoing it.
    pub pack: Cooling,
    pub shorten_share: f64,
    /// From this many tasks, a route has more to gain from its order than from packing.
    pub long_route: f64,
    /// The same for a route that would do nothing but treat.
    pub long_route_without_deadhead: f64,

    // Phases
    /// Short routes gain most from a few long attempts to pack them, and long ones from being chained afresh.
    pub short_route_turns: Rhythm,
    pub long_route_turns: Rhythm,
    /// A turn takes about one vehicle out of each part, so a fleet of many parts needs many turns, each cut afresh.
    pub many_part_turns: Rhythm,
    /// With any number of vehicles. Up to `most_melted` tasks there is time to melt the routes and cool them slowly.
    pub melting: Coolings,
    pub most_melted: usize,
    pub kneading: Coolings,
    /// A route is chained into at most so many pieces, of at least so many tasks on average.
    pub most_chains: f64,
    pub least_chain: f64,
    /// Coarse moves undo much, so each turn starts cooler than the last: on the tasks, and on their chains.
    pub fine_heat: Ramp,
    pub coarse_heat: Ramp,
    /// Small parts keep all threads busy while cooling, and are legal more often.
    pub cooling_part: PartSize,
    /// Each part wastes about half a vehicle of slack, so parts are large while the fleet shrinks.
    pub shrinking_part: PartSize,
    /// With fewer routes than this in a part, too many roads lie on its edge.
    pub fewest_part_routes: usize,
    /// The least factor by which a workload's claim on a round falls when it is far from losing a vehicle.
    pub hopeless: f64,
    /// A workload's claim falls by a factor of e for each such share by which its work exceeds its vehicles' time.
    pub strain_scale: f64,
    /// The least claim of a workload that may now use laps.
    pub promise_of_laps: f64,
    /// A part of more vehicles than this loses several at once, for as long as they are less full than this on average.
    pub large_fleet: usize,
    pub full_enough: f64,
    /// After a failure, the next cooling is this many times as long. So the last takes most of the time.
    pub longer_try: f64,
    /// The share of an attempt to shrink that is kept for getting the last vehicle back.
    pub retreat_share: f64,
    /// A part may come back from a failed attempt with this much more cost, so that the next starts from elsewhere.
    pub retreat_tolerance: f64,
    /// The search has settled after so many turns that each gain less than this share, with no vehicle in sight.
    pub idle_turns: u32,
    pub least_gain: f64,
    pub shares: Shares,
    /// A repair gets this share of a fresh start's effort, as most of its routes are already good.
    pub repair_share: f64,
    /// The share that a what-if gets, whose answer is wanted while the manager waits.
    pub trial_share: f64,
    /// How many routes round each changed one take part in a repair. Slack further off is out of reach anyway.
    pub repair_routes: usize,
    /// The share of all treating that a repair may hand to other vehicles in order to save one.
    pub most_handed_over: f64,

    // Windows
    /// What a step of the dynamic programme takes, in the search's units of work and on the clock.
    pub work_per_step: f64,
    pub steps_a_second: f64,
    /// A window gets the steps that are due to this many tasks. It has fewer, but most windows need next to none.
    pub window_tasks: usize,
    /// A district gets this many times its due, as its proof is worth more than that of any part.
    pub district_factor: usize,
    /// However short the search, these decide most windows and most districts in a moment.
    pub fewest_window_steps: f64,
    pub fewest_district_steps: f64,

    // Bounds
    /// A bound's steps for each second of a time limit, and for each unit of the search's work.
    pub bounding_steps_a_second: f64,
    pub bounding_steps_a_work: f64,
}

/// Of the whole effort. What is left lowers the time.
pub struct Shares {
    /// Construction leaves many vehicles that go at the first try.
    pub easy_vehicles: f64,
    pub warm_up: f64,
    /// Cheaper trucks are paid for out of this.
    pub turns: f64,
    /// Out of that too, for a town's urgent roads, were they all of its tasks.
    pub urgent_turns: f64,
    pub dropping_laps: f64,
    /// Only where trucks differ in price.
    pub cheaper_trucks: f64,
    /// For each step by which the waits are stretched to suit a given fleet. The last gets three times as much.
    pub longer_waits: f64,
    /// What is kept for lowering the time, once the waits are as short as they get.
    pub after_waits: f64,
    /// Nearly all complaints that can be avoided go in the first sweeps.
    pub fairness: f64,
    /// Windows that can be decided are decided quickly.
    pub exact: f64,
}

/// The temperatures of one turn at lowering the time of a finished fleet.
pub struct Polish {
    pub on_chains: Ramp,
    pub on_tasks: Ramp,
}

/// How the time is lowered by turns, on the tasks and on their chains.
pub struct Coolings {
    pub turns: u32,
    /// The first turn begins at the start of these, and each later one a step nearer their end.
    pub fine_heat: Ramp,
    pub coarse_heat: Ramp,
    /// The temperature at which each ends.
    pub cold: f64,
    pub part: PartSize,
}

/// How the fleet is shrunk by turns.
pub struct Rhythm {
    pub without_laps: Turns,
    /// Laps come last, as they make every move slower and are hard to get rid of.
    pub with_laps: Turns,
    /// Each turn is this many times as long as the one before.
    pub growth: f64,
    /// For short routes and for chains. Only few turns are long enough for a gentle one.
    pub packing: Cooling,
}

pub struct Turns {
    /// Of what all turns have.
    pub share: f64,
    pub count: u32,
    /// Laps are taken up on the chains, in their first turn. After that the time goes where a vehicle may be saved.
    pub first: Turn,
    pub later: Turn,
    /// See `Terms::mixing`. Only without laps, and only in towns, where urgent and other roads lie mingled.
    pub mixing: f64,
}

/// The shares of a turn's steps, in their order.
#[derive(Clone, Copy)]
pub struct Turn {
    pub cool_tasks: f64,
    pub cool_chains: f64,
    pub shrink_chains: f64,
    pub shrink_tasks: f64,
}

impl Turns {
    const fn alike(share: f64, count: u32, turn: Turn) -> Self {
        Self { share, count, first: turn, later: turn, mixing: 0.0 }
    }
}

#[derive(Clone, Copy)]
pub struct PartSize {
    pub routes: usize,
    pub stops: usize,
}

const COOL: Cooling = Cooling {
    temperature: Ramp::new(0.25, 0.05),
    offenders: Ramp::level(0.7),
    pace: 35.0,
    leniency: 0.0,
    floor: Ramp::level(0.3),
    steepness: 20.0,
    until_legal: false,
};
const PACK: Cooling = Cooling { offenders: Ramp::new(0.5, 0.0), until_legal: true, ..COOL };
const SQUEEZE: Cooling = Cooling { steepness: 0.0, ..PACK };
const PRESS: Cooling = Cooling { pace: 28.0, floor: Ramp::new(1.0, 12.0), ..PACK };

const COOLING_PART: PartSize = PartSize { routes: 25, stops: 4000 };

const SHORT_ROUTE_TURN: Turn = Turn { cool_tasks: 0.06, cool_chains: 0.1, shrink_chains: 0.14, shrink_tasks: 0.7 };
const LONG_ROUTE_TURN: Turn = Turn { cool_tasks: 0.2, cool_chains: 0.17, shrink_chains: 0.23, shrink_tasks: 0.4 };
const MANY_PART_TURN: Turn = Turn { cool_tasks: 0.03, cool_chains: 0.0, shrink_chains: 0.0, shrink_tasks: 0.97 };

pub const TUNING: Tuning = Tuning {
    neighbours_tried: 6,
    neighbours_tried_if_small: 16,
    small_workload: 100,
    blink_bits: 5,
    overrun_weight: 3,

    tasks_a_focused_move: 200,
    most_focused_moves: 14,
    focus_neighbours: 12,
    most_strings: 3,
    longest_string: 7,
    most_broken: 10,
    splice_neighbours: 8,
    splices_tried: 12,
    long_legs: 6,
    largest_piece: 80,
    hoped_saving: 2.0,
    opened_at_a_cut: 4,
    whole_trip_chance: 0.1,
    pairing_noise: 0.3,

    vehicle_cost: 2.0,
    construction_vehicle_share: 0.15,
    lateness_surcharge: 0.1,
    overload_surcharge: 0.07,
    handover_cost: 0.1,
    laps_cost: 0.002,
    unevenness_cost: 0.7,
    comfort_while_shrinking: 0.5,

    highest_penalty: 300.0,
    moves_between_adjustments: 32,
    warm_up: Ramp::new(0.5, 0.03),
    gentle_polish: [
        Polish { on_chains: Ramp::new(0.2, 0.01), on_tasks: Ramp::new(0.15, 0.005) },
        Polish { on_chains: Ramp::new(0.1, 0.01), on_tasks: Ramp::new(0.15, 0.005) },
    ],
    hot_polish: [
        Polish { on_chains: Ramp::new(0.8, 0.05), on_tasks: Ramp::new(0.6, 0.04) },
        Polish { on_chains: Ramp::new(0.4, 0.05), on_tasks: Ramp::new(0.3, 0.02) },
    ],
    cool: COOL,
    squeeze: SQUEEZE,
    press: PRESS,
    shorten: Cooling {
        temperature: Ramp::new(0.6, 0.04),
        offenders: Ramp::new(0.35, 0.1),
        pace: 8.0,
        leniency: 0.85,
        steepness: 0.0,
        ..PACK
    },
    pack: Cooling { temperature: Ramp::new(0.08, 0.02), pace: 12.0, ..PACK },
    shorten_share: 0.8,
    long_route: 60.0,
    long_route_without_deadhead: 90.0,

    short_route_turns: Rhythm {
        without_laps: Turns::alike(0.75, 3, SHORT_ROUTE_TURN),
        with_laps: Turns::alike(0.19, 1, Turn { cool_tasks: 0.0, shrink_chains: 0.2, ..SHORT_ROUTE_TURN }),
        growth: 2.5,
        packing: SQUEEZE,
    },
    long_route_turns: Rhythm {
        without_laps: Turns { mixing: 1.0, ..Turns::alike(0.45, 6, LONG_ROUTE_TURN) },
        with_laps: Turns {
            first: Turn { cool_tasks: 0.0, shrink_chains: 0.43, ..LONG_ROUTE_TURN },
            ..Turns::alike(0.53, 4, Turn { cool_chains: 0.0, shrink_chains: 0.4, ..LONG_ROUTE_TURN })
        },
        growth: 1.1,
        packing: PRESS,
    },
    many_part_turns: Rhythm {
        without_laps: Turns::alike(0.2, 4, MANY_PART_TURN),
        with_laps: Turns::alike(0.8, 16, MANY_PART_TURN),
        growth: 1.0,
        packing: PRESS,
    },
    melting: Coolings {
        turns: 3,
        fine_heat: Ramp::new(1.8, 0.6),
        coarse_heat: Ramp::new(2.0, 0.4),
        cold: 0.07,
        part: PartSize { routes: 60, ..COOLING_PART },
    },
    most_melted: 1000,
    kneading: Coolings {
        turns: 25,
        fine_heat: Ramp::new(0.5, 0.2),
        coarse_heat: Ramp::new(0.9, 0.2),
        cold: 0.035,
        part: COOLING_PART,
    },
    most_chains: 25.0,
    least_chain: 2.3,
    fine_heat: Ramp::new(0.3, 0.1),
    coarse_heat: Ramp::new(0.4, 0.1),
    cooling_part: COOLING_PART,
    shrinking_part: PartSize { routes: 140, stops: usize::MAX },
    fewest_part_routes: 6,
    hopeless: 0.05,
    strain_scale: 0.03,
    promise_of_laps: 0.5,
    large_fleet: 70,
    full_enough: 0.93,
    longer_try: 3.0,
    retreat_share: 0.12,
    retreat_tolerance: 0.02,
    idle_turns: 3,
    least_gain: 0.0003,
    shares: Shares {
        easy_vehicles: 0.02,
        warm_up: 0.05,
        turns: 0.8,
        urgent_turns: 0.55,
        dropping_laps: 0.06,
        cheaper_trucks: 0.1,
        longer_waits: 0.05,
        after_waits: 0.1,
        fairness: 0.05,
        exact: 0.03,
    },
    repair_share: 0.15,
    trial_share: 0.22,
    repair_routes: 60,
    most_handed_over: 0.04,

    work_per_step: 6.0,
    steps_a_second: 5e6,
    window_tasks: 8,
    district_factor: 15,
    fewest_window_steps: 5e3,
    fewest_district_steps: 3e5,

    bounding_steps_a_second: 2e6,
    bounding_steps_a_work: 0.045,
};
