//! The paper's exact algorithms.
