//! `cargo bench --bench speed [-- NAME…]` runs each program of `programs/` beside its twin in Lua,
//! and beside MARST's translation of it if `marst` is on the path.
//!
//! It checks that all print the same, and shows each one's processor time as a share of Lua's.

#[allow(dead_code, reason = "memory is not shown here")]
mod cost;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use crate::cost::Cost;

/// The means are taken over these, which exist in every language.
const CORE: [&str; 6] = ["calls", "closures", "matrix", "queens", "sieve", "thunks"];
/// Other kinds of work, so that tuning does not serve the first six alone.
const OTHERS: [&str; 5] = ["growth", "integrals", "orbits", "trees", "words"];

const COLUMNS: [&str; 3] = ["ALGOL", "Pascal", "MARST"];

/// The best round counts, since whatever else the computer does can only slow one down.
const ROUNDS: usize = 5;

type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    report().map_or_else(
        |failure| {
            eprintln!("error: {failure}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn report() -> Result<(), Failure> {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let folder = tempfile::tempdir()?;
    let mut core = Vec::new();
    print_row("", "lua5.4", COLUMNS.map(str::to_owned));
    for name in CORE.into_iter().chain(OTHERS) {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            let (lua, ratios) = measure(name, folder.path())?;
            print_row(name, &format!("{lua:.2} s"), ratios.map(show));
            core.extend(CORE.contains(&name).then_some(ratios));
        }
        if Some(&name) == CORE.last() && core.len() == CORE.len() {
            let means = std::array::from_fn(|column| mean(core.iter().map(|row| row[column])));
            print_row("geometric mean", "", means.map(show));
        }
    }
    Ok(())
}

fn print_row(name: &str, lua: &str, [algol, pascal, marst]: [String; 3]) {
    println!("{name:<15}{lua:>8}{algol:>8}{pascal:>8}{marst:>8}");
}

fn show(ratio: Option<f64>) -> String {
    ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.2}"))
}

fn mean(ratios: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    Some(ratios.product::<Option<f64>>()?.powf(1.0 / CORE.len() as f64))
}

/// Lua's seconds, and the ratio to them for each column.
fn measure(name: &str, folder: &Path) -> Result<(f64, [Option<f64>; 3]), Failure> {
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bench/programs");
    let source = |extension| programs.join(name).with_extension(extension);
    let ours = |path: PathBuf| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_blockscope"));
        command.arg("run").arg(&path);
        path.exists().then_some(command)
    };
    let mut lua = Command::new("lua5.4");
    lua.arg(source("lua"));
    let mut commands =
        [ours(source("alg")), ours(source("pas")), translate(&source("alg"), folder)?];
    let (mut lua_seconds, mut seconds) = (f64::INFINITY, [None; 3]);
    for _ in 0..ROUNDS {
        let (expected, time) = run(&mut lua)?;
        lua_seconds = lua_seconds.min(time);
        for (command, best) in commands.iter_mut().zip(&mut seconds) {
            let Some(command) = command else { continue };
            let (output, time) = run(command)?;
            if output != expected {
                return Err(
                    format!("{command:?} prints {output}, but Lua prints {expected}").into()
                );
            }
            *best = Some(time.min(best.unwrap_or(time)));
        }
    }
    Ok((lua_seconds, seconds.map(|time| Some(time? / lua_seconds))))
}

/// Compiles a program by way of C, unless it or MARST is missing.
fn translate(source: &Path, folder: &Path) -> Result<Option<Command>, Failure> {
    if !source.exists() || Command::new("marst").arg("--version").output().is_err() {
        return Ok(None);
    }
    let (c, binary) = (folder.join("program.c"), folder.join("program"));
    run(Command::new("marst").arg("--nowarn").arg(source).arg("-o").arg(&c))?;
    run(Command::new("cc")
        .args(["-O2", "-w"])
        .arg(&c)
        .args(["-lalgol", "-lm", "-o"])
        .arg(&binary))?;
    Ok(Some(Command::new(binary)))
}

/// What a command prints, and its seconds of processor time.
fn run(command: &mut Command) -> Result<(String, f64), Failure> {
    let spawned = command.stdout(Stdio::piped()).spawn();
    let mut child = spawned.map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let mut output = String::new();
    child.stdout.take().ok_or("no pipe")?.read_to_string(&mut output)?;
    Ok((output.trim().to_owned(), Cost::of(child).seconds))
}
