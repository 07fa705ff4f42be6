//! Wrong and hostile certificates. `docs/robustness.md` describes the method.

#[cfg(target_os = "linux")]
mod breadth;
mod digests;
mod draft;
mod forgery;
#[cfg(target_os = "linux")]
mod hostile;
mod mutation;
mod mutator;
