//! A request to run a program, and what the program may then reach.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_project::{
    Confined, FileKind, FileSystem, LoadError, LoadedProgram, Overrides, Settings, load,
    programs_of_unit,
};
use blockscope_runtime::{
    BaseFiles, CHANNEL_VARIABLE_PREFIX, DiskFiles, FileContents, FolderEntries, MemoryFiles,
    ProcessContext,
};

/// The files in a sandbox may take this fraction of the memory limit. Those that are written are
/// held twice: in the file store and in the runtime's state.
const QUOTA_DIVISOR: usize = 4;
const MIN_QUOTA: usize = 16 << 20;

type SharedFileSystem = Arc<dyn FileSystem + Send + Sync>;

#[derive(Clone)]
pub struct Invocation {
    pub program: PathBuf,
    pub overrides: Overrides,
    pub arguments: Vec<String>,
    /// Where the program's own file names start from. An empty path is the current folder.
    pub directory: PathBuf,
    pub sandbox: Option<Sandbox>,
}

/// Confines reading to the program's folder and its libraries, and keeps all writing in memory.
#[derive(Clone, Copy, Default)]
pub struct Sandbox {
    /// The extension of files that the program may not read, even in its own folder.
    pub hidden_extension: Option<&'static str>,
}

/// Makes the [`ProcessContext`] for each run of a loaded program.
pub struct Access {
    readable: ReadableFiles,
    arguments: Vec<String>,
    /// In a sandbox, the most bytes that the program's files may take.
    quota: Option<usize>,
}

#[derive(Clone)]
struct ReadableFiles {
    fs: SharedFileSystem,
    directory: PathBuf,
    /// In a sandbox, a relative name that is forbidden in `directory` is looked for here.
    program_folder: Option<PathBuf>,
}

impl Invocation {
    /// Reads and links the program. Call it on a large stack.
    pub fn load(&self, fs: SharedFileSystem) -> Result<(LoadedProgram, Access), LoadError> {
        let path = self.program.to_string_lossy().into_owned();
        let arguments = [&[path], &self.arguments[..]].concat();
        let directory = self.directory.clone();
        let Some(sandbox) = self.sandbox else {
            let loaded = load(&*fs, &self.program, &self.overrides)?;
            let readable = ReadableFiles { fs, directory, program_folder: None };
            return Ok((loaded, Access { readable, arguments, quota: None }));
        };
        let sources = sandbox.sources(fs, self)?;
        let mut loaded = load(&sources, &self.program, &self.overrides)?;
        self.cap_limits(Arc::make_mut(&mut loaded.settings));
        let program_folder = sources.absolute(&self.program).parent().map(Path::to_owned);
        let fs = Arc::new(sources.without_settings());
        let readable = ReadableFiles { fs, directory, program_folder };
        let quota = Some(MIN_QUOTA.max(loaded.settings.memory_limit / QUOTA_DIVISOR));
        Ok((loaded, Access { readable, arguments, quota }))
    }

    /// If `program` is a Pascal unit, the programs that use it.
    pub fn programs_of_unit(&self, fs: SharedFileSystem) -> Option<Vec<PathBuf>> {
        let find = |fs: &dyn FileSystem| programs_of_unit(fs, &self.program, &self.overrides);
        match self.sandbox {
            Some(sandbox) => find(&sandbox.sources(fs, self).ok()?),
            None => find(&*fs),
        }
    }

    /// The program's author may have written `blockscope.toml`, so it can only lower a limit.
    fn cap_limits(&self, settings: &mut Settings) {
        let (Overrides { memory_limit, history_budget, .. }, default) =
            (&self.overrides, Settings::default());
        settings.memory_limit =
            memory_limit.unwrap_or(settings.memory_limit.min(default.memory_limit));
        settings.history_budget =
            history_budget.unwrap_or(settings.history_budget.min(default.history_budget));
    }
}

impl Sandbox {
    /// The files that a program may be loaded from.
    pub fn sources(self, fs: SharedFileSystem, run: &Invocation) -> Result<Confined, LoadError> {
        let sources = Confined::to_sources_of(fs, &run.program, &run.overrides)?;
        Ok(sources.hiding_extension(self.hidden_extension))
    }
}

impl Access {
    /// For a run that changes the real files, unless it is in a sandbox.
    pub fn context(&self) -> ProcessContext {
        match self.quota {
            Some(_) => self.context_in_memory(),
            None => {
                self.complete(ProcessContext::new(DiskFiles::new(self.readable.directory.clone())))
            }
        }
    }

    /// For a run that reads the real files, but whose changes to them stay in memory.
    pub fn context_in_memory(&self) -> ProcessContext {
        self.complete(ProcessContext::new(MemoryFiles::over(self.readable.clone(), self.quota)))
    }

    fn complete(&self, mut context: ProcessContext) -> ProcessContext {
        context.arguments = self.arguments.clone();
        context.file_quota = self.quota;
        context.env_var = if self.quota.is_some() { sandboxed_env_var } else { env_var };
        context
    }
}

#[expect(clippy::disallowed_methods, reason = "the program's environment is the process's own")]
fn env_var(name: &str) -> Option<String> {
    std::env::var(name).ok()
}

/// Only the variables that name the files of ALGOL's channels. Those files are confined like any.
fn sandboxed_env_var(name: &str) -> Option<String> {
    name.strip_prefix(CHANNEL_VARIABLE_PREFIX)?.parse::<u8>().ok()?;
    env_var(name)
}

impl BaseFiles for ReadableFiles {
    fn read(&self, path: &Path) -> io::Result<FileContents> {
        let file = self.fs.open(&self.directory.join(path)).or_else(|error| {
            let is_forbidden = error.kind() == io::ErrorKind::PermissionDenied;
            let folder = self.program_folder.as_ref().filter(|_| is_forbidden);
            folder.and_then(|folder| self.fs.open(&folder.join(path)).ok()).ok_or(error)
        });
        FileContents::read(file?)
    }

    fn list(&self, folder: &Path) -> io::Result<FolderEntries> {
        let entry = |name: OsString| {
            let path = folder.join(&name);
            match self.fs.kind(&self.absolute(&path)).ok()? {
                FileKind::Folder => Some((name, None)),
                FileKind::File => Some((name, Some(self.read(&path).ok()?.len() as u64))),
                FileKind::Other => None,
            }
        };
        Ok(self.fs.entries(&self.directory.join(folder))?.into_iter().filter_map(entry).collect())
    }

    fn absolute(&self, path: &Path) -> PathBuf {
        self.fs.absolute(&self.directory.join(path))
    }

    fn check_name(&self, path: &Path) -> io::Result<()> {
        let path = self.absolute(path);
        match (self.fs.kind(&path), path.parent().map(|folder| self.fs.kind(folder))) {
            (Ok(FileKind::Folder), _) => Err(io::ErrorKind::IsADirectory.into()),
            (_, Some(Err(error))) if error.kind() == io::ErrorKind::NotFound => Err(error),
            _ => Ok(()),
        }
    }
}
