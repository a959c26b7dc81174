//! The flags that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_disk::Disk;
use blockscope_message::Message;
use blockscope_project::{
    Define, LoadedProgram, Overrides, parse_define, parse_encoding, parse_folder, parse_size,
};
use blockscope_runner::{Access, Invocation, Sandbox};
use blockscope_runtime::TimeLimit;
use blockscope_tree::{Charset, Dialect, Language, Spelling};
use blockscope_vm::{Binding, ScopeRule};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};

use crate::time_limit::Watchdog;
use crate::{Status, console};

/// A program to run, and how.
#[derive(Args)]
pub(crate) struct ProgramArguments {
    /// The source file of the program
    #[arg(required_unless_present = "arguments")]
    file: Option<PathBuf>,
    /// Let the program read only its own folder and its libraries, and keep what it writes to files
    /// in memory
    #[arg(long)]
    sandbox: bool,
    /// Stop the program with an error after this time
    #[arg(long, value_name = "SECONDS")]
    pub(crate) time_limit: Option<TimeLimit>,
    #[command(flatten)]
    settings: SettingsArguments,
    /// Arguments for the program. Pascal reads them with ParamStr
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<OsString>,
}

impl ProgramArguments {
    /// Reads and links the program, or reports why not.
    pub(crate) fn load(&self) -> Result<(LoadedProgram, Access), Status> {
        let mut arguments = self.arguments.iter();
        // The file may come after `--` too, since its name may start with a dash.
        let program = self.file.clone().or_else(|| arguments.next().map(PathBuf::from));
        let arguments = arguments.map(|argument| {
            let invalid = || format!("the argument `{}` is not valid Unicode", argument.display());
            argument.to_str().map(str::to_owned).ok_or_else(|| Message::error(invalid()))
        });
        let invocation = Invocation {
            program: program.unwrap_or_default(),
            overrides: self.settings.overrides(),
            arguments: arguments.collect::<Result<_, _>>()?,
            directory: PathBuf::new(),
            sandbox: self.sandbox.then(Sandbox::default),
        };
        let watchdog = self.time_limit.map(Watchdog::for_loading);
        let loaded = invocation.load(Arc::new(Disk));
        drop(watchdog);
        let (loaded, access) = loaded?;
        loaded.encoding_notes.iter().for_each(console::report);
        Ok((loaded, access))
    }
}

/// The settings of a program that is to be run.
#[derive(Args)]
pub(crate) struct SettingsArguments {
    /// Stop with an error if the program reads a variable that has no value yet
    #[arg(long)]
    strict: bool,
    /// In the `iso` dialect, let a program use a variant of a record that is not the active one
    #[arg(long)]
    no_variant_checks: bool,
    /// A file or folder of ALGOL procedures that the program may call
    #[arg(long = "library", value_name = "PATH")]
    libraries: Vec<PathBuf>,
    /// The memory limit for the stack and the heap, such as 512MiB [default: 1GiB]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<usize>,
    #[command(flatten)]
    language: LanguageArguments,
}

impl SettingsArguments {
    pub(crate) fn overrides(&self) -> Overrides {
        Overrides {
            strict: self.strict.then_some(true),
            variant_checks: self.no_variant_checks.then_some(false),
            libraries: self.libraries.clone(),
            memory_limit: self.memory_limit,
            ..self.language.overrides()
        }
    }
}

/// Which scope rule a run follows.
#[derive(Args)]
pub(crate) struct ScopeArguments {
    /// How to find a name that is not declared in the current block
    #[arg(long, value_enum, default_value_t)]
    scope: Scope,
    /// With dynamic scope: where a procedure that is passed as a parameter starts to look for names
    /// [default: deep]
    #[arg(long, value_enum)]
    binding: Option<BindingName>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Scope {
    /// Use the declaration in the surrounding text, found by static links
    #[default]
    Static,
    /// Use the newest declaration of that name on the call stack
    Dynamic,
    /// Use the declaration in the surrounding text, but in the newest frame of its block
    MostRecent,
}

#[derive(Clone, Copy, ValueEnum)]
enum BindingName {
    /// In the frame that passed the procedure
    Deep,
    /// In the frame that calls the procedure
    Shallow,
}

impl ScopeArguments {
    pub(crate) fn rule(&self) -> Result<ScopeRule, Status> {
        match (self.scope, self.binding) {
            (Scope::Static, None) => Ok(ScopeRule::Static),
            (Scope::MostRecent, None) => Ok(ScopeRule::MostRecent),
            (Scope::Dynamic, None | Some(BindingName::Deep)) => {
                Ok(ScopeRule::Dynamic(Binding::Deep))
            }
            (Scope::Dynamic, Some(BindingName::Shallow)) => {
                Ok(ScopeRule::Dynamic(Binding::Shallow))
            }
            (_, Some(_)) => Err(Message::error("`--binding` needs `--scope dynamic`").into()),
        }
    }
}

/// How source files are read.
#[derive(Args)]
pub(crate) struct LanguageArguments {
    /// The language of the source [default: chosen by the file extension]
    #[arg(long, value_parser = one_of(&Language::ALL, Language::name))]
    language: Option<Language>,
    /// How ALGOL keywords are written, such as begin, BEGIN or 'begin' [default: detected]
    #[arg(long, value_parser = one_of(&Spelling::ALL, Spelling::name))]
    spelling: Option<Spelling>,
    /// The kind of Pascal: `default` is like Free Pascal, and `iso` allows only standard Pascal
    /// (ISO 7185)
    #[arg(long, value_parser = one_of(&Dialect::ALL, Dialect::name))]
    dialect: Option<Dialect>,
    /// The encoding of the source, such as cp850 or windows-1251 [default: detected]
    #[arg(long, value_name = "NAME", value_parser = parse_encoding)]
    encoding: Option<Charset>,
    /// A folder in which to look for Pascal units
    #[arg(long = "unit-path", value_name = "FOLDER", value_parser = folder)]
    unit_paths: Vec<PathBuf>,
    /// A folder in which to look for Pascal include files
    #[arg(long = "include-path", value_name = "FOLDER", value_parser = folder)]
    include_paths: Vec<PathBuf>,
    /// A symbol for Pascal's conditional compilation
    #[arg(long = "define", value_name = "NAME[=VALUE]", value_parser = parse_define)]
    defines: Vec<Define>,
}

impl LanguageArguments {
    pub(crate) fn overrides(&self) -> Overrides {
        Overrides {
            language: self.language,
            spelling: self.spelling,
            dialect: self.dialect,
            encoding: self.encoding,
            unit_paths: self.unit_paths.clone(),
            include_paths: self.include_paths.clone(),
            defines: self.defines.clone(),
            ..Overrides::default()
        }
    }
}

fn folder(name: &str) -> Result<PathBuf, String> {
    parse_folder(&Disk, Path::new("."), name)
}

/// Parses a choice by its name, and lets help and completions list the names.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name_of: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().copied().map(name_of)).try_map(move |name| {
        choices.iter().copied().find(|&choice| name_of(choice) == name).ok_or("not a choice")
    })
}
