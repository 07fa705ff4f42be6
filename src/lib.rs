//! An independent proof checker for calf.

mod audit;
pub mod certificate;
pub mod export;
mod input;
pub mod kernel;
mod limits;
mod operations;
pub mod report;
pub mod schedule;

pub use audit::{Claims, Signature};
pub use limits::Limits;
pub use operations::{Error, Options, Pinned, Progress, Stage, check, eval, lock, show, signature, verify};
