//! Arguments in, exit code out.

mod cli;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    let status = cli::run(cli::Arguments::parse()).unwrap_or_else(|error| {
        cli::output::error(format_args!("{error:#}"));
        cli::Status::of_error(&error)
    });
    ExitCode::from(status as u8)
}
