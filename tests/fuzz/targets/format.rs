//! Formats and converts a program in any language.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| blockscope_fuzz::format(bytes));
