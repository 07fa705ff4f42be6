//! The type theory. `docs/kernel.md` gives its rules and why they are sound.
//!
//! This is the whole interface. Build a [`Program`], wrap it in an [`Environment`], and call
//! [`Environment::check`] on each block once the blocks that it mentions are done, from any thread.
//! [`Environment::verified`] then gives the [`Verified`] token, which nothing else can construct.
//!
//! The kernel has no I/O, threads, `unsafe` or panics, and imports nothing from the rest of the crate.

#![forbid(unsafe_code)]
#![cfg_attr(not(test), deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic))]

// What is checked.
mod error;
mod program;
mod syntax;

// The state of a check.
mod checker;
mod environment;
mod value;

// Computation.
mod arithmetic;
mod evaluate;
mod instance;
mod matching;
mod primitive;
mod readback;
mod reduce;
mod rewrite;
mod substitute;

// Judgements on terms.
mod convert;
mod level;
mod type_of;
mod typing;
mod unify;

// Judgements on declarations.
mod block;
mod calls;
mod coverage;
mod inductive;
mod polarity;
mod positivity;
mod size;
mod size_change;
#[cfg(test)]
mod size_change_tests;
mod termination;

pub use checker::Workspace;
pub use environment::{Checked, Environment, Verified};
pub use error::{Error, Failure, Former, Limit, Limits, Quoted};
pub use program::{Arithmetic, Block, Branch, Case, CaseId, Declaration, Program};
pub use syntax::{BinderId, ConstId, Literal, LiteralId, LiteralKind, Pi, Spine, Term, TermId, Terms, Universe};

/// Errors are boxed because results are returned on every hot path.
type Result<T> = std::result::Result<T, Box<Error>>;
