//! Parses and reparses Blocks.

#![no_main]

use blockscope_tree::Language;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| blockscope_fuzz::parse(bytes, Language::Blocks));
