//! Pascal tests that need several files or generated text. Single programs are in `../programs`.

mod files;
mod includes;
mod limits;
mod manual;
#[path = "../support/mod.rs"]
mod support;
