//! Small programs, compiled by the real front end and run on the machine.

mod algol;
mod closures;
mod heap;
mod scope_rules;
mod structures;
mod support;
