//! The last stage: files out.

pub mod changes;
pub mod export;
pub mod publish;
mod recording;
