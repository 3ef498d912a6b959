//! Stage 1: files in.

pub mod config;
#[cfg(test)]
pub mod damage;
pub mod encoding;
pub mod layer;
pub mod logs;
pub mod overlay;
pub mod published;
pub mod source;
pub mod tables;
