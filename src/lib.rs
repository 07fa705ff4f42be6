//! An independent proof checker for calf.

pub mod certificate;
pub mod export;
mod input;
pub mod kernel;
mod limits;
pub mod schedule;

pub use limits::Limits;
