//! The rules that find the traps of block structure.
//!
//! Internal to blockscope: this interface may change in any release.
