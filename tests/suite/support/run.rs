//! Runs the binary as a user does, and asserts on what comes back.

use serde_json::Value;
use std::ffi::OsStr;
use std::fmt;
use std::path::Path;
use std::process::{Command, Stdio};

/// A command line that is being put together.
pub struct Run(pub Command);

/// The binary, kept from the user's Agda settings and colour preferences.
pub fn calf_verify() -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_calf-verify"));
    command.env("AGDA_DIR", env!("CARGO_TARGET_TMPDIR")).stdin(Stdio::null());
    for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
        command.env_remove(variable);
    }
    Run(command)
}

/// Checks a certificate, with the report in JSON.
pub fn verify(folder: impl AsRef<Path>, flags: &[&str]) -> Outcome {
    calf_verify().arg(folder.as_ref()).args(["--format", "json"]).args(flags).run()
}

impl Run {
    pub fn arg(self, argument: impl AsRef<OsStr>) -> Self {
        self.args([argument])
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        self.0.args(arguments);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.0.env(name, value);
        self
    }

    pub fn within(mut self, folder: impl AsRef<Path>) -> Self {
        self.0.current_dir(folder);
        self
    }

    pub fn run(mut self) -> Outcome {
        let output = self.0.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// `None` if a signal ended the process.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "exit code {:?}\n{:.3000}\n{:.3000}", self.code, self.stdout, self.stderr)
    }
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert!(self.code == Some(code), "expected exit code {code}, found {self}");
        self
    }

    /// Asserts that one of the two streams has this text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stdout.contains(text) || self.stderr.contains(text), "expected `{text}`, found {self}");
        self
    }

    /// The report, which must be JSON.
    #[track_caller]
    pub fn report(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("the report is not JSON ({error}): {self}"))
    }

    /// The kind of each problem in the report, with its declaration or an empty name.
    #[track_caller]
    pub fn problems(&self) -> Vec<(String, String)> {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let report = self.report();
        let problems = report["problems"].as_array().unwrap();
        problems.iter().map(|problem| (text(&problem["kind"]), text(&problem["declaration"]))).collect()
    }

    #[track_caller]
    pub fn verified(self) -> Self {
        let outcome = self.exits(0);
        assert!(outcome.report()["verdict"] == "verified" && outcome.problems().is_empty(), "{outcome}");
        outcome
    }

    /// Asserts that there are problems, all of this kind, and the verdict and exit code that go with it.
    #[track_caller]
    pub fn refused(self, kind: &str) -> Self {
        let (code, verdict) = if matches!(kind, "unsupported" | "limit") { (3, "declined") } else { (1, "rejected") };
        let outcome = self.exits(code);
        let problems = outcome.problems();
        assert!(outcome.report()["verdict"] == verdict, "expected {verdict}, found {outcome}");
        assert!(
            !problems.is_empty() && problems.iter().all(|(found, _)| found == kind),
            "expected {kind}, found {outcome}"
        );
        outcome
    }

    #[track_caller]
    pub fn blames(self, declaration: &str) -> Self {
        assert!(self.problems().iter().any(|(_, found)| found == declaration), "expected {declaration}, found {self}");
        self
    }
}

/// The same command on a pseudo-terminal, where both streams arrive as standard output.
#[cfg(target_os = "linux")]
pub fn on_terminal(Run(command): Run) -> Run {
    let quoted = |word: &OsStr| format!("'{}'", word.to_str().unwrap().replace('\'', r"'\''"));
    let line: Vec<_> = [command.get_program()].into_iter().chain(command.get_args()).map(quoted).collect();
    let mut script = Command::new("/usr/bin/script");
    script.args(["--quiet", "--return", "--command", &line.join(" "), "/dev/null"]).stdin(Stdio::null());
    script.env("TERM", "xterm").env("SHELL", "/bin/sh").current_dir(command.get_current_dir().unwrap_or(".".as_ref()));
    for (name, value) in command.get_envs() {
        match value {
            Some(value) => script.env(name, value),
            None => script.env_remove(name),
        };
    }
    Run(script)
}
