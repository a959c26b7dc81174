//! Pascal tests that need several files or generated text. Single programs are in `../programs`.

mod files;
mod includes;
mod library;
mod limits;
mod manual;
#[path = "../support/mod.rs"]
mod support;
