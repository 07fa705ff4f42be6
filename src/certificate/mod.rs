//! Certificates: from a folder of JSON files to the kernel's syntax. `docs/format.md` describes the format.
//!
//! Files are parsed in parallel into flat tables (`module`, `table`), and then numbered as one program (`link`).

mod link;
mod literal;
mod manifest;
mod module;
mod table;

pub use crate::input::{LoadError, LoadErrorKind};
pub use manifest::FORMAT_VERSION;
pub(crate) use manifest::{FORMAT, MANIFEST, is_plain_file_name};

use crate::Limits;
use crate::kernel::{BinderId, ConstId, Program};
use manifest::Manifest;
use module::ModuleFile;
use rayon::prelude::*;
use serde::Deserialize;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

/// A program for the kernel, with what is needed to print it. Nothing in it has been checked.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub program: Program,
    /// Indexed by [`ConstId`].
    pub declarations: Vec<DeclarationInfo>,
    /// Indexed by [`BinderId`]. The first is nameless and explicit, for variables that the kernel makes.
    pub binders: Vec<Binder>,
    /// Indexed as [`Program::imports`] is.
    pub modules: Vec<ModuleInfo>,
    /// The modules that were given to the exporter, as indices into `modules`.
    pub roots: Vec<u32>,
    /// The version of Agda that elaborated the program.
    pub agda: String,
    by_name: HashMap<Arc<str>, ConstId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DeclarationInfo {
    /// Fully qualified, and unique in the certificate.
    pub name: Arc<str>,
    /// An index into [`Certificate::modules`].
    pub module: u32,
    pub line: Option<u32>,
    pub visibility: Visibility,
    pub fixity: Option<Fixity>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Visibility {
    #[default]
    #[serde(skip)]
    Public,
    /// Importers cannot name it.
    Private,
    /// Agda made it, as it makes a `with` function or a module's copy.
    Generated,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fixity {
    pub associativity: Associativity,
    pub level: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Associativity {
    Left,
    Right,
    None,
}

/// How to print a bound variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Binder {
    pub name: String,
    pub hiding: Hiding,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Hiding {
    #[default]
    #[serde(skip)]
    Explicit,
    Implicit,
    Instance,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModuleInfo {
    pub name: String,
    /// False for the modules of the development itself.
    pub library: bool,
}

impl Certificate {
    /// Reads the certificate in a folder, on the current rayon pool.
    pub fn load(folder: &Path, limits: &Limits) -> Result<Self, LoadError> {
        let manifest = Manifest::read(folder, limits)?;
        let paths = manifest.module_paths(folder, limits)?;
        let files = (paths, &manifest.modules)
            .into_par_iter()
            .with_max_len(1)
            .map(|(path, entry)| ModuleFile::read(&path, limits).map_err(|error| error.in_file(&entry.file)));
        let files = first_error(files.collect())?;
        link::link(manifest, files)
    }

    /// The declaration with this fully qualified name.
    pub fn lookup(&self, name: &str) -> Option<ConstId> {
        self.by_name.get(name).copied()
    }

    pub fn info(&self, id: ConstId) -> Option<&DeclarationInfo> {
        self.declarations.get(id.0 as usize)
    }

    /// The declaration's name, or `?` for a number that is not of this certificate.
    pub fn name(&self, id: ConstId) -> &str {
        self.info(id).map_or("?", |info| &info.name)
    }

    pub fn binder(&self, id: BinderId) -> Option<&Binder> {
        self.binders.get(id.0 as usize)
    }
}

/// Picks the first failure in the manifest's order, so that it does not depend on which thread was quickest.
fn first_error<T>(results: Vec<Result<T, LoadError>>) -> Result<Vec<T>, LoadError> {
    let failures = results.iter().filter(|result| result.is_err()).count();
    results.into_iter().collect::<Result<_, _>>().map_err(|error| match failures {
        1 => error,
        _ => LoadError { message: format!("{} ({failures} files have faults in all)", error.message), ..error },
    })
}
