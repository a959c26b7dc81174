//! The parts of Pascal's standard units that are written in Pascal.
//!
//! A name is looked for here only if it is not built into the checker, and a unit is parsed only when
//! that happens. An interface part must not use `uses` in a cycle.
//!
//! Internal to blockscope: this interface may change in any release.

macro_rules! units {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../", $name, ".pas")))),*]
    };
}

/// The name of each unit in lower case, and its text.
pub const UNITS: &[(&str, &str)] = units![
    "system",
    "sysutils",
    "classes",
    "contnrs",
    "dateutils",
    "fgl",
    "generics.collections",
    "generics.defaults",
    "math",
    "strings",
    "strutils",
    "types"
];
