//! The source files that `check` and `fmt` work on.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_disk::{Disk, Excludes, find_sources};
use blockscope_message::Message;
use blockscope_project::{Overrides, Settings, SourceFile};
use blockscope_tree::Language;
use clap::Args;

use crate::rewrite::SynchronizedDisk;
use crate::{Status, console, parallel};

/// What standard input is called, unless it is given a name.
pub(crate) const STANDARD_INPUT: &str = "<stdin>";

#[derive(Args)]
pub(crate) struct PathArguments {
    /// Files and folders. `-` means standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
    /// Skip files and folders that match this pattern, written as in .gitignore
    #[arg(long, value_name = "PATTERN")]
    exclude: Vec<String>,
    /// Skip an excluded file even if it is named on the command line
    #[arg(long)]
    force_exclude: bool,
    /// Treat standard input as this file, to choose its language and settings
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
}

/// One file to work on.
pub(crate) struct InputFile {
    pub(crate) path: PathBuf,
    pub(crate) settings: Arc<Settings>,
    pub(crate) is_standard_input: bool,
}

/// The files that the path arguments expand to.
pub(crate) struct Batch {
    /// The files and folders that were named.
    pub(crate) arguments: Vec<PathBuf>,
    /// In a stable order.
    pub(crate) inputs: Vec<InputFile>,
    /// Folders that could not be searched, or the error that no file was found.
    pub(crate) errors: Vec<Message>,
}

impl PathArguments {
    pub(crate) fn find(&self, overrides: &Overrides) -> Batch {
        let (dashes, paths): (Vec<_>, Vec<_>) =
            self.paths.iter().cloned().partition(|path| path == Path::new("-"));
        let excludes = Excludes { patterns: self.exclude.clone(), is_forced: self.force_exclude };
        let sources = find_sources(&paths, &excludes, overrides);
        let input = |(path, settings)| InputFile { path, settings, is_standard_input: false };
        let mut batch = Batch {
            arguments: paths,
            inputs: sources.files.into_iter().map(input).collect(),
            errors: sources.errors,
        };
        if !dashes.is_empty() {
            match self.standard_input(overrides) {
                Ok(input) => batch.inputs.insert(0, input),
                Err(error) => batch.errors.push(error),
            }
        }
        // A pre-commit hook passes the changed files, and all of them may be excluded.
        let is_expected = sources.has_excluded && self.force_exclude;
        if batch.inputs.is_empty() && batch.errors.is_empty() && !is_expected {
            batch.errors.push(nothing_found(&batch.arguments, sources.has_excluded));
        }
        batch
    }

    fn standard_input(&self, overrides: &Overrides) -> Result<InputFile, Message> {
        let path = self.stdin_filename.clone().unwrap_or_else(|| STANDARD_INPUT.into());
        let mut settings = Settings::for_file(&Disk, &path, overrides)?;
        if settings.language_of(&path).is_none() {
            Arc::make_mut(&mut settings).language = Some(Language::default());
        }
        Ok(InputFile { path, settings, is_standard_input: true })
    }
}

fn nothing_found(paths: &[PathBuf], has_excluded: bool) -> Message {
    let paths: Vec<_> = paths.iter().map(|path| format!("`{}`", path.display())).collect();
    let endings = Language::ALL.map(|language| language.extensions().join(", .")).join(", .");
    let shared = Language::Pascal.shared_extensions().join(", .");
    Message::error(format!("found no source file in {}", paths.join(", "))).with_help(
        match has_excluded {
            true => "some files or folders there are excluded".to_owned(),
            false => format!(
                "a source file's name ends in .{endings}, or for a Pascal program or unit \
                 in .{shared}; hidden and ignored files are skipped"
            ),
        },
    )
}

impl InputFile {
    pub(crate) fn read(&self) -> Result<SourceFile, Message> {
        match self.is_standard_input {
            true => {
                SourceFile::read_from(&self.path, std::io::stdin().lock(), self.settings.encoding)
            }
            false => SourceFile::read(&SynchronizedDisk, &self.path, self.settings.encoding),
        }
    }
}

impl Batch {
    /// Does `work` for each input, on all processors and on large stacks. Each thread has a `State`
    /// of its own. The results are in the order of the inputs; where the work panicked, there is
    /// an error, which has been reported.
    pub(crate) fn map<State: Default, T: Send>(
        &self,
        work: impl Fn(&mut State, &InputFile) -> T + Sync,
    ) -> Vec<Result<T, Status>> {
        parallel::map(&self.inputs, parallel::processors(), "files", |state, input| {
            panic::catch_unwind(AssertUnwindSafe(|| work(state, input))).map_err(|_| {
                *state = State::default();
                console::report(&Message::error(format!(
                    "skipped `{}` because of an internal error",
                    input.path.display()
                )));
                Status::InternalError
            })
        })
    }
}
