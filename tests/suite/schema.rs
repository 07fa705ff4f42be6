//! The JSON Schemas describe what the exporter really writes.

use crate::support::{contents, corpus, corpus_certificate, read_json, repository, sample};
use jsonschema::Validator;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::path::Path;
use std::sync::LazyLock;

fn validator(name: &str) -> Validator {
    jsonschema::validator_for(&read_json(repository(&format!("schema/{name}.schema.json")))).unwrap()
}

static MANIFEST: LazyLock<Validator> = LazyLock::new(|| validator("manifest"));
static MODULE: LazyLock<Validator> = LazyLock::new(|| validator("module"));

pub fn assert_fits_the_schemas(certificate: &Path) {
    for (file, bytes) in contents(certificate) {
        let schema = if file == Path::new("manifest.json") { &MANIFEST } else { &MODULE };
        if let Err(error) = schema.validate(&serde_json::from_slice(&bytes).unwrap()) {
            panic!("{} at {}: {error}", certificate.join(file).display(), error.instance_path());
        }
    }
}

#[test]
fn the_corpus_exports_fit_the_schemas() {
    let files = [corpus("accept"), corpus("reject")].concat();
    files.par_iter().for_each(|file| match corpus_certificate(file) {
        Ok(certificate) => assert_fits_the_schemas(&certificate),
        Err(outcome) => panic!("{file} does not export: {outcome}"),
    });
}

#[test]
fn the_committed_certificate_fits_the_schemas() {
    assert_fits_the_schemas(&repository("exports"));
}

#[test]
fn the_module_schema_refuses_what_the_format_lacks() {
    let module = read_json(sample().path().join("Main.json"));
    assert!(MODULE.is_valid(&module));
    for (pointer, wrong) in [
        ("/terms/0", json!(["lam", 0])),
        ("/terms/0", json!(["lzero", 0])),
        ("/terms/0", json!(["nat", 0, "-1"])),
        ("/binders/0", json!({"name": "x", "erased": true})),
        ("/blocks/0/0/kind", json!("postulate")),
        ("/blocks/0/0/cases/0", json!({"body": -1})),
    ] {
        let mut module = module.clone();
        *module.pointer_mut(pointer).unwrap() = wrong;
        assert!(!MODULE.is_valid(&module), "{pointer}");
    }
}

#[test]
fn every_field_of_every_schema_has_a_description() {
    let mut described = 0;
    for (file, bytes) in contents(repository("schema")) {
        let schema: Value = serde_json::from_slice(&bytes).unwrap();
        let mut pending = vec![&schema];
        while let Some(value) = pending.pop() {
            for (field, schema) in value["properties"].as_object().into_iter().flatten() {
                assert!(schema["description"].is_string(), "`{field}` in {}", file.display());
                described += 1;
            }
            pending.extend(value.as_object().into_iter().flat_map(|object| object.values()));
            pending.extend(value.as_array().into_iter().flatten());
        }
    }
    assert!(described > 0);
}
