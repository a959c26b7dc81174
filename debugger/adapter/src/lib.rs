//! The debug adapter.
//!
//! Internal to blockscope: this interface may change in any release.
