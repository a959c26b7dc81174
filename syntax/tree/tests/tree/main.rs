//! Tests of the parsers and the formatter, through the crate's public interface.

mod algol;
mod algol_errors;
mod blocks;
mod encoding;
mod format;
mod invariants;
mod limits;
mod pascal;
mod pascal_objects;
mod pascal_units;
mod preprocessor;
mod properties;
mod support;
