//! The command line's contract: exit codes, streams and flags.

use crate::support::builder::Module;
use crate::support::{Run, calf_verify, certificate, edit_json, repository, sample, verify};
use serde_json::json;
use std::process::Stdio;
use tempfile::TempDir;

/// The sample, with `refl` offered as a natural number.
fn ill_typed() -> TempDir {
    let folder = sample();
    edit_json(folder.path().join("Main.json"), |module| module["blocks"][2][0]["type"] = json!(0));
    folder
}

#[test]
fn a_valid_certificate_exits_with_0_and_is_quiet_in_a_pipe() {
    let folder = sample();
    let outcome = verify(&folder, &[]).verified();
    let report = outcome.report();
    assert!(report["declarations"].as_u64().unwrap() >= 5 && report["axioms"] == json!([]), "{outcome}");
    assert!(report["theorems"].as_array().unwrap().iter().any(|theorem| theorem["name"] == "Main.double-two"));
    assert_eq!(outcome.stderr, "");
    assert_eq!(calf_verify().arg(folder.path()).run().exits(0).stderr, "");
}

#[test]
fn a_wrong_certificate_exits_with_1_in_every_format() {
    let folder = ill_typed();
    verify(&folder, &[]).refused("typing").blames("Main.double-two");
    for format in ["text", "html"] {
        calf_verify().arg(folder.path()).args(["--format", format]).run().exits(1).says("double-two");
    }
}

#[test]
fn a_usage_error_exits_with_2_and_prints_no_report() {
    let folder = sample();
    let lines: [&[&str]; 9] = [
        &[],
        &["--jobs", "1"],
        &[".", "--unknown"],
        &[".", "--format", "yaml"],
        &[".", "--jobs", "0"],
        &[".", "--claims", "absent.json"],
        &["absent"],
        &["export", "Main.agda"],
        &["signature", "."],
    ];
    for line in lines {
        let outcome = calf_verify().within(&folder).args(line).run().exits(2);
        assert!(outcome.stdout.is_empty() && !outcome.stderr.is_empty(), "{line:?}: {outcome}");
    }
}

#[test]
fn a_newer_format_is_declined_whatever_else_it_holds() {
    let folder = sample();
    edit_json(folder.path().join("manifest.json"), |manifest| {
        *manifest = json!({"format": manifest["format"], "version": 2, "shards": []});
    });
    verify(&folder, &[]).refused("unsupported").says("format version 2, which is newer").says("upgrade");
    calf_verify().arg("show").arg(folder.path()).arg("Main.double").run().exits(3).says("newer");
}

#[test]
fn each_limit_is_adjustable_and_is_named_when_reached() {
    let mut module = Module::new("Base");
    module.declare_naturals();
    let nat = module.def("Base.ℕ", &[]);
    let (ty, zero, n) = (module.arrow(nat, nat), module.con("Base.zero", &[]), module.var(0, &[]));
    let mutual = [("Base.even", "Base.odd"), ("Base.odd", "Base.even")].map(|(name, other)| {
        let call = module.def(other, &[n]);
        let cases = module.cases_on_natural(zero, call);
        module.function(name, ty, cases)
    });
    module.block(&mutual);
    let name = module.name("Base.ℕ");
    let large = module.term(json!(["nat", name, "9".repeat(100)]));
    module.define("Base.large", nat, large);
    let deep = (0..50).fold(zero, |argument, _| module.def("Base.even", &[argument]));
    module.define("Base.deep", nat, deep);
    let folder = certificate(&[module]);

    for (flag, too_low) in [
        ("--max-file-bytes", "300"),
        ("--max-certificate-bytes", "300"),
        ("--max-literal-bytes", "8"),
        ("--max-block-size", "1"),
        ("--max-depth", "10"),
        ("--max-steps", "5"),
    ] {
        verify(&folder, &[flag, too_low]).refused("limit").says(flag);
        verify(&folder, &[flag, "100000"]).verified();
    }
}

#[test]
fn the_report_does_not_depend_on_the_number_of_threads() {
    let wrong = ill_typed();
    for folder in [&repository("exports"), wrong.path()] {
        let alone = verify(folder, &["--jobs", "1"]);
        assert!(matches!(alone.code, Some(0 | 1)), "{alone}");
        for jobs in ["2", "7"] {
            assert!(verify(folder, &["--jobs", jobs]) == alone, "{jobs} threads on {}", folder.display());
        }
    }
}

#[test]
fn timings_go_to_standard_error_on_request() {
    let folder = sample();
    let timed = verify(&folder, &["--timings"]).verified();
    assert!(timed.stderr.starts_with("reading ") && timed.stderr.contains("checking "), "{timed}");
    assert_eq!(timed.stdout, verify(&folder, &[]).stdout);
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let (valid, wrong) = (sample(), ill_typed());
    let lines = [
        (calf_verify().arg(valid.path()).arg("--timings"), 0),
        (calf_verify().arg(wrong.path()), 1),
        (calf_verify().arg(valid.path().join("absent")), 2),
        (calf_verify().args(["completions", "bash"]), 0),
        (calf_verify().arg("--help"), 0),
    ];
    for (Run(mut command), code) in lines {
        let closed = || Stdio::from(std::io::pipe().unwrap().1);
        assert_eq!(command.stdout(closed()).stderr(closed()).status().unwrap().code(), Some(code), "{command:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_report_that_cannot_be_written_is_not_a_success() {
    let folder = sample();
    let mut run = calf_verify().arg(folder.path());
    run.0.stdout(std::fs::File::options().write(true).open("/dev/full").unwrap());
    run.run().exits(2).says("cannot write to standard output");
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let folder = sample();
    let on_terminal = || crate::support::on_terminal(calf_verify().arg(folder.path()));
    assert!(on_terminal().run().exits(0).says("checking ").stdout.contains('\u{1b}'));
    assert!(!on_terminal().env("NO_COLOR", "1").run().exits(0).stdout.contains('\u{1b}'));
    assert!(!calf_verify().arg(folder.path()).run().exits(0).stdout.contains('\u{1b}'));
}

#[test]
fn version_help_and_completions_are_there() {
    calf_verify().arg("--version").run().exits(0).says(concat!("calf-verify ", env!("CARGO_PKG_VERSION")));
    calf_verify().arg("--help").run().exits(0).says("Examples:").says("Exit codes:");
    calf_verify().args(["export", "--help"]).run().exits(0).says("Examples:");
    for shell in ["bash", "zsh", "fish"] {
        calf_verify().args(["completions", shell]).run().exits(0).says("allow-axiom");
    }
}

#[test]
fn the_reference_page_has_every_flag_and_default_limit() {
    let page = std::fs::read_to_string(repository("docs/cli.md")).unwrap();
    for command in ["--help", "export", "lock", "show", "eval", "signature"] {
        let help = calf_verify().args([command, "--help"]).run().exits(0).stdout;
        let words = help.split([' ', '\n', ']']);
        for word in words.filter(|word| word.starts_with("--") || word.parse::<u64>().is_ok()) {
            assert!(page.replace(',', "").contains(word), "docs/cli.md lacks {word}");
        }
    }
}
