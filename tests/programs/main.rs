//! Runs each program in the folders beside this file, as a test that is named after its path.
//!
//! A program ends with its expected results. `docs/developing.md` describes how to write them.

mod expectation;
mod self_test;
#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use expectation::Run;
use libtest_mimic::{Arguments, Completion, Failed, Trial};
use similar::Algorithm;
use support::{Folder, free_pascal};

/// The programs in this folder are also compiled with Free Pascal.
const FREE_PASCAL_FOLDER: &str = "pascal/free_pascal";

fn main() -> ExitCode {
    let folder = support::root().join("tests/programs");
    let is_update = std::env::var_os("UPDATE_EXPECT").is_some();
    let mut trials = self_test::trials();
    // Every file in a subfolder is a test, so one with a wrong extension fails and is noticed.
    for path in support::files_in(&folder).into_iter().filter(|it| it.parent() != Some(&folder)) {
        let relative = path.strip_prefix(&folder).unwrap();
        let name = relative.with_extension("").to_str().unwrap().replace(['/', '\\'], "::");
        let file = TestFile::read(&path);
        if relative.starts_with(FREE_PASCAL_FOLDER) {
            let file = file.clone();
            trials.push(Trial::ignorable_test(format!("{name}::fpc"), || file?.check_with_fpc()));
        }
        trials.push(Trial::test(
            name,
            move || if is_update { file?.update() } else { file?.check() },
        ));
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

#[derive(Clone)]
struct TestFile {
    path: PathBuf,
    program: String,
    expected: Vec<Run>,
}

impl TestFile {
    fn read(path: &Path) -> Result<TestFile, String> {
        let text = std::fs::read_to_string(path).map_err(|error| error.to_string());
        text.and_then(|text| TestFile::parse(path, &text))
            .map_err(|error| format!("{}: {error}", path.display()))
    }

    fn parse(path: &Path, text: &str) -> Result<TestFile, String> {
        if !path.extension().is_some_and(|it| it == "alg" || it == "pas" || it == "blk") {
            return Err("a test program's name must end in .alg, .pas or .blk".to_owned());
        }
        let (program, expected) = expectation::parse(text)?;
        Ok(TestFile { path: path.to_owned(), program: format!("{program}\n"), expected })
    }

    /// The program is copied to `a.EXTENSION`, so that messages do not depend on the test's name.
    fn run(&self, run: &Run) -> Run {
        let name = format!("a.{}", self.path.extension().unwrap().display());
        let arguments: Vec<_> =
            ["run", &name].into_iter().chain(run.flags.split_whitespace()).collect();
        let folder = Folder::new().with_files(&name, &self.program);
        run.with_result(folder.run_with_input(&arguments, &run.stdin))
    }

    fn actual(&self) -> Vec<Run> {
        self.expected.iter().map(|run| self.run(run)).collect()
    }

    fn check(&self) -> Result<(), Failed> {
        let actual = self.actual();
        if actual == self.expected {
            return Ok(());
        }
        let problem = match self.expected.iter().all(|run| run.has_result) {
            true => "the result differs (- expected, + actual)",
            false => "no expected result is given (+ actual)",
        };
        let (path, diff) = (self.path.display(), diff(&self.expected, &actual));
        Err(format!("{path}: {problem}\n{diff}To accept it, run again with UPDATE_EXPECT=1.")
            .into())
    }

    fn update(&self) -> Result<(), Failed> {
        let actual = self.actual();
        if actual != self.expected {
            let text = format!("{}\n{}", self.program, expectation::render(&actual));
            std::fs::write(&self.path, text)?;
        }
        Ok(())
    }

    /// This compares with blockscope's result and not with the file's, so that it also fails
    /// while `UPDATE_EXPECT` writes a wrong result into the file.
    fn check_with_fpc(&self) -> Result<Completion, Failed> {
        if !free_pascal::is_installed() {
            return Ok(Completion::ignored_with(format!("needs {}", free_pascal::VERSION)));
        }
        let ours = self.actual();
        let run = |run: &Run| run.with_result(free_pascal::run(&self.program, &run.stdin));
        let theirs: Vec<_> = self.expected.iter().map(run).collect();
        if ours == theirs {
            return Ok(Completion::Completed);
        }
        let (path, diff) = (self.path.display(), diff(&theirs, &ours));
        Err(format!("{path}: the results differ (- Free Pascal, + blockscope)\n{diff}").into())
    }
}

fn diff(old: &[Run], new: &[Run]) -> String {
    let texts = [old, new].map(expectation::render);
    let [old, new] = texts.each_ref().map(|text| text.lines().collect::<Vec<_>>());
    let operations = similar::capture_diff_slices(Algorithm::Myers, &old, &new);
    let changes = operations.iter().flat_map(|operation| operation.iter_changes(&old, &new));
    changes.map(|change| format!("{} {}\n", change.tag(), change.value())).collect()
}
