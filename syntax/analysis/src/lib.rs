//! Blocks, bindings and types as incremental queries.
//!
//! Internal to blockscope: this interface may change in any release.
