//! Generated programs must print what a plain reference evaluator prints.
//!
//! `BLOCKSCOPE_SEEDS=10000` tries more of them.

// The debugger's own tests use the rest of it.
#[allow(dead_code)]
#[path = "../dap/client/mod.rs"]
mod client;
mod generator;
mod program;
mod reference;
#[path = "../support/mod.rs"]
mod support;

use client::Client;
use serde_json::json;
use support::Folder;

/// Calls `check` with each seed's program, its output, and whether it ends in an error.
fn for_each_program(default_seeds: u64, check: impl Fn(u64, &str, &str, bool) + Sync) {
    let seeds = std::env::var("BLOCKSCOPE_SEEDS").map_or(default_seeds, |it| it.parse().unwrap());
    let printed = blockscope_tree::with_large_stack(|| {
        let mut printed = 0;
        for seed in 0..seeds {
            let program = generator::generate(seed);
            if let Some((output, fails)) = reference::run(&program) {
                check(seed, &program::source(&program), &output, fails);
                printed += output.matches(' ').count() as u64;
            }
        }
        printed
    });
    assert!(printed > 5 * seeds, "the programs print too little to prove much: {printed} numbers");
}

#[test]
fn the_machine_agrees_with_the_reference() {
    for_each_program(150, |seed, source, output, fails| {
        let run = Folder::new().with("a.alg", source).run(&["run", "a.alg"]);
        let expected = (if fails { 3 } else { 0 }, output);
        assert_eq!((run.status, &*run.stdout), expected, "seed {seed}\n{source}\n{}", run.stderr);
    });
}

#[test]
fn the_debugger_agrees_with_the_reference() {
    for_each_program(40, |seed, source, output, fails| {
        let mut client = Client::algol(source);
        // A condition that never holds, on every line, makes it watch the whole run.
        let lines = 1..=source.lines().count();
        client.set_breakpoints(
            lines.map(|line| json!({"line": line, "condition": "fuel > 999"})).collect(),
        );
        client.set_filters(&[]);
        client.start();
        let status = client.ended();
        let expected = (if fails { 3 } else { 0 }, output);
        assert_eq!((status, &*client.output("stdout")), expected, "seed {seed}\n{source}");
    });
}
