//! Reads a source file and detects its encoding.

use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blockscope_ir::FileText;
use blockscope_message::Message;
use blockscope_tree::{Charset, Encoding, Language, MAX_FILE_SIZE, ParseOptions, decode};

use crate::{FileKind, FileSystem, Settings, describe_io_error};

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
}

pub fn language_by_extension(path: &Path) -> Option<Language> {
    Language::from_extension(path.extension()?.to_str()?)
}

/// The error for a file or folder that cannot be read.
pub fn read_error(path: &Path, reason: impl Display) -> Message {
    Message::error(format!("cannot read `{}`: {reason}", path.display()))
}
