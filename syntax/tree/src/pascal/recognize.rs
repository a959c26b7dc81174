//! Tells Pascal from the other languages that use its file endings, such as Puppet, PHP and
//! OpenEdge. It does not use the lexer, which would skip the text that `{$ifdef}` makes inactive.

/// Whether `text` seems to be a whole program or unit, even one with mistakes. A part of one, as
/// in an include file, is not.
pub fn is_program_or_unit(text: &str) -> bool {
    let mut words = Words(text);
    let [first, name, after] = [(); 3].map(|()| words.next().unwrap_or_default());
    let is = |word: &str, choices: &[&str]| choices.iter().any(|it| word.eq_ignore_ascii_case(it));
    let is_name = name.starts_with(|it| is_word_character(it) && !it.is_ascii_digit());
    if is(first, &["program", "unit", "library"]) {
        // The `;` after the name may have been forgotten.
        return is_name && (is(after, &[";", "(", "."]) || has_final_end(text));
    }
    // A program need not have a heading.
    let starts_like_pascal = is(first, &["begin", "label"])
        || is_name && is(first, &["uses"]) && is(after, &[";", ",", ".", "in"])
        || is_name && is(first, &["const", "type", "var"]) && is(after, &["=", ":", ","])
        || is_name && is(first, &["procedure", "function"]) && is(after, &[";", "("])
        || is_name && is(first, &["function"]) && after == ":" && words.next() != Some(":");
    starts_like_pascal && has_final_end(text) && !has_word(text, "implementation")
}

fn has_word(text: &str, word: &str) -> bool {
    Words(text).any(|it| it.eq_ignore_ascii_case(word))
}

/// Whether the text has a `begin`, and an `end.`.
fn has_final_end(text: &str) -> bool {
    let mut pairs = Words(text).zip(Words(text).skip(1));
    pairs.any(|(word, next)| word.eq_ignore_ascii_case("end") && next == ".")
        && (has_word(text, "begin") || has_word(text, "interface"))
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '&')
}

/// The words, strings and single symbols of a text, without its comments and directives.
struct Words<'t>(&'t str);

impl<'t> Iterator for Words<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        loop {
            let text = self.0.trim_start();
            let first = text.chars().next()?;
            let length = match first {
                '{' => comment_length(text, "{", "}"),
                '(' if text.starts_with("(*") => comment_length(text, "(*", "*)"),
                '/' if text.starts_with("//") => text.find(['\n', '\r']).unwrap_or(text.len()),
                _ => {
                    let length = match first {
                        '\'' => text[1..].find(['\'', '\n', '\r']).map(|end| end + 2),
                        _ if is_word_character(first) => text.find(|it| !is_word_character(it)),
                        _ => Some(first.len_utf8()),
                    };
                    let (word, rest) = text.split_at(length.unwrap_or(text.len()));
                    self.0 = rest;
                    return Some(word);
                }
            };
            self.0 = &text[length..];
        }
    }
}

/// Comments nest in some modes only, so an opening that is never closed is taken as plain text.
fn comment_length(text: &str, open: &str, close: &str) -> usize {
    /// Bounds the search, so that the time for a text stays linear.
    const MAX_NESTED: usize = 64;
    let mut ends = text.match_indices(close).map(|(at, _)| at + close.len()).take(MAX_NESTED);
    let Some(first) = ends.next() else { return text.len() };
    let (mut start, mut depth) = (0, 0);
    let is_closed = |&end: &usize| {
        depth += text[std::mem::replace(&mut start, end)..end].matches(open).count();
        depth = depth.saturating_sub(1);
        depth == 0
    };
    [first].into_iter().chain(ends).find(is_closed).unwrap_or(first)
}
