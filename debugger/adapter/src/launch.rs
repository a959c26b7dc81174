//! The launch arguments, and what they ask for.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_disk::{Disk, absolute};
use blockscope_project::{
    Overrides, parse_define, parse_dialect, parse_encoding, parse_folder, parse_language,
    parse_size, parse_spelling,
};
use blockscope_runner::{Invocation, Sandbox};
use blockscope_runtime::TimeLimit;
use blockscope_vm::{Binding, ScopeRule};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Number, Value};

use crate::error::Result;
use crate::paths::parse_path;

#[derive(Clone)]
pub(crate) struct Launch {
    pub(crate) invocation: Invocation,
    pub(crate) time_limit: Option<TimeLimit>,
    pub(crate) stop_on_entry: bool,
    pub(crate) no_debug: bool,
    pub(crate) input: Option<InputSource>,
    /// `None` leaves the choice to the adapter.
    pub(crate) console: Option<Console>,
    pub(crate) scope: ScopeRule,
    has_cwd: bool,
}

/// The whole of the program's standard input.
#[derive(Clone)]
pub(crate) enum InputSource {
    Text(String),
    File(PathBuf),
}

/// Where the program's standard streams lead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Console {
    Internal,
    Integrated,
    External,
}

impl Console {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Console::Internal => "internalConsole",
            Console::Integrated => "integratedTerminal",
            Console::External => "externalTerminal",
        }
    }
}

impl Launch {
    /// Unknown keys are ignored, because editors add their own.
    pub(crate) fn new(arguments: &Value) -> Result<Launch> {
        let arguments = LaunchArguments(arguments);
        let cwd = arguments.get::<String>("cwd")?.as_deref().map(parse_path);
        let base = absolute(cwd.as_deref().unwrap_or(Path::new(".")));
        if !base.is_dir() {
            return Err(format!("`cwd` is not a folder: {}", base.display()).into());
        }
        let resolve = |path: String| absolute(&base.join(parse_path(&path)));
        let program = arguments.get("program")?.map(resolve);
        let program = program.ok_or("The launch configuration names no `program`.")?;
        let directory = program.parent().filter(|_| cwd.is_none()).unwrap_or(&base).to_owned();
        let input = match (arguments.get("input")?, arguments.get("inputFile")?) {
            (Some(_), Some(_)) => return Err("Give `input` or `inputFile`, but not both.".into()),
            (text, file) => {
                text.map(InputSource::Text).or(file.map(resolve).map(InputSource::File))
            }
        };
        let libraries: Vec<String> = arguments.get("libraries")?.unwrap_or_default();
        let folder = |name: &str| parse_folder(&Disk, &base, &parse_path(name).to_string_lossy());
        let overrides = Overrides {
            language: arguments.parse("language", parse_language)?,
            spelling: arguments.parse("spelling", parse_spelling)?,
            dialect: arguments.parse("dialect", parse_dialect)?,
            libraries: libraries.into_iter().map(resolve).collect(),
            encoding: arguments.parse("encoding", parse_encoding)?,
            unit_paths: arguments.parse_list("unitPaths", folder)?,
            include_paths: arguments.parse_list("includePaths", folder)?,
            defines: arguments.parse_list("defines", parse_define)?,
            strict: arguments.get("strict")?,
            memory_limit: arguments.parse("memoryLimit", parse_size)?,
            history_budget: arguments.parse("historyBudget", parse_size)?,
            ..Overrides::default()
        };
        let named = [Console::Internal, Console::Integrated, Console::External];
        let consoles = [&named.map(|it| (it.name(), Some(it)))[..], &[("auto", None)]].concat();
        let console = arguments.parse("console", |name| choose(name, &consoles))?;
        let sandbox = arguments.get("sandbox")?.unwrap_or(false).then(Sandbox::default);
        let time_limit = arguments.get::<Scalar>("timeLimit")?.map(|it| it.into_text().parse());
        Ok(Launch {
            invocation: Invocation {
                program,
                overrides,
                arguments: arguments.program_arguments()?,
                directory,
                sandbox,
            },
            time_limit: time_limit
                .transpose()
                .map_err(|error| invalid_argument("timeLimit", error))?,
            stop_on_entry: arguments.get("stopOnEntry")?.unwrap_or(false),
            no_debug: arguments.get("noDebug")?.unwrap_or(false),
            input,
            console: console.unwrap_or(Some(Console::Internal)),
            scope: arguments.scope_rule()?,
            has_cwd: cwd.is_some(),
        })
    }

    /// If `program` is a Pascal unit, the same launch for the one program that uses it.
    pub(crate) fn for_user_of_unit(&self) -> Result<Option<Launch>> {
        let Some(programs) = self.invocation.programs_of_unit(Arc::new(Disk)) else {
            return Ok(None);
        };
        let name = |path: &PathBuf| format!("`{}`", path.file_name().unwrap_or_default().display());
        let unit = name(&self.invocation.program);
        let problem = match &programs[..] {
            [program] => {
                let mut launch = self.clone();
                launch.invocation.program = absolute(program);
                if let Some(folder) = absolute(program).parent().filter(|_| !self.has_cwd) {
                    launch.invocation.directory = folder.to_owned();
                }
                return Ok(Some(launch));
            }
            [] => format!(
                "{unit} is a unit, and no program near it uses it. Write a program that lists it \
                 after `uses`, and start that."
            ),
            _ => format!(
                "{unit} is a unit, and several programs use it: {}. Open one of them, and start that.",
                Vec::from_iter(programs.iter().map(name)).join(", ")
            ),
        };
        Err(problem.into())
    }
}

struct LaunchArguments<'a>(&'a Value);

impl LaunchArguments<'_> {
    fn get<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>> {
        serde_json::from_value(self.0[key].clone())
            .map_err(|error| invalid_argument(key, error).into())
    }

    fn parse<T>(
        &self,
        key: &str,
        parse: impl FnOnce(&str) -> std::result::Result<T, String>,
    ) -> Result<Option<T>> {
        let text: Option<String> = self.get(key)?;
        text.as_deref().map(parse).transpose().map_err(|error| invalid_argument(key, error).into())
    }

    fn parse_list<T>(
        &self,
        key: &str,
        parse: impl Fn(&str) -> std::result::Result<T, String>,
    ) -> Result<Vec<T>> {
        let items: Vec<String> = self.get(key)?.unwrap_or_default();
        items
            .iter()
            .map(|it| parse(it).map_err(|error| invalid_argument(key, error).into()))
            .collect()
    }

    /// A list, or one string as on a command line.
    fn program_arguments(&self) -> Result<Vec<String>> {
        if let Some(line) = self.0["args"].as_str() {
            return Ok(split_arguments(line));
        }
        let list: Vec<Scalar> = self.get("args")?.unwrap_or_default();
        Ok(list.into_iter().map(Scalar::into_text).collect())
    }

    fn scope_rule(&self) -> Result<ScopeRule> {
        let bindings = [("deep", Binding::Deep), ("shallow", Binding::Shallow)];
        let binding = self.parse("binding", |name| choose(name, &bindings))?.unwrap_or_default();
        let rules = [
            ("static", ScopeRule::Static),
            ("dynamic", ScopeRule::Dynamic(binding)),
            ("most-recent", ScopeRule::MostRecent),
        ];
        let rule = self.parse("scope", |name| choose(name, &rules))?.unwrap_or_default();
        if binding != Binding::default() && !matches!(rule, ScopeRule::Dynamic(_)) {
            return Err("`binding` has a meaning only with `\"scope\": \"dynamic\"`.".into());
        }
        Ok(rule)
    }
}

/// A value that may be written with or without quotes.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a string or a number")]
enum Scalar {
    Text(String),
    Number(Number),
}

impl Scalar {
    fn into_text(self) -> String {
        match self {
            Scalar::Text(text) => text,
            Scalar::Number(number) => number.to_string(),
        }
    }
}

/// Splits at white space that is not between double quotes, and removes the quotes.
fn split_arguments(line: &str) -> Vec<String> {
    let mut is_quoted = false;
    let words = line.split(|character: char| {
        is_quoted ^= character == '"';
        character.is_whitespace() && !is_quoted
    });
    words.filter(|word| !word.is_empty()).map(|word| word.replace('"', "")).collect()
}

fn invalid_argument(key: &str, problem: impl std::fmt::Display) -> String {
    format!("The launch argument `{key}` is wrong: {problem}.")
}

/// The choice that has this name, or an error that lists them all.
pub(crate) fn choose<T: Copy>(name: &str, choices: &[(&str, T)]) -> std::result::Result<T, String> {
    choices.iter().find(|(it, _)| *it == name).map(|&(_, choice)| choice).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        format!("`{name}` is not one of {}", names.join(", "))
    })
}
