//! Parses `blockscope.toml`. It does not use serde, so that every error can have an exact range.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_ir::{FileText, TextRange, TextSize};
use blockscope_message::{Label, Message};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::values::*;
use super::{ExcludePatterns, Settings};
use crate::{FileSystem, describe_io_error};

type Value<'a> = Spanned<DeValue<'a>>;
type Setter = fn(&Reader<'_>, &mut Settings, &Value<'_>) -> Result<(), Message>;

const KEYS: [(&str, Setter); 14] = [
    ("language", |reader, settings, value| {
        reader.parsed(value, parse_language).map(|it| settings.language = Some(it))
    }),
    ("spelling", |reader, settings, value| {
        reader.parsed(value, parse_spelling).map(|it| settings.spelling = Some(it))
    }),
    ("dialect", |reader, settings, value| {
        reader.parsed(value, parse_dialect).map(|it| settings.dialect = it)
    }),
    ("libraries", |reader, settings, value| {
        reader.libraries(value).map(|it| settings.libraries = it)
    }),
    ("encoding", |reader, settings, value| {
        reader.parsed(value, parse_encoding).map(|it| settings.encoding = Some(it))
    }),
    ("unit-paths", |reader, settings, value| {
        reader.folders(value).map(|it| settings.unit_paths = it)
    }),
    ("include-paths", |reader, settings, value| {
        reader.folders(value).map(|it| settings.include_paths = it)
    }),
    ("defines", |reader, settings, value| {
        reader.list(value, parse_define).map(|it| settings.defines = it)
    }),
    ("strict", |reader, settings, value| reader.flag(value).map(|it| settings.strict = it)),
    ("variant-checks", |reader, settings, value| {
        reader.flag(value).map(|it| settings.variant_checks = it)
    }),
    ("memory-limit", |reader, settings, value| {
        reader.size(value).map(|it| settings.memory_limit = it)
    }),
    ("history-budget", |reader, settings, value| {
        reader.size(value).map(|it| settings.history_budget = it)
    }),
    ("exclude", |reader, settings, value| {
        reader.excludes(value).map(|it| settings.excludes = Some(Arc::new(it)))
    }),
    ("rules", |reader, settings, value| reader.rules(settings, value)),
];

pub(super) fn settings(fs: &dyn FileSystem, source: &FileText) -> Result<Settings, Message> {
    // TOML allows neither a lone CR nor a final Ctrl-Z. These replacements preserve byte offsets.
    let text = source.text.trim_end_matches('\x1A').replace("\r\n", " \n").replace('\r', "\n");
    let reader = Reader {
        fs,
        source: Arc::new(FileText::new(fs.display_path(&source.path), source.text.clone())),
        folder: source.path.parent().unwrap_or(Path::new("")),
    };
    // Text copied from a web page often has no-break spaces. They are replaced only if parsing
    // fails, because a file name may really contain one.
    let with_plain_spaces = text.replace('\u{A0}', "  ");
    let document = DeTable::parse(&text)
        .or_else(|_| DeTable::parse(&with_plain_spaces))
        .map_err(|error| reader.error(error.span().unwrap_or_default(), error.message()))?;
    let mut settings = Settings { path: Some(source.path.clone()), ..Settings::default() };
    for (key, value) in document.get_ref() {
        let (_, set) =
            choose("setting", key.get_ref(), &KEYS, |(name, _)| name).map_err(|text| {
                let error = reader.error(key.span(), text);
                match parse_rule(key.get_ref()) {
                    Ok(_) => error.with_help("a rule's level goes under `[rules]`"),
                    Err(_) => error,
                }
            })?;
        set(&reader, &mut settings, value)?;
    }
    Ok(settings)
}

struct Reader<'a> {
    fs: &'a dyn FileSystem,
    source: Arc<FileText>,
    /// Where relative paths start.
    folder: &'a Path,
}

impl Reader<'_> {
    fn error(&self, span: Range<usize>, text: impl Into<String>) -> Message {
        let [start, end] = [span.start, span.end].map(|at| TextSize::new(at as u32));
        Message::error(text).at(Label::new(self.source.clone(), TextRange::new(start, end)))
    }

    fn mismatch(&self, value: &Value<'_>, expected: &str) -> Message {
        let found = value.get_ref().type_str();
        self.error(value.span(), format!("expected {expected}, but found a TOML {found}"))
    }

    fn parsed<T>(
        &self,
        value: &Value<'_>,
        parse: impl FnOnce(&str) -> Result<T, String>,
    ) -> Result<T, Message> {
        let text = value.get_ref().as_str().ok_or_else(|| self.mismatch(value, "a string"))?;
        parse(text).map_err(|text| self.error(value.span(), text))
    }

    fn list<T>(
        &self,
        value: &Value<'_>,
        mut parse: impl FnMut(&str) -> Result<T, String>,
    ) -> Result<Vec<T>, Message> {
        let items = value.get_ref().as_array();
        let items = items.ok_or_else(|| self.mismatch(value, "a list of strings in `[ ]`"))?;
        items.iter().map(|item| self.parsed(item, &mut parse)).collect()
    }

    fn flag(&self, value: &Value<'_>) -> Result<bool, Message> {
        value.get_ref().as_bool().ok_or_else(|| self.mismatch(value, "true or false"))
    }

    fn size(&self, value: &Value<'_>) -> Result<usize, Message> {
        match value.get_ref().as_integer() {
            Some(bytes) => {
                parse_size(&bytes.to_string()).map_err(|it| self.error(value.span(), it))
            }
            None => self.parsed(value, parse_size),
        }
    }

    fn libraries(&self, value: &Value<'_>) -> Result<Vec<PathBuf>, Message> {
        self.list(value, |name| {
            let path = self.fs.absolute(&self.folder.join(name));
            match self.fs.kind(&path) {
                Ok(_) => Ok(path),
                Err(error) => {
                    Err(format!("cannot read the library `{name}`: {}", describe_io_error(&error)))
                }
            }
        })
    }

    fn folders(&self, value: &Value<'_>) -> Result<Vec<PathBuf>, Message> {
        self.list(value, |name| parse_folder(self.fs, self.folder, name))
    }

    fn excludes(&self, value: &Value<'_>) -> Result<ExcludePatterns, Message> {
        let patterns = self.list(value, ExcludePatterns::validate)?;
        ExcludePatterns::new(self.folder, &patterns).map_err(|text| self.error(value.span(), text))
    }

    fn rules(&self, settings: &mut Settings, value: &Value<'_>) -> Result<(), Message> {
        let table = value.get_ref().as_table();
        for (code, level) in table.ok_or_else(|| self.mismatch(value, "a `[rules]` table"))? {
            let rule = parse_rule(code.get_ref()).map_err(|text| {
                let error = self.error(code.span(), text);
                match KEYS.iter().any(|(name, _)| name == code.get_ref()) {
                    true => error.with_help("a setting goes above `[rules]`"),
                    false => error,
                }
            })?;
            settings.levels.set(rule, self.parsed(level, parse_level)?);
        }
        Ok(())
    }
}
