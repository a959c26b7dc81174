//! Drives `blockscope dap` as an editor does.

mod breakpoints;
mod client;
mod conformance;
mod console;
mod data_breakpoints;
mod evaluation;
mod exceptions;
mod input;
mod laboratory;
mod links;
mod pascal;
mod random_walk;
mod robustness;
mod session;
mod stepping;
#[path = "../support/mod.rs"]
mod support;
mod time_travel;
mod variables;
