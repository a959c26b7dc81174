//! Settings, source files, libraries and units: everything between a path and an analysed program.
//!
//! The command line, the language server and the debug adapter all load their files through this
//! crate. It does no I/O itself, but goes through a [`FileSystem`].
//!
//! Internal to blockscope: this interface may change in any release.

mod file_system;
mod includes;
mod libraries;
mod load;
mod project;
mod settings;
mod source_file;
mod units;

pub use blockscope_tree::Charset;

pub use crate::file_system::{Confined, FileKind, FileSystem, MemoryFileSystem, describe_io_error};
pub use crate::includes::{Context, Expanded, Includes, Role, may_be_included, part_of};
pub use crate::libraries::{Libraries, LibraryCache, LibraryStore, load_libraries};
pub use crate::load::{LoadError, LoadedProgram, OpenedFile, load, open, programs_of_unit};
pub use crate::project::{Document, Project};
pub use crate::settings::{
    Define, ExcludePatterns, Overrides, SETTINGS_FILE, Settings, SettingsFinder, parse_define,
    parse_dialect, parse_encoding, parse_folder, parse_language, parse_level, parse_rule,
    parse_size, parse_spelling,
};
pub use crate::source_file::{
    SourceFile, language_by_extension, language_by_shared_extension, language_of_found_file,
    read_error,
};
pub use crate::units::{
    UnitCache, UnitSources, UnitStore, load_units, programs_using, unit_candidates,
};
