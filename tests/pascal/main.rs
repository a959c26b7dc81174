//! Pascal programs, run and checked by the built binary.

mod examples;
mod free_pascal;
#[path = "../support/mod.rs"]
mod support;

use std::path::PathBuf;

/// The Pascal files of a folder of the repository.
fn programs_in(folder: &str) -> Vec<PathBuf> {
    let paths =
        std::fs::read_dir(support::root().join(folder)).unwrap().map(|it| it.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == "pas")).collect();
    paths.sort();
    assert!(!paths.is_empty());
    paths
}
