//! The bytecode compiler, the stack machine and its history.
//!
//! Internal to blockscope: this interface may change in any release.

pub mod inspect;
