//! A stack drawn as text, SVG or HTML.
//!
//! Internal to blockscope: this interface may change in any release.
