//! Small programs, compiled by the real front end and run on the machine.

mod algol;
mod support;
