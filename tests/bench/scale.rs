//! `cargo bench --bench scale` runs each command on an input, and on one with ten times the work.

#[allow(dead_code, reason = "the other languages and shapes are for the editor's benchmark")]
mod big_program;
mod cost;
#[path = "../support/mod.rs"]
mod support;

use std::fs::File;
use std::process::{Command, Stdio};

use crate::big_program::{Language, Shape, program};
use crate::cost::Cost;
use crate::support::{BINARY, Folder};

/// The best round counts, since whatever else the computer does can only slow one down.
const ROUNDS: usize = 3;

/// Loops over strings and dynamic arrays, each under a case label with its name.
const LOOPS: &str = include_str!("../../debugger/vm/tests/machine/loops.pas");
/// The file in a folder that is the standard input, if there is one.
const INPUT: &str = "input.txt";

fn main() {
    println!("{:<38}{:>18}{:>18}{:>14}", "", "this size", "ten times", "growth");
    // A child's peak memory starts at this process's, so the inputs that are small come first.
    compare("run", 1_000_000, "closures", &["run", "main.blk"], short_lived_closures);
    compare("run", 1_000_000, "frames", &["run", "main.alg"], deep_recursion);
    for name in
        LOOPS.lines().filter_map(|line| Some(line.strip_prefix("    '")?.split_once("':")?.0))
    {
        compare(name, 400_000, "times", &["run", "main.pas"], |count| {
            Folder::new().with("main.pas", LOOPS).with(INPUT, format!("{name}\n{count}\n"))
        });
    }
    compare("check", 900, "nested routines", &["check"], nested_routines);
    compare("check", 10_000, "fields", &["check"], many_fields);
    compare("check", 1_000, "files", &["check"], many_files);
    compare("check", 50_000, "lines", &["check"], long_file);
    compare("fmt", 50_000, "lines", &["fmt"], long_file);
    compare("run", 50_000, "lines", &["run", "main.alg"], long_file);
}

fn compare(
    title: &str,
    size: usize,
    unit: &str,
    arguments: &[&str],
    input: impl Fn(usize) -> Folder,
) {
    let [small, large] = [size, 10 * size].map(|size| {
        let rounds = (0..ROUNDS).map(|_| {
            let folder = input(size);
            let mut command = Command::new(BINARY);
            command.args(arguments).current_dir(folder.path());
            command.stdin(File::open(folder.path().join(INPUT)).map_or(Stdio::null(), Stdio::from));
            Cost::of(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
        });
        rounds.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
    });
    let show = |cost: &Cost| format!("{:>7.2} s{:>5} MiB", cost.seconds, cost.mebibytes);
    println!(
        "{:<38}{}{}{:>7.1}{:>7.1}",
        format!("{title}, {size} {unit}"),
        show(&small),
        show(&large),
        large.seconds / small.seconds,
        large.mebibytes as f64 / small.mebibytes as f64,
    );
}

fn long_file(lines: usize) -> Folder {
    Folder::new().with("main.alg", program(Language::Algol, Shape::Nested, lines))
}

/// Each function uses a global, a standard name, and a variable from half way out.
fn nested_routines(depth: usize) -> Folder {
    let heading = |n| format!("function f{n}: integer;\nvar v{n}: integer;\n");
    let body =
        |n| format!("begin v{n} := g; writeln(v{}); f{n} := f{}() end;\n", n / 2, (n + 1) % depth);
    let parts = (0..depth).map(heading).chain((0..depth).rev().map(body));
    let text = format!("var g: integer;\n{}begin g := 1; f0 end.", parts.collect::<String>());
    Folder::new().with("main.pas", text)
}

fn many_fields(count: usize) -> Folder {
    let fields: String = (0..count).map(|n| format!("f{n}: integer;\n")).collect();
    let uses: String =
        (0..count).map(|n| format!("r.f{n} := 1; with r do s.f{n} := f{n}; s := r;\n")).collect();
    Folder::new().with("main.pas", format!("var r, s: record {fields} end;\nbegin {uses} end."))
}

fn many_files(count: usize) -> Folder {
    let text = program(Language::Algol, Shape::Nested, 100);
    (0..count).fold(Folder::new(), |folder, number| {
        folder.with(&format!("{}/{number}.alg", number / 100), &text)
    })
}

fn deep_recursion(frames: usize) -> Folder {
    let program = format!(
        "begin integer procedure depth(n); value n; integer n;
           depth := if n = 0 then 0 else depth(n - 1) + 1;
           outinteger(1, depth({frames}))
         end"
    );
    Folder::new().with("main.alg", program)
}

fn short_lived_closures(count: usize) -> Folder {
    let program = format!(
        "int(int) adder(int step) {{ return int(int n) {{ return n + step; }}; }}
         int total = 0;
         for (int i = 0; i < {count}; i++) total = adder(i % 3)(total);
         write(total);"
    );
    Folder::new().with("main.blk", program)
}
