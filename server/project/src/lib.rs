//! Settings, source files and messages, as every front end shares them.
//!
//! Internal to blockscope: this interface may change in any release.
