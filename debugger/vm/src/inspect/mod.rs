//! Reading a stopped machine in the terms of its program.

pub mod snapshot;
