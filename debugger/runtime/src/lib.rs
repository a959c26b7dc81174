//! The standard procedures and the recorded world that they act on.
//!
//! Internal to blockscope: this interface may change in any release.
