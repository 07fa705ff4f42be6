//! An independent proof checker for calf.

pub mod kernel;
