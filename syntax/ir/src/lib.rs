//! The typed form that every language is lowered to.
//!
//! Internal to blockscope: this interface may change in any release.
