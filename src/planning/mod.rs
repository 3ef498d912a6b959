//! Poses the network to the solver and reads its answer back as a plan.
