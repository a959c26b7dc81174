//! `cargo bench --bench fpc_source -- FOLDER` checks and formats Free Pascal's own source, and
//! changes none of it. With `units` or `files` after the folder, it does only that half.

#[path = "../support/mod.rs"]
mod support;

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use blockscope_tree::{Language, ParseOptions, SyntaxKind, parse, with_large_stack};

use crate::support::{BINARY, Folder, files_in};

/// A command that takes longer than this for each of its arguments counts as hanging.
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// The folders that hold units for systems other than Linux.
#[rustfmt::skip]
const OTHER_SYSTEMS: &[&str] = &[
    "amicommon", "amiga", "android", "aros", "emx", "go32v2", "msdos", "netware", "netwcomn",
    "netwlibc", "os2", "os2commn", "watcom", "win", "win16", "wince",
];

/// Where a package keeps its include files, relative to a unit's folder or one above that.
const INCLUDE_FOLDERS: &[&str] = &["", "linux", "unix", "inc", "src", "src/base"];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let Some(root) = arguments.first().map(Path::new) else {
        println!("Give the folder of the source, such as /usr/share/fpcsrc/3.2.2.");
        return ExitCode::SUCCESS;
    };
    let has_ending = |path: &PathBuf| {
        path.extension().is_some_and(|it| it == "pas" || it == "pp" || it == "inc")
    };
    let files = Vec::from_iter(files_in(root).into_iter().filter(has_ending));
    let is_wanted = |half| arguments.get(1).is_none_or(|it| it == half);
    let units_pass = !is_wanted("units") || measure_units(root, &files);
    let files_pass = !is_wanted("files") || measure_files(&files);
    if units_pass && files_pass { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Whether 99% of the units have no syntax error and are formatted properly.
fn measure_units(root: &Path, files: &[PathBuf]) -> bool {
    let units =
        with_large_stack(|| Vec::from_iter(files.iter().filter(|it| is_measured_unit(root, it))));
    let failed = count_failures(&units, |unit| {
        try_unit(root, unit).map_err(|why| format!("{}: {why}", unit.display()))
    });
    let (passed, all) = (units.len() - failed, units.len());
    println!("{passed} of {all} units pass: {:.2}%", 100.0 * passed as f64 / all as f64);
    all > 0 && 100 * passed >= 99 * all
}

/// Whether `check` and `fmt` end normally on every file, given no settings.
fn measure_files(files: &[PathBuf]) -> bool {
    let mut folders = BTreeMap::<_, Vec<OsString>>::new();
    for file in files {
        folders.entry(file.parent()).or_default().push(file.into());
    }
    let failed = count_failures(&Vec::from_iter(&folders), |(folder, files)| {
        let commands: [&[&str]; 2] = [&["check", "--format", "concise"], &["fmt", "--check"]];
        let result = commands.iter().try_for_each(|command| run(command, files, &[]).map(drop));
        result.map_err(|why| format!("{}: {why}", folder.unwrap().display()))
    });
    println!("{} files in {} folders: {failed} folders fail", files.len(), folders.len());
    failed == 0
}

/// Prints each failure as it is found.
fn count_failures<T: Sync>(items: &[T], test: impl Fn(&T) -> Result<(), String> + Sync) -> usize {
    let pending = Mutex::new(items.iter());
    let work = || {
        let items = std::iter::from_fn(|| pending.lock().unwrap().next());
        items.filter_map(|item| test(item).err()).inspect(|why| println!("{why}")).count()
    };
    std::thread::scope(|scope| {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        workers.into_iter().map(|worker| worker.join().unwrap()).sum()
    })
}

fn folder_names<'a>(root: &Path, file: &'a Path) -> Vec<&'a str> {
    let folder = file.parent().unwrap().strip_prefix(root).unwrap();
    folder.iter().map(|name| name.to_str().unwrap()).collect()
}

fn is_measured_unit(root: &Path, file: &Path) -> bool {
    let is_in_scope = match &folder_names(root, file)[..] {
        ["compiler", ..] => true,
        ["packages", package, inner @ ..] => {
            (package.starts_with("fcl-") || package.starts_with("rtl-"))
                && !inner.iter().any(|name| OTHER_SYSTEMS.contains(name))
        }
        _ => false,
    };
    let is_unit = || {
        let text = String::from_utf8_lossy(&std::fs::read(file).unwrap()).into_owned();
        let tree = parse(&text, ParseOptions::new(Language::Pascal)).syntax();
        tree.descendants().take(4).any(|node| node.kind() == SyntaxKind::UNIT_HEADING)
    };
    is_in_scope && file.extension().is_some_and(|it| it != "inc") && is_unit()
}

/// The include paths and defines that a unit is built with. Each of the compiler's back ends is
/// built for its own processor.
fn flags(root: &Path, unit: &Path) -> Vec<OsString> {
    let names = folder_names(root, unit);
    let above = unit.ancestors().skip(1).take(names.len());
    let mut folders =
        Vec::from_iter(above.flat_map(|it| INCLUDE_FOLDERS.iter().map(|name| it.join(name))));
    folders.push(root.join("rtl/inc"));
    let mut flags = Vec::new();
    if names[0] == "compiler" {
        let (symbol, own, family) = match names.get(1).copied().unwrap_or_default() {
            "mips" => ("mipsel", "mips", "mips"),
            "ppcgen" => ("powerpc", "powerpc", "ppcgen"),
            "sparcgen" => ("sparc", "sparc", "sparcgen"),
            name @ ("i386" | "i8086") => (name, name, "x86"),
            name @ ("powerpc" | "powerpc64") => (name, name, "ppcgen"),
            name @ ("sparc" | "sparc64") => (name, name, "sparcgen"),
            name @ ("aarch64" | "arm" | "avr" | "jvm" | "m68k") => (name, name, name),
            _ => ("x86_64", "x86_64", "x86"),
        };
        folders.extend([own, family].map(|name| root.join("compiler").join(name)));
        flags.extend(["--define".into(), symbol.into()]);
    }
    for folder in folders.into_iter().filter(|it| it.is_dir()) {
        flags.extend(["--include-path".into(), folder.into()]);
    }
    flags
}

fn try_unit(root: &Path, unit: &Path) -> Result<(), String> {
    // The units that it uses do not affect its syntax. In an empty folder they are not found, which
    // saves analysing them again for each unit.
    let (folder, original) = (Folder::new(), std::fs::read(unit).unwrap());
    let name = folder.path().join(unit.file_name().unwrap());
    let arguments = [vec![name.into()], flags(root, unit)].concat();
    let (_, report) =
        run(&["check", "--format", "json", "-", "--stdin-filename"], &arguments, &original)?;
    let report: serde_json::Value = serde_json::from_slice(&report).map_err(|it| it.to_string())?;
    let diagnostics = report["diagnostics"].as_array().unwrap();
    // A unit that lacks an include file has not been read in full.
    let is_fault =
        |it: &&serde_json::Value| it["code"] == "syntax-error" || it["code"] == "missing-include";
    if let Some(error) = diagnostics.iter().find(is_fault) {
        return Err(format!("line {}: {}", error["line"], error["message"].as_str().unwrap()));
    }

    let format = |text: &[u8]| match run(&["fmt", "-", "--stdin-filename"], &arguments, text)? {
        (0, formatted) => Ok(formatted),
        _ => Err("`fmt` refuses it".to_owned()),
    };
    let formatted = format(&original)?;
    // `fmt` itself compares the tokens. This does not depend on its lexer. 0xA0 is a no-break space.
    let visible = |text: &[u8]| {
        Vec::from_iter(text.iter().copied().filter(|it| !it.is_ascii_whitespace() && *it != 0xa0))
    };
    if visible(&formatted) != visible(&original) {
        return Err("`fmt` changes more than white space".into());
    }
    if format(&formatted)? == formatted { Ok(()) } else { Err("`fmt` is not idempotent".into()) }
}

/// The exit status and the output of a command that neither crashes nor hangs.
fn run(command: &[&str], arguments: &[OsString], input: &[u8]) -> Result<(i32, Vec<u8>), String> {
    let [mut stdin, mut stdout, mut stderr] = [(); 3].map(|()| tempfile::tempfile().unwrap());
    stdin.write_all(input).and_then(|()| stdin.rewind()).unwrap();
    let mut child = Command::new(BINARY)
        .args(command)
        .args(arguments)
        .stdin(stdin)
        .stdout(stdout.try_clone().unwrap())
        .stderr(stderr.try_clone().unwrap())
        .spawn()
        .unwrap();
    let start = Instant::now();
    while child.try_wait().unwrap().is_none()
        && start.elapsed() < TIME_LIMIT * arguments.len() as u32
    {
        std::thread::sleep(Duration::from_millis(2));
    }
    child.kill().unwrap();
    let status = child.wait().unwrap();
    let [output, errors] = [&mut stdout, &mut stderr].map(|file| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
        bytes
    });
    if let Some(code @ (0 | 1)) = status.code() {
        return Ok((code, output));
    }
    let errors = String::from_utf8_lossy(&errors);
    let ending = Vec::from_iter(errors.lines().rev().take(8));
    let ending = Vec::from_iter(ending.into_iter().rev()).join("\n");
    Err(format!("`{}` ends after {:.0?} with {status}\n{ending}", command[0], start.elapsed()))
}
