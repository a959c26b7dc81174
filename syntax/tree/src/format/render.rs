//! Turns a document into text with the file's line ends, and no space at the end of a line.

use std::convert::Infallible;

use pretty::{RefDoc, Render, RenderAnnotated};

const LINE_WIDTH: usize = 100;

pub(super) fn render(document: RefDoc<'_>, line_end: &str) -> String {
    let mut output = Output { text: String::new(), line_end, spaces: 0 };
    let Ok(()) = document.render_raw(LINE_WIDTH, &mut output);
    output.text
}

/// The kind of line end that the text has first.
pub(super) fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

/// The printer writes each of its line breaks, and each run of spaces, as a piece of its own. The
/// text of a token comes whole, so a string of several lines passes untouched.
struct Output<'a> {
    text: String,
    line_end: &'a str,
    /// Held back until something follows on the line.
    spaces: usize,
}

impl Render for Output<'_> {
    type Error = Infallible;

    fn write_str(&mut self, piece: &str) -> Result<usize, Infallible> {
        if piece == "\n" {
            self.spaces = 0;
            self.text.push_str(self.line_end);
        } else if piece.bytes().all(|byte| byte == b' ') {
            self.spaces += piece.len();
        } else {
            self.text.extend(std::iter::repeat_n(' ', std::mem::take(&mut self.spaces)));
            self.text.push_str(piece);
        }
        Ok(piece.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("the layout makes no document that can fail")
    }
}

impl<'a> RenderAnnotated<'a, ()> for Output<'_> {
    fn push_annotation(&mut self, (): &'a ()) -> Result<(), Infallible> {
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}
