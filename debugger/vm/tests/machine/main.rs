//! Small programs, compiled by the real front end and run on the machine.

mod algol;
mod closures;
mod cost;
mod heap;
mod history;
mod listing;
mod scope_rules;
mod stress;
mod structures;
mod support;
