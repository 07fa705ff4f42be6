//! Finds GHC and Agda's Haskell library, and builds the exporter against them, once.

use super::{ExportError, cannot};
use sha2::{Digest, Sha256};
use std::env;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// Each file of `agda/exporter/`, with its path there.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/exporter_sources.rs"));
const GHC_FLAGS: &[&str] = &["-O", "-package-env=-", "-rtsopts"];
/// The newest comes first, and is preferred.
const SUPPORTED: [&str; 2] = ["2.6.4.3", "2.6.2.2"];
const INSTALL: &str = "on Debian or Ubuntu, run `apt-get install ghc libghc-agda-dev agda-stdlib`";

/// Agda and GHC read and write text in the locale's encoding.
pub(super) const UTF8_LOCALE: &str = if cfg!(target_os = "macos") { "en_US.UTF-8" } else { "C.UTF-8" };

pub(super) struct Toolchain {
    ghc: String,
    /// The version of Agda's library.
    pub agda: String,
    /// GHC's identifier for that build of the library.
    package: String,
}

impl Toolchain {
    pub fn find() -> Result<Self, ExportError> {
        let ghc = output(Command::new("ghc").arg("--numeric-version"))?;
        let listing = output(Command::new("ghc-pkg").args(["field", "Agda", "version,id", "--simple-output"]))?;
        let listing = String::from_utf8_lossy(&listing.stdout);
        let words: Vec<_> = listing.split_whitespace().collect();
        let installed: &[[&str; 2]] = words.as_chunks().0;
        let supported = SUPPORTED.iter().find_map(|wanted| installed.iter().find(|[version, _]| version == wanted));
        let Some(&[agda, package]) = supported else {
            let found = match installed {
                [] => "ghc-pkg does not find it".to_owned(),
                [[version, _], ..] => format!("ghc-pkg finds version {version}"),
            };
            let [new, old] = SUPPORTED;
            return Err(ExportError::CannotRun(format!(
                "exporting needs Agda's Haskell library, version {old} or {new}, but {found}; {INSTALL}"
            )));
        };
        Ok(Self { ghc: String::from_utf8_lossy(&ghc.stdout).into_owned(), agda: agda.into(), package: package.into() })
    }

    /// The exporter's executable. `on_build` is called if it is not in the cache.
    pub fn exporter(&self, on_build: impl FnOnce()) -> Result<PathBuf, ExportError> {
        let cache = cache_folder()?;
        let name = format!("exporter-{}-{}", self.agda, self.key());
        let executable = cache.join(format!("{name}{}", env::consts::EXE_SUFFIX));
        if executable.is_file() {
            return Ok(executable);
        }
        on_build();
        fs::create_dir_all(&cache).map_err(cannot("create the cache", &cache))?;
        // One process builds while the others wait. The executable appears whole or not at all.
        let lock_path = cache.join("build.lock");
        let lock = File::create(&lock_path).map_err(cannot("create", &lock_path))?;
        lock.lock().map_err(cannot("lock", &lock_path))?;
        if !executable.is_file() {
            let folder = tempfile::tempdir_in(&cache).map_err(cannot("write to the cache", &cache))?;
            fs::rename(self.build(folder.path())?, &executable).map_err(cannot("write", &executable))?;
        }
        Ok(executable)
    }

    /// A digest of everything that the executable depends on.
    fn key(&self) -> String {
        let sources = SOURCES.iter().flat_map(|&(name, text)| [name, text]);
        let mut digest = Sha256::new();
        for part in sources.chain(GHC_FLAGS.iter().copied()).chain([&*self.ghc, &self.package]) {
            digest.update((part.len() as u64).to_le_bytes());
            digest.update(part);
        }
        digest.finalize().iter().take(12).map(|byte| format!("{byte:02x}")).collect()
    }

    fn build(&self, folder: &Path) -> Result<PathBuf, ExportError> {
        for (name, text) in SOURCES {
            let path = folder.join(name);
            let parent = path.parent().unwrap_or(folder);
            fs::create_dir_all(parent).and_then(|()| fs::write(&path, text)).map_err(cannot("write", &path))?;
        }
        let executable = format!("calf-exporter{}", env::consts::EXE_SUFFIX);
        let mut ghc = Command::new("ghc");
        ghc.args(GHC_FLAGS).args(["-package-id", &self.package, "Main.hs", "-o", &executable]).current_dir(folder);
        let result = output(&mut ghc)?;
        if !result.status.success() {
            let log = String::from_utf8_lossy(&result.stderr);
            let message = format!("GHC could not build the exporter for Agda {}\n{}", self.agda, log.trim());
            return Err(ExportError::CannotRun(message));
        }
        Ok(folder.join(executable))
    }
}

fn output(command: &mut Command) -> Result<Output, ExportError> {
    let program = PathBuf::from(command.get_program());
    command.env("LC_ALL", UTF8_LOCALE).stdin(Stdio::null()).output().map_err(|cause| match cause.kind() {
        ErrorKind::NotFound => ExportError::CannotRun(format!(
            "exporting needs GHC and Agda's Haskell library, but `{}` is not on the PATH; {INSTALL}",
            program.display()
        )),
        _ => cannot("run", &program)(cause),
    })
}

fn cache_folder() -> Result<PathBuf, ExportError> {
    let base = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let base = base.or_else(|| Some(env::home_dir()?.join(".cache")).filter(|path| path.is_absolute()));
    base.map(|base| base.join("calf-verify")).ok_or_else(|| {
        ExportError::CannotRun("there is no home folder to cache the exporter in; set XDG_CACHE_HOME".into())
    })
}
