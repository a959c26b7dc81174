//! Editor features as plain functions of a file and an offset.
//!
//! Internal to blockscope: this interface may change in any release.
