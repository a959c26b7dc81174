//! Decoding, lexers, parsers, typed tree views and the formatter.
//!
//! Internal to blockscope: this interface may change in any release.
