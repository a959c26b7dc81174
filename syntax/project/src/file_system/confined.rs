//! The part of a file system that a sandboxed program may read.

use std::ffi::OsString;
use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_message::Message;

use super::{FileKind, FileSystem, describe_io_error};
use crate::{Overrides, SETTINGS_FILE, Settings, read_error};

/// Lets only the regular files below some roots be read. Every other path is forbidden, whether or
/// not it exists.
///
/// A path must be below a root both as it is written and with its links resolved. The first test
/// keeps a program from probing the rest of the disk or a network.
#[derive(Clone)]
pub struct Confined {
    inner: Arc<dyn FileSystem + Send + Sync>,
    roots: Vec<Root>,
    /// Whether the `blockscope.toml` of a folder above a root may be read too.
    shows_settings: bool,
    /// Files with this extension are forbidden even below a root.
    hidden_extension: Option<&'static str>,
}

/// A folder or a single file. Both paths are absolute.
#[derive(Clone)]
struct Root {
    written: PathBuf,
    real: PathBuf,
}

impl Confined {
    /// Only the folder that holds a file.
    pub fn to_folder_of(inner: Arc<dyn FileSystem + Send + Sync>, file: &Path) -> Confined {
        let file = inner.absolute(file);
        let nothing =
            Confined { inner, roots: Vec::new(), shows_settings: false, hidden_extension: None };
        nothing.with_roots(file.parent())
    }

    /// What a program may be loaded from: its folder, its settings, and the libraries and search
    /// paths of `overrides` and of its settings.
    ///
    /// The program's author may have written the settings. So it is an error if they name anything
    /// outside the folder of their own file.
    pub fn to_sources_of(
        inner: Arc<dyn FileSystem + Send + Sync>,
        program: &Path,
        overrides: &Overrides,
    ) -> Result<Confined, Message> {
        let granted = [&overrides.libraries, &overrides.unit_paths, &overrides.include_paths];
        let confined = Confined { shows_settings: true, ..Confined::to_folder_of(inner, program) };
        let confined = confined.with_roots(granted.into_iter().flatten());

        let full_path = confined.absolute(program);
        let has_settings = |folder: &&Path| {
            matches!(confined.kind(&folder.join(SETTINGS_FILE)), Ok(FileKind::File))
        };
        let settings_folder = full_path.ancestors().skip(1).find(has_settings);
        let wider = confined.clone().with_roots(settings_folder);
        let settings = Settings::for_file(&wider, program, overrides)?;
        Ok(confined.with_roots(settings.source_paths()))
    }

    /// The same without the settings files above the roots, which only loading needs.
    pub fn without_settings(self) -> Confined {
        Confined { shows_settings: false, ..self }
    }

    pub fn hiding_extension(self, hidden_extension: Option<&'static str>) -> Confined {
        Confined { hidden_extension, ..self }
    }

    fn with_roots(mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Confined {
        for path in paths {
            let written = self.inner.absolute(path.as_ref());
            // Nothing is below a missing root, but it is reported as missing and not as forbidden.
            let real = self.inner.canonical(&written).unwrap_or_else(|_| written.clone());
            self.roots.push(Root { written, real });
        }
        self
    }

    /// The path without links, if it may be read.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let written = self.inner.absolute(path);
        let is_inside = |real: &Path| self.roots.iter().any(|root| real.starts_with(&root.real));
        if !is_inside(&written) && !self.roots.iter().any(|it| written.starts_with(&it.written)) {
            return self.resolve_settings(&written);
        }
        let real = self.inner.canonical(&written).map_err(|error| {
            let mut parents = written.ancestors().skip(1).map(|it| self.inner.canonical(it));
            let is_root = self.roots.iter().any(|root| root.written == written);
            match is_root || parents.find_map(Result::ok).is_some_and(|it| is_inside(&it)) {
                true => error,
                false => outside(),
            }
        })?;
        if self.is_hidden(&written) || self.is_hidden(&real) {
            return Err(forbidden("the sandbox hides the expected outputs"));
        }
        if is_inside(&real) { Ok(real) } else { Err(outside()) }
    }

    /// A settings file above a root must not be a link that leaves its folder.
    fn resolve_settings(&self, written: &Path) -> io::Result<PathBuf> {
        let folder = self.settings_folder(written).ok_or_else(outside)?;
        let real = self.inner.canonical(written)?;
        if real.starts_with(self.inner.canonical(folder)?) { Ok(real) } else { Err(outside()) }
    }

    /// The folder of a settings file that applies to a root.
    fn settings_folder<'a>(&self, written: &'a Path) -> Option<&'a Path> {
        let is_above = |folder: &&Path| self.roots.iter().any(|it| it.written.starts_with(folder));
        written
            .parent()
            .filter(|_| self.shows_settings && written.ends_with(SETTINGS_FILE))
            .filter(is_above)
    }

    fn is_hidden(&self, path: &Path) -> bool {
        let pair = path.extension().zip(self.hidden_extension);
        pair.is_some_and(|(own, hidden)| own.eq_ignore_ascii_case(hidden))
    }
}

impl FileSystem for Confined {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + '_>> {
        let real = self.resolve(path)?;
        match self.inner.kind(&real)? {
            FileKind::Other => Err(forbidden("the sandbox allows no pipes or devices")),
            FileKind::File | FileKind::Folder => self.inner.open(&real),
        }
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        let written = self.inner.absolute(path);
        // Settings that may not be read are an error, and must not be passed over in silence.
        if self.settings_folder(&written).is_some() {
            return self.inner.kind(&written);
        }
        self.inner.kind(&self.resolve(&written)?)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.inner.entries(&self.resolve(folder)?)
    }

    fn files_below(&self, folder: &Path) -> Result<Vec<PathBuf>, Message> {
        self.resolve(folder).map_err(|error| read_error(folder, describe_io_error(&error)))?;
        self.inner.files_below(folder)
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.inner.absolute(path)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.resolve(path)
    }

    fn current_folder(&self) -> Option<PathBuf> {
        self.inner.current_folder()
    }

    fn modified(&self, path: &Path) -> Option<u64> {
        self.inner.modified(&self.resolve(path).ok()?)
    }
}

fn outside() -> io::Error {
    forbidden("it is outside the sandbox")
}

fn forbidden(reason: &'static str) -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, Forbidden(reason))
}

/// Why the sandbox does not let a path be read.
#[derive(Debug)]
pub(super) struct Forbidden(&'static str);

impl fmt::Display for Forbidden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "permission is denied, because {}", self.0)
    }
}

impl std::error::Error for Forbidden {}
