//! An independent proof checker for calf, the cost-aware logical framework in Agda.
//!
//! [`export::export`] has Agda write a development as a certificate. [`verify`] checks one without Agda: that every
//! proof in it follows from calf's signature, and from nothing else. [`lock`], [`show`], [`eval`] and [`signature()`] are
//! the other commands of the `calf-verify` binary.
//!
//! ```
//! use calf_verify::report::Verdict;
//! use calf_verify::{Options, verify};
//!
//! let report = verify("exports".as_ref(), &Options::default(), &|_stage| {})?;
//! assert_eq!(report.verdict(), Verdict::Verified);
//! for theorem in &report.theorems {
//!     println!("{} : {}", theorem.name, theorem.statement);
//! }
//!
//! // A wrong certificate is a report with problems. An error means that nothing was checked.
//! assert!(verify("no-such-folder".as_ref(), &Options::default(), &|_stage| {}).is_err());
//! # Ok::<(), calf_verify::Error>(())
//! ```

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
