//! Keeps a program's text as text inside SVG, HTML and other XML.

use std::fmt::{self, Write};

use crate::cells::printable;

/// Displays a text so that it is safe in an element or a quoted attribute.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' => f.write_char(character),
            _ => f.write_char(printable(character)),
        })
    }
}
