//! Analysis through its public interface: small programs in, bindings and messages out.

mod bindings;
mod incremental;
mod units;

use std::path::Path;

use blockscope_analysis::{Database, File};
use blockscope_tree::{Language, ParseOptions};

/// A file whose name's ending gives its language.
fn open(db: &Database, name: &str, text: &str) -> File {
    let language = Language::from_extension(name.rsplit('.').next().unwrap()).unwrap();
    File::new(db, Path::new(name), text, ParseOptions::new(language))
}
