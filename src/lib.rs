//! An independent proof checker for calf.

pub mod certificate;
mod input;
pub mod kernel;
mod limits;

pub use limits::Limits;
