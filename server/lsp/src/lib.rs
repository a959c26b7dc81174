//! The language server.
//!
//! Internal to blockscope: this interface may change in any release.
