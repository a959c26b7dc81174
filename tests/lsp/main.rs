//! The language server, driven over its protocol as an editor drives it.

#[path = "../support/mod.rs"]
mod support;

mod capabilities;
mod client;
mod documents;
mod encodings;
mod everywhere;
mod features;
mod formatting;
mod includes;
mod incremental;
mod protocol;
mod requests;
mod units;
mod workspace;
