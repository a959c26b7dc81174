//! Checks, compiles and runs a program in any language, under a budget of steps.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| blockscope_fuzz::run(bytes));
