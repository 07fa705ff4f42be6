//! `export`: finding a project and its libraries, caring for the output folder, and building the exporter.

use crate::support::{Encoding, Run, calf_verify, contents, read_json, scratch, verify, write};
use std::fs;
use std::path::Path;

const USES_STANDARD_LIBRARY: &str = "open import Data.Bool.Base\nyes : Bool\nyes = not false\n";

fn export(folder: impl AsRef<Path>, file: &str) -> Run {
    calf_verify().within(folder).args(["export", file, "-o", "out"])
}

/// Each exported module, with whether it is a library's.
fn modules(folder: impl AsRef<Path>) -> Vec<(String, bool)> {
    let manifest = read_json(folder.as_ref().join("out/manifest.json"));
    let modules = manifest["modules"].as_array().unwrap().iter();
    modules.map(|module| (module["name"].as_str().unwrap().to_owned(), module["library"] == true)).collect()
}

#[test]
fn the_root_is_found_from_the_module_name_in_any_folder() {
    let (sources, elsewhere) = (scratch(), scratch());
    write(sources.path().join("Top/Other.agda"), format!("module Top.Other where\n{USES_STANDARD_LIBRARY}"));
    write(sources.path().join("Top/Sub/Main.agda"), "module Top.Sub.Main where\nimport Top.Other\n");
    let outcome = export(sources.path().join("Top/Sub"), "Main.agda").run().exits(0).says("modules to out");
    assert_eq!(outcome.stderr, "");
    export(&elsewhere, sources.path().join("Top/Sub/Main.agda").to_str().unwrap()).run().exits(0);
    assert_eq!(contents(elsewhere.path().join("out")), contents(sources.path().join("Top/Sub/out")));
    let modules = modules(&elsewhere);
    assert!(modules.contains(&("Top.Other".into(), false)) && modules.contains(&("Data.Bool.Base".into(), true)));
}

#[test]
fn a_project_gets_its_includes_flags_and_the_standard_library() {
    let project = scratch();
    let description = "name: mine\ninclude: src vendor\ndepend: standard-library\nflags: --prop\n";
    write(project.path().join("mine.agda-lib"), description);
    write(project.path().join("vendor/Vendored.agda"), "module Vendored where\ndata P : Prop where\n");
    write(project.path().join("src/Main.agda"), format!("module Main where\nimport Vendored\n{USES_STANDARD_LIBRARY}"));
    export(project.path().join("vendor"), "../src/Main.agda").run().exits(0);
    assert!(modules(project.path().join("vendor")).contains(&("Data.Bool.Base".into(), true)));
}

#[test]
fn a_project_that_names_another_version_gets_the_installed_standard_library() {
    let project = scratch();
    write(project.path().join("mine.agda-lib"), "include: .\ndepend: standard-library-1.7\n");
    write(project.path().join("Main.agda"), format!("module Main where\n{USES_STANDARD_LIBRARY}"));
    export(&project, "Main.agda").run().exits(0);
    assert!(modules(&project).contains(&("Data.Bool.Base".into(), true)));
}

#[test]
fn the_users_own_standard_library_is_preferred() {
    let root = scratch();
    write(root.path().join("theirs/lib.agda-lib"), "name: standard-library-9.9\ninclude: src\n");
    write(root.path().join("theirs/src/Level.agda"), "module Level where\ndata Theirs : Set where\n");
    write(root.path().join("settings/libraries"), "-- mine\n${THEIRS}/lib.agda-lib\n");
    write(root.path().join("project/mine.agda-lib"), "include: .\ndepend: standard-library\n");
    for folder in ["project", "loose"].map(|name| root.path().join(name)) {
        write(folder.join("Main.agda"), "module Main where\nopen import Level\nT : Set\nT = Theirs\n");
        let run = export(&folder, "Main.agda").env("AGDA_DIR", root.path().join("settings"));
        run.env("THEIRS", root.path().join("theirs")).run().exits(0);
    }
}

#[test]
fn a_development_may_name_a_module_as_the_standard_library_does() {
    let folder = scratch();
    write(folder.path().join("Function.agda"), "module Function where\ndata Mine : Set where\n");
    write(folder.path().join("Main.agda"), "module Main where\nopen import Function\nT : Set\nT = Mine\n");
    export(&folder, "Main.agda").run().exits(0);
    assert!(modules(&folder).contains(&("Function".into(), false)));
}

#[test]
fn a_missing_library_is_a_set_up_failure_that_names_the_users_file() {
    let (project, settings) = (scratch(), scratch());
    write(project.path().join("mine.agda-lib"), "include: .\ndepend: absent\n");
    write(project.path().join("Main.agda"), "module Main where\n");
    let outcome = export(&project, "Main.agda").env("AGDA_DIR", settings.path()).run();
    outcome.exits(2).says("Library 'absent' not found").says(settings.path().join("libraries").to_str().unwrap());
    write(project.path().join("mine.agda-lib"), "include: .\nno colon\n");
    export(&project, "Main.agda").run().exits(2).says("mine.agda-lib");
}

#[test]
fn a_refused_source_shows_agdas_message_and_leaves_the_output_as_it_was() {
    let folder = scratch();
    write(folder.path().join("Bad.agda"), "module Bad where\nT : Set\nT = Set\n");
    export(&folder, "Bad.agda").run().exits(1).says("Bad.agda:3,5-8").says("Set₁ != Set");
    assert!(!folder.path().join("out").exists());
    write(folder.path().join("Good.agda"), "module Good where\ndata T : Set where\n");
    export(&folder, "Good.agda").run().exits(0);
    let before = contents(folder.path().join("out"));
    export(&folder, "Bad.agda").run().exits(1);
    assert_eq!(contents(folder.path().join("out")), before);
}

#[test]
fn a_source_in_an_encoding_that_agda_cannot_read_gets_advice() {
    for encoding in [Encoding::Utf8WithMark, Encoding::Utf16LittleEndian] {
        let folder = scratch();
        write(folder.path().join("Main.agda"), encoding.encode("module Main where\n"));
        export(&folder, "Main.agda").run().exits(1).says("Main.agda").says("only UTF-8 with no byte-order mark");
    }
}

#[test]
fn the_users_libraries_file_is_read_in_any_encoding() {
    let (project, settings) = (scratch(), scratch());
    write(project.path().join("mine.agda-lib"), "include: .\ndepend: other\n");
    write(project.path().join("Main.agda"), "module Main where\n");
    write(settings.path().join("other.agda-lib"), "name: other\n");
    let registry = format!("{}/other.agda-lib\r\n", settings.path().display());
    for encoding in Encoding::ALL {
        write(settings.path().join("libraries"), encoding.encode(&registry));
        export(&project, "Main.agda").env("AGDA_DIR", settings.path()).run().exits(0);
    }
}

#[test]
fn an_export_removes_its_stale_files_and_no_others() {
    let folder = scratch();
    for name in ["First", "Second"] {
        write(folder.path().join(format!("{name}.agda")), format!("module {name} where\ndata T : Set where\n"));
    }
    export(&folder, "First.agda").run().exits(0);
    let out = folder.path().join("out");
    let strays = ["README.md", "claims.json", "notes/First.json"];
    strays.iter().for_each(|stray| write(out.join(stray), "mine"));
    fs::copy(out.join("First.json"), out.join("Backup.json")).unwrap();
    export(&folder, "Second.agda").run().exits(0);
    assert!(!out.join("First.json").exists() && out.join("Backup.json").exists());
    assert!(strays.iter().all(|stray| fs::read(out.join(stray)).unwrap() == b"mine"));
    verify(out, &[]).verified();
}

#[test]
fn wrong_paths_are_named() {
    let folder = scratch();
    write(folder.path().join("Main.agda"), "module Main where\n");
    write(folder.path().join("notes.txt"), "");
    export(&folder, "Absent.agda").run().exits(2).says("cannot read Absent.agda");
    export(&folder, "notes.txt").run().exits(2).says("notes.txt is not an Agda file");
    export(&folder, ".").run().exits(2).says("is not an Agda file");
    export(&folder, "Main.agda").args(["-i", "absent"]).run().exits(2).says("cannot find the include folder absent");
    calf_verify().within(&folder).args(["export", "Main.agda", "-o", "notes.txt"]).run().exits(2).says("is a file");
    write(folder.path().join("out/manifest.json"), "{\"name\": \"my web app\"}");
    export(&folder, "Main.agda").run().exits(2).says("manifest.json is not part of a certificate");
    assert_eq!(fs::read(folder.path().join("out/manifest.json")).unwrap(), b"{\"name\": \"my web app\"}");
}

/// Tests against shell scripts that stand in for GHC and for the exporter that it builds.
#[cfg(unix)]
mod toolchain {
    use super::*;
    use crate::support::sample;
    use std::process::Command;
    use tempfile::TempDir;

    const GHC: &str = r#"
        case $1 in --numeric-version) echo "${GHC_VERSION:-9.0.2}"; exit;; esac
        [ -f Main.hs ] && [ -z "$BROKEN" ] || { echo 'Main.hs:1:1: error' >&2; exit 1; }
        echo built >> "$MOCK/builds"
        sleep 0.2
        for output; do :; done
        cp "$MOCK/bin/exporter" "$output""#;
    const GHC_PKG: &str = r#"[ -n "$AGDA" ] && printf '%s\nAgda-%s-hash\n' "$AGDA" "$AGDA""#;
    const EXPORTER: &str = r#"
        cp "$CERTIFICATE"/* "${1#--calf-output=}"
        echo 'exporting 1/2 Some.Module' >&2
        eval "$THEN""#;

    struct Mock(TempDir, TempDir);

    impl Mock {
        fn new() -> Self {
            let folder = scratch();
            write(folder.path().join("Main.agda"), "module Main where\n");
            for (name, script) in [("ghc", GHC), ("ghc-pkg", GHC_PKG), ("exporter", EXPORTER)] {
                write(folder.path().join("scripts").join(name), format!("#!/bin/sh\n{script}\n"));
            }
            // A script that this process wrote could be held open by another thread's child, and so be "busy".
            let install =
                Command::new("sh").args(["-c", "cp -R scripts bin && chmod +x bin/*"]).current_dir(&folder).status();
            assert!(install.unwrap().success());
            Self(folder, sample())
        }

        fn export(&self) -> Run {
            let folder = self.0.path();
            let run = export(folder, "Main.agda").env("PATH", format!("{}/bin:/usr/bin:/bin", folder.display()));
            let run = run.env("XDG_CACHE_HOME", folder.join("cache")).env("MOCK", folder).env("AGDA", "2.6.2.2");
            run.env("CERTIFICATE", self.1.path())
        }

        fn builds(&self) -> usize {
            fs::read_to_string(self.0.path().join("builds")).unwrap().lines().count()
        }
    }

    #[test]
    fn a_missing_or_unsupported_toolchain_says_what_to_install() {
        let mock = Mock::new();
        mock.export()
            .env("PATH", mock.0.path())
            .run()
            .exits(2)
            .says("`ghc` is not on the PATH")
            .says("apt-get install");
        mock.export().env("AGDA", "").run().exits(2).says("ghc-pkg does not find it").says("libghc-agda-dev");
        mock.export().env("AGDA", "2.5.4").run().exits(2).says("2.6.2.2 or 2.6.4.3").says("finds version 2.5.4");
    }

    #[test]
    fn the_exporter_is_built_once_for_each_toolchain_even_by_simultaneous_runs() {
        let mock = Mock::new();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| mock.export().run().exits(0));
            }
        });
        assert_eq!(contents(mock.0.path().join("out")), contents(&mock.1));
        assert_eq!(mock.builds(), 1);
        mock.export().env("AGDA", "2.6.4.3").run().exits(0);
        mock.export().env("GHC_VERSION", "9.6.6").run().exits(0);
        mock.export().run().exits(0);
        assert_eq!(mock.builds(), 3);
    }

    #[test]
    fn a_failed_build_is_shown_and_not_cached() {
        let mock = Mock::new();
        mock.export().env("BROKEN", "1").run().exits(2).says("GHC could not build").says("Main.hs:1:1: error");
        mock.export().run().exits(0);
    }

    #[test]
    fn an_exporter_that_dies_is_no_verdict_and_leaves_the_output_whole() {
        let mock = Mock::new();
        mock.export().run().exits(0);
        let before = contents(mock.0.path().join("out"));
        write(mock.1.path().join("Main.json"), "{\"module\":");
        for death in ["exit 70", "kill -9 $$"] {
            mock.export().env("THEN", death).run().exits(2).says("the exporter failed");
            assert_eq!(contents(mock.0.path().join("out")), before);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_long_export_shows_progress_on_a_terminal_and_none_in_a_pipe() {
        let mock = Mock::new();
        let slow = || mock.export().env("THEN", "sleep 2");
        crate::support::on_terminal(slow()).run().exits(0).says("1/2 Some.Module");
        assert_eq!(slow().run().exits(0).stderr, "");
    }
}
