//! Embeds the exporter's Haskell sources, so that an installed binary needs no checkout.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

const EXPORTER: &str = "agda/exporter";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={EXPORTER}");
    let mut names = Vec::new();
    collect(Path::new(EXPORTER), "", &mut names)?;
    names.sort();
    let mut list = String::from("&[\n");
    for name in names {
        let path = format!("/{EXPORTER}/{name}");
        writeln!(list, "({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("exporter_sources.rs"), list + "]")?)
}

fn collect(folder: &Path, prefix: &str, names: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.file_type()?.is_dir() {
            collect(&entry.path(), &format!("{name}/"), names)?;
        } else if name.ends_with(".hs") || name.ends_with(".hs-boot") {
            names.push(name);
        }
    }
    Ok(())
}
