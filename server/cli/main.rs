//! The `blockscope` binary.

fn main() {}
