//! The type theory.

mod error;
mod program;
mod syntax;

pub use error::{Error, Failure, Former, Limit, Limits, Quoted};
pub use program::{Arithmetic, Block, Branch, Case, CaseId, Declaration, Program};
pub use syntax::{BinderId, ConstId, Literal, LiteralId, LiteralKind, Pi, Spine, Term, TermId, Terms, Universe};
