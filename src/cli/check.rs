//! The commands that read a certificate.

use super::Status;
use super::arguments::{Inspect, Lock, Resources, Signature, Verify};
use super::progress::Progress;
use anyhow::{Context, bail};
use calf_verify::certificate::Certificate;

/// Sets the number of threads that read the certificate, and starts the clock.
fn start(resources: &Resources) -> anyhow::Result<Progress> {
    rayon::ThreadPoolBuilder::new().num_threads(resources.jobs()).build_global().context("cannot start threads")?;
    let progress = Progress::start(resources.timings);
    progress.phase("reading");
    Ok(progress)
}

pub fn verify(arguments: Verify) -> anyhow::Result<Status> {
    let folder = arguments.folder.context("no certificate was given")?;
    let progress = start(&arguments.resources)?;
    Certificate::load(&folder, &arguments.resources.limits())?;
    progress.finish();
    bail!("checking is not implemented")
}

pub fn lock(_: Lock) -> anyhow::Result<Status> {
    bail!("`lock` is not implemented")
}

pub fn show(_: Inspect) -> anyhow::Result<Status> {
    bail!("`show` is not implemented")
}

pub fn eval(_: Inspect) -> anyhow::Result<Status> {
    bail!("`eval` is not implemented")
}

pub fn signature(_: Signature) -> anyhow::Result<Status> {
    bail!("`signature` is not implemented")
}
