//! Every number that steers the search, with its reason. None of them bears on which plans are valid.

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

    // Annealing
    /// The least and the most that a tick over a limit costs, in ticks of driving.
    pub penalty_range: (f64, f64),
    /// The logarithm of the factor by which a penalty would rise if its limit were broken for a whole cooling.
    /// Penalties that move slowly for the length of the cooling distort the routes least.
    pub penalty_pace: f64,
    /// Adjusting the penalties visits every vehicle, which is too slow to do after each move.
    pub moves_between_adjustments: usize,

    // Phases
    /// Small parts keep all threads busy while cooling, and are legal more often.
    pub cooling_part: PartSize,
    /// Each part wastes about half a vehicle of slack, so parts are large while the fleet shrinks.
    pub shrinking_part: PartSize,
    /// With fewer routes than this in a part, too many roads lie on its edge.
    pub fewest_part_routes: usize,
    /// The least factor by which a workload's claim on a round falls when it is far from losing a vehicle.
    pub hopeless: f64,
    /// The share of an attempt to shrink that is kept for getting the last vehicle back.
    pub retreat_share: f64,
    /// The share of the effort for complaints. Nearly all that can be avoided go in the first sweeps.
    pub fairness_share: f64,
    /// The share of the effort for exact pieces. Those that can be decided are decided quickly.
    pub exact_share: f64,
    /// A repair gets this share of a fresh start's effort, as most of its routes are already good.
    pub repair_share: f64,
    /// How many routes round each changed one take part in a repair. Slack further off is out of reach anyway.
    pub repair_routes: usize,
    /// The share of all treating that a repair may hand to other vehicles in order to save one.
    pub most_handed_over: f64,
}

#[derive(Clone, Copy)]
pub struct PartSize {
    pub routes: usize,
    pub stops: usize,
}

pub const TUNING: Tuning = Tuning {
    neighbours_tried: 6,
    neighbours_tried_if_small: 16,
    small_workload: 100,
    blink_bits: 5,
    overrun_weight: 3,

    most_strings: 3,
    longest_string: 7,
    most_broken: 10,
    splice_neighbours: 8,
    splices_tried: 12,

    vehicle_cost: 2.0,
    construction_vehicle_share: 0.15,
    lateness_surcharge: 0.1,
    overload_surcharge: 0.07,
    handover_cost: 0.1,

    penalty_range: (0.3, 300.0),
    penalty_pace: 35.0,
    moves_between_adjustments: 32,

    cooling_part: PartSize { routes: 25, stops: 4000 },
    shrinking_part: PartSize { routes: 100, stops: usize::MAX },
    fewest_part_routes: 6,
    hopeless: 0.05,
    retreat_share: 0.05,
    fairness_share: 0.05,
    exact_share: 0.01,
    repair_share: 0.15,
    repair_routes: 60,
    most_handed_over: 0.04,
};
