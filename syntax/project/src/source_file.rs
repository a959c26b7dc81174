//! Reads a source file and detects its encoding.

use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_analysis::Severity;
use blockscope_ir::FileText;
use blockscope_message::Message;
use blockscope_tree::{
    Charset, Doubt, Encoding, Language, MAX_FILE_SIZE, ParseOptions, decode, pascal,
};

use crate::{FileKind, FileSystem, Settings, describe_io_error};

/// How much of a file is read to tell whether it is Pascal.
const SAMPLE_SIZE: u64 = 1 << 20;
/// The most characters of a word that a note on the encoding shows.
const EXAMPLE_LENGTH: usize = 24;

/// The decoded text of a file, with the encoding that is needed to write it back.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    pub text: Arc<str>,
    pub encoding: Encoding,
}

impl SourceFile {
    /// Reads a file in the `declared` charset, which is the `encoding` setting, or else guesses.
    pub fn read(
        fs: &dyn FileSystem,
        path: &Path,
        declared: Option<Charset>,
    ) -> Result<SourceFile, Message> {
        if matches!(fs.kind(path), Ok(FileKind::Folder)) {
            return Err(read_error(path, "it is a folder"));
        }
        let file = fs.open(path).map_err(|error| read_error(path, describe_io_error(&error)))?;
        SourceFile::read_from(path, file, declared)
    }

    /// Reads a stream, such as standard input, as if it were the file at `path`.
    pub fn read_from(
        path: &Path,
        stream: impl Read,
        declared: Option<Charset>,
    ) -> Result<SourceFile, Message> {
        let mut bytes = Vec::new();
        let read = stream.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes);
        read.map_err(|error| read_error(path, describe_io_error(&error)))?;
        let decoded = decode(&bytes, declared).map_err(|error| read_error(path, error))?;
        let (text, encoding) = (decoded.text.into(), decoded.encoding);
        tracing::debug!(?path, bytes = bytes.len(), encoding = encoding.name(), "read file");
        Ok(SourceFile { path: path.to_owned(), text, encoding })
    }

    /// It fails if the language is unknown.
    pub fn parse_options(&self, settings: &Settings) -> Result<ParseOptions, Message> {
        let code_page = self.encoding.code_page();
        Ok(ParseOptions { code_page, ..settings.parse_options(&self.path)? })
    }

    pub fn file_text(&self) -> FileText {
        FileText::new(self.path.clone(), self.text.clone())
    }

    /// Says which encoding was taken, if it may be the wrong one.
    pub fn encoding_note(&self) -> Option<Message> {
        let (path, taken) = (self.path.display(), self.encoding.name());
        let (text, other) = match self.encoding.doubt()? {
            Doubt::Guessed(other) => {
                let example =
                    self.first_difference(other).map_or_else(String::new, |[own, theirs]| {
                        format!(", which gives `{own}`; {} would give `{theirs}`", other.name())
                    });
                (format!("guessed that `{path}` is in {taken}{example}"), other.name())
            }
            Doubt::Declared(other) => {
                let other = other.name();
                (format!("read `{path}` as {taken}, but it seems to be in {other}"), other)
            }
        };
        let help = format!(
            "to choose, give `--encoding {other}`, or set `encoding = \"{other}\"` in blockscope.toml"
        );
        Some(Message { severity: Severity::Information, ..Message::error(text) }.with_help(help))
    }

    /// The first word that another charset would read differently, in both readings.
    fn first_difference(&self, other: Charset) -> Option<[String; 2]> {
        let bytes = self.encoding.encode(&self.text).ok()?;
        let other = decode(&bytes, Some(other)).ok()?.text;
        let is_separator = |it: char| it.is_ascii() && !it.is_ascii_alphanumeric();
        let mut words = self.text.split(is_separator).zip(other.split(is_separator));
        let (own, theirs) = words.find(|(own, theirs)| own != theirs)?;
        Some([own, theirs].map(|word| word.chars().take(EXAMPLE_LENGTH).collect()))
    }
}

pub fn language_by_extension(path: &Path) -> Option<Language> {
    Language::from_extension(path.extension()?.to_str()?)
}

/// The language that a file may be in, if other languages use its extension too.
pub fn language_by_shared_extension(path: &Path) -> Option<Language> {
    let extension = path.extension()?;
    Language::ALL.into_iter().find(|language| {
        language.shared_extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// The language of a file that a search of a folder finds. With a shared extension, the file must
/// hold a whole program or unit.
pub fn language_of_found_file(fs: &dyn FileSystem, path: &Path) -> Option<Language> {
    language_by_extension(path).or_else(|| {
        // Reading a pipe would block.
        let is_file = || matches!(fs.kind(path), Ok(FileKind::File));
        language_by_shared_extension(path).filter(|_| is_file() && has_pascal_text(fs, path))
    })
}

fn has_pascal_text(fs: &dyn FileSystem, path: &Path) -> bool {
    let Ok(file) = fs.open(path) else { return false };
    let mut bytes = Vec::new();
    // Only ASCII matters, so the encoding need not be guessed.
    file.take(SAMPLE_SIZE).read_to_end(&mut bytes).is_ok()
        && decode(&bytes, Some(Charset::UTF8)).is_ok_and(|it| pascal::is_program_or_unit(&it.text))
}

/// The error for a file or folder that cannot be read.
pub fn read_error(path: &Path, reason: impl Display) -> Message {
    Message::error(format!("cannot read `{}`: {reason}", path.display()))
}
