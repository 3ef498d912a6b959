//! Stage 5: Roadnet.

pub mod exact;
