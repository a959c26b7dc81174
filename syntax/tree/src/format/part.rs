//! Formats one file of an expanded text: the whole is laid out, and that file's text is taken back
//! out of it.

use rowan::TextRange;

use super::render::line_end;
use super::{FormatError, format, layout};
use crate::Parse;
use crate::engine::{is_line_break, is_space};
use crate::pascal::preprocessor::marks::{END, START};

/// The new text of the file that takes up `extent` in an expanded text, with what it includes.
pub fn format_part(source: &Parse, extent: TextRange) -> Result<String, FormatError> {
    let (old, new) = (source.syntax().to_string(), format(source)?);
    let Some(earlier) = old[..extent.start().into()].matches(START).count().checked_sub(1) else {
        return Ok(without_insertions(&new));
    };
    let (old, new) = (
        without_insertions(&old[extent]),
        without_insertions(new.splitn(earlier + 2, START).last().unwrap_or_default()),
    );
    let indentation = new[..new.len() - new.trim_start_matches(is_space).len()]
        .rsplit_once(is_line_break)
        .map_or("", |(_, indentation)| indentation);
    let text = new.trim_matches(is_space);
    if text.is_empty() {
        return Ok(old);
    }
    let text = format!("{indentation}{text}\n").replace("\r\n", "\n").replace('\r', "\n");
    Ok(layout::with_file_marks(&old, text.replace('\n', line_end(&old))))
}

/// The text up to an end mark that it has not opened, without what has been inserted in it.
fn without_insertions(text: &str) -> String {
    let (mut own, mut depth) = (String::with_capacity(text.len()), 0);
    for character in text.chars() {
        match (START.starts_with(character), END.starts_with(character), depth) {
            (true, ..) => depth += 1,
            (_, true, 0) => break,
            (_, true, _) => depth -= 1,
            (.., 0) => own.push(character),
            _ => {}
        }
    }
    own
}
