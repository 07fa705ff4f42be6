//! Certificates from the real exporter. Sources are copied first, so that Agda writes nothing into the checkout.

use super::{Outcome, calf_verify, repository, scratch, write};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, OnceLock};
use tempfile::TempDir;

/// Exports one file of Agda, which may import the standard library.
#[track_caller]
pub fn export_source(file: &str, source: impl AsRef<[u8]>, flags: &[&str]) -> TempDir {
    let output = scratch();
    export_to(output.path(), file, source.as_ref(), flags).exits(0);
    output
}

fn export_to(output: &Path, file: &str, source: &[u8], flags: &[&str]) -> Outcome {
    let sources = scratch();
    write(sources.path().join(file), source);
    calf_verify().within(&sources).args(["export", file, "-o"]).arg(output).args(flags).run()
}

/// The files of `tests/corpus/accept` or `tests/corpus/reject`, as paths such as `accept/EtaUnit.agda`.
pub fn corpus(part: &str) -> Vec<String> {
    let entries = fs::read_dir(repository("tests/corpus").join(part)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut files: Vec<_> = names
        .filter(|name| name.ends_with(".agda") || name.contains(".lagda"))
        .map(|name| format!("{part}/{name}"))
        .collect();
    files.sort();
    files
}

/// The certificate of a file of the [`corpus`], or the failure to export it. Each is exported once in a run, and is
/// shared: change only a copy.
pub fn corpus_certificate(file: &str) -> Result<PathBuf, Outcome> {
    static EXPORTS: LazyLock<BTreeMap<String, OnceLock<Outcome>>> = LazyLock::new(|| {
        ["accept", "reject"].into_iter().flat_map(corpus).map(|file| (file, OnceLock::new())).collect()
    });
    let output = run_folder().join(file);
    let outcome = EXPORTS[file].get_or_init(|| {
        let source = fs::read(repository("tests/corpus").join(file)).unwrap();
        export_to(&output, file.rsplit('/').next().unwrap(), &source, &[])
    });
    if outcome.code == Some(0) { Ok(output) } else { Err(outcome.clone()) }
}

/// A folder that starts empty and lasts for this run. It stays afterwards, for a look at what failed.
fn run_folder() -> &'static Path {
    static FOLDER: LazyLock<(PathBuf, File)> = LazyLock::new(|| {
        // A lock keeps simultaneous runs in separate folders.
        let free = (0..).find_map(|number| {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("corpus-{number}"));
            let lock = File::create(folder.with_extension("lock")).unwrap();
            lock.try_lock().is_ok().then_some((folder, lock))
        });
        let (folder, lock) = free.unwrap();
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        (folder, lock)
    });
    &FOLDER.0
}
