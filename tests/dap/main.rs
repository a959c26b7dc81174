//! Drives `blockscope dap` as an editor does.

mod breakpoints;
mod cancellation;
mod client;
mod conformance;
mod console;
mod data_breakpoints;
mod edits;
mod evaluation;
mod exceptions;
mod files;
mod generics;
mod includes;
mod input;
mod limits;
mod links;
mod new_input;
mod pascal;
mod paths;
mod random_walk;
mod restart_frame;
mod robustness;
mod scope_rules;
mod session;
mod stepping;
#[path = "../support/mod.rs"]
mod support;
#[cfg(unix)]
mod terminal;
mod time_travel;
mod undo_files;
mod units;
mod variables;
