//! Runs the built binary in a folder of its own, as a user would.

// Each test binary uses its own part of this module.
#![allow(dead_code)]

pub(crate) mod free_pascal;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_blockscope");

/// The root of the repository.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Whether `../shared` exists, which holds third-party test programs and the protocols' schemas.
pub(crate) fn has_shared() -> bool {
    root().join("../shared").exists()
}

/// A path in `../shared`, which must exist. Mark the test with `#[ignore = "needs ../shared"]`.
#[track_caller]
pub(crate) fn shared(path: &str) -> PathBuf {
    let path = root().join("../shared").join(path);
    assert!(path.exists(), "this test needs {}", path.display());
    path
}

/// The files in a folder and its subfolders, sorted.
pub(crate) fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// A temporary working folder.
pub(crate) struct Folder(TempDir);

#[derive(Debug, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    /// Adds a file, and a further one for each line `//- NAME` in its text.
    pub(crate) fn with_files(self, name: &str, text: &str) -> Folder {
        let mut parts = text.split("\n//- ");
        let first = self.with(name, parts.next().unwrap());
        parts.map(|it| it.split_once('\n').unwrap()).fold(first, |all, it| all.with(it.0, it.1))
    }

    pub(crate) fn run(&self, arguments: &[&str]) -> Outcome {
        self.run_with_input(arguments, "")
    }

    pub(crate) fn run_with_input(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Outcome {
        run_in(self.path(), arguments, input.as_ref())
    }
}

pub(crate) fn run_in(folder: &Path, arguments: &[&str], input: &[u8]) -> Outcome {
    execute(Command::new(BINARY).args(arguments), folder, input)
}

fn execute(command: &mut Command, folder: &Path, input: &[u8]) -> Outcome {
    let mut child = command
        .current_dir(folder)
        .env("NO_COLOR", "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A program may end without reading all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    let status = output.status.code().unwrap_or_else(|| panic!("killed by a signal: {stderr}"));
    Outcome { status, stdout, stderr }
}

impl Outcome {
    /// The standard output of a command that must have succeeded.
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self.stdout
    }
}
