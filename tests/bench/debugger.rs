//! `cargo bench --bench debugger [-- PART…]` measures what the debugger costs.
//!
//! The parts are `overhead`, `conditions`, `history`, `depth` and `breakpoints`. Conditions are
//! compared with debugpy's if `python3` can import it.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../dap/client/mod.rs"]
mod client;
mod cost;
#[path = "../support/mod.rs"]
mod support;

use std::process::{Command, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

use crate::client::{Client, binary};
use crate::cost::Cost;

const PROGRAMS: [&str; 6] = ["calls", "closures", "matrix", "queens", "sieve", "thunks"];

/// The best round counts, since whatever else the computer does can only slow one down.
const ROUNDS: usize = 3;

fn main() {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let parts: [(&str, fn()); 5] = [
        ("overhead", overhead),
        ("conditions", conditions),
        ("history", history),
        ("depth", depth),
        ("breakpoints", breakpoints),
    ];
    for (name, part) in parts {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            part();
        }
    }
}

fn overhead() {
    println!("\nProcessor time of `run`, and the ratio to it with history and a breakpoint");
    for name in PROGRAMS {
        let path = support::root().join("tests/bench/programs").join(name).with_extension("alg");
        let text = std::fs::read_to_string(&path).unwrap();
        let (mut plain, mut debugged) = (f64::INFINITY, f64::INFINITY);
        for _ in 0..ROUNDS {
            let mut command = Command::new(binary());
            command.arg("run").arg(&path).stdout(Stdio::null());
            plain = plain.min(Cost::of(command.spawn().unwrap()).seconds);
            let mut client = ours(&text);
            client.set_breakpoints(json!([{"line": text.trim_end().lines().count()}]));
            client.start();
            client.stopped();
            debugged = debugged.min(finish(client).seconds);
        }
        println!("{name:<10}{plain:>6.2} s{:>6.2}", debugged / plain);
    }
}

fn conditions() {
    println!("\nFalse conditions tested in a second of processor time");
    let rounds = 10_000_000;
    let program = format!(
        "begin procedure count (n); integer n;
         begin integer i, sum; sum := 0;
           for i := 1 step 1 until n do
             sum := sum + 1
         end; count ({rounds}) end"
    );
    let once = |_| {
        let mut client = ours(&program);
        client.set_breakpoints(json!([{"line": 4, "condition": "i = n + 1"}]));
        client.start();
        assert_eq!(client.event("breakpoint")["breakpoint"]["verified"], true);
        client.ended();
        f64::from(rounds) / finish(client).seconds
    };
    let rate = (0..ROUNDS).map(once).fold(0.0, f64::max);
    println!("blockscope {rate:>12.0}");
    let import = Command::new("python3").args(["-c", "import debugpy"]).output();
    if import.is_ok_and(|it| it.status.success()) {
        let theirs = (0..ROUNDS).map(|_| debugpy_rate()).fold(0.0, f64::max);
        println!("debugpy    {theirs:>12.0}\nratio      {:>12.0}", rate / theirs);
    }
}

fn debugpy_rate() -> f64 {
    let program = "import time
def count(n):
    total = 0
    for i in range(1, n + 1):
        total = total + 1
start = time.process_time()
count(100_000)
print(100_000 / (time.process_time() - start))
";
    let mut client =
        Client::connect(Command::new("python3").args(["-m", "debugpy.adapter"]), false);
    client.program = client.write_file("count.py", program);
    client.request("initialize", json!({"adapterID": "debugpy", "linesStartAt1": true}));
    client.send("launch", json!({"program": client.program, "console": "internalConsole"}));
    client.event("initialized");
    let set = client.set_breakpoints(json!([{"line": 5, "condition": "i == n + 1"}]));
    assert_eq!(set[0]["verified"], true);
    client.request("configurationDone", json!({}));
    client.event("terminated");
    client.request("disconnect", json!({}));
    client.output("stdout").trim().parse().unwrap()
}

fn history() {
    println!("\nA step back after a long loop: the first, the median of 50, and the most memory");
    for instructions in [1_000_000, 1_000_000_000] {
        // A round is at least four instructions.
        let mut client = ours(&format!(
            "begin integer i, k; integer array a[0:1023];
               for i := 1 step 1 until {} do
                 begin k := i % 1000000; a[k] := i; k := k + 1 end;
               outinteger (1, i)
             end",
            instructions / 4
        ))
        .stopped_at("outinteger");
        let mut times: Vec<_> = (0..50).map(|_| milliseconds(|| step_back(&mut client))).collect();
        let first = times[0];
        times.sort_by(f64::total_cmp);
        let memory = finish(client).mebibytes;
        println!(
            "{instructions:>10} instructions{first:>7.2} ms{:>7.2} ms{memory:>6} MiB",
            times[25]
        );
    }
}

fn depth() {
    println!("\nA deep stack: all of it asked for, a step back, and the session's processor time");
    for frames in [1_000_000, 10_000_000] {
        let mut client = ours(&format!(
            "begin procedure dive (n); value n; integer n;
               if n < {frames} then dive (n + 1) else
                 outinteger (1, n);
               dive (2)
             end"
        ))
        .stopped_at("outinteger");
        let listing = milliseconds(|| drop(client.frames()));
        let back = milliseconds(|| step_back(&mut client));
        let Cost { seconds, mebibytes: memory } = finish(client);
        println!(
            "{frames:>10} frames{listing:>7.0} ms{back:>7.0} ms{seconds:>7.2} s{memory:>6} MiB"
        );
    }
}

fn breakpoints() {
    println!("\nProcessor time to set a conditional breakpoint on every line, and pass them all");
    for count in [1_000, 10_000] {
        let mut client =
            ours(&format!("begin integer i; i := 0;\n{} end", "i := i + 1;\n".repeat(count)));
        let breakpoint = |line| json!({"line": line + 2, "condition": "i < 0"});
        client.launch(json!({})).unwrap();
        client.set_breakpoints((0..count).map(breakpoint).collect());
        client.request("configurationDone", Value::Null);
        client.ended();
        let Cost { seconds, mebibytes: memory } = finish(client);
        println!("{count:>10} breakpoints{seconds:>7.2} s{memory:>6} MiB");
    }
}

/// An adapter whose messages are not checked, since that would be timed too.
fn ours(program: &str) -> Client {
    let mut client = Client::connect(Command::new(binary()).arg("dap"), false);
    client.program = client.write_file("bench.alg", program);
    client.request("initialize", json!({}));
    client
}

fn step_back(client: &mut Client) {
    client.resume("stepBack");
    client.stopped();
}

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}

fn finish(mut client: Client) -> Cost {
    client.close_input();
    Cost::of(client.child.take().unwrap())
}
