//! Parses and reparses Pascal, in both dialects.

#![no_main]

use blockscope_tree::Language;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| blockscope_fuzz::parse(bytes, Language::Pascal));
