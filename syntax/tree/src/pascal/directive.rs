//! Compiler directives, such as `{$H+}`, `{$I-,R+}` and `{$mode objfpc}`, and the switches that they
//! set.

use rowan::{GreenNodeData, NodeOrToken, TextRange, TextSize};

use crate::{SyntaxKind, SyntaxNode};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Directive {
    /// The letter is in upper case. Long forms such as `{$RANGECHECKS ON}` are given as their
    /// letter.
    Switch { letter: char, is_on: bool },
    /// The name is in lower case, and the argument is as it was written.
    Other { name: String, argument: String },
}

const LONG_SWITCHES: &[(&str, char)] = &[
    ("assertions", 'C'),
    ("booleval", 'B'),
    ("debuginfo", 'D'),
    ("extendedsyntax", 'X'),
    ("iochecks", 'I'),
    ("longstrings", 'H'),
    ("openstrings", 'P'),
    ("overflowchecks", 'Q'),
    ("rangechecks", 'R'),
    ("stackframes", 'W'),
    ("typedaddress", 'T'),
    ("typeinfo", 'M'),
    ("varstringchecks", 'V'),
    ("writeableconst", 'J'),
];

const BRACKETS: [(&str, &str); 2] = [("{$", "}"), ("(*$", "*)")];

impl Directive {
    /// Reads the directive that a `DIRECTIVE` token starts with.
    pub fn parse(text: &str) -> Vec<Directive> {
        first_directive(text).map_or_else(Vec::new, |(inside, _)| Directive::parse_list(inside))
    }

    /// Reads what stands between `{$` and `}`. Only a switch can have another directive after it.
    pub(super) fn parse_list(mut text: &str) -> Vec<Directive> {
        let mut list = Vec::new();
        loop {
            let (name, argument) = split_word(text);
            let name = name.to_ascii_lowercase();
            let (state, rest) = argument.split_once(',').unwrap_or((argument, ""));
            let letter = match name.as_bytes() {
                &[letter] if letter.is_ascii_alphabetic() && state.starts_with(['+', '-']) => {
                    Some(letter.to_ascii_uppercase().into())
                }
                _ => LONG_SWITCHES.iter().find(|entry| entry.0 == name).map(|entry| entry.1),
            };
            let Some(letter) = letter else {
                list.push(Directive::Other { name, argument: argument.into() });
                return list;
            };
            list.push(Directive::Switch { letter, is_on: says_on(state) });
            if rest.is_empty() {
                return list;
            }
            text = rest;
        }
    }

    /// The name and the first word of the argument, both in lower case, unless it is a switch.
    pub fn words(&self) -> Option<(&str, String)> {
        let Directive::Other { name, argument } = self else { return None };
        Some((name, split_word(argument).0.to_ascii_lowercase()))
    }
}

/// The word that a text starts with, and the rest, both without white space around them.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    (&text[..text.len() - rest.len()], rest.trim_start())
}

/// Whether an argument is `+` or `on`.
pub(super) fn says_on(argument: &str) -> bool {
    argument.starts_with('+') || split_word(argument).0.eq_ignore_ascii_case("on")
}

/// What is inside the directive that a text starts with, and the text after that directive.
fn first_directive(text: &str) -> Option<(&str, &str)> {
    BRACKETS.into_iter().find_map(|(opening, closing)| {
        let inside = text.strip_prefix(opening)?;
        Some(inside.split_once(closing).unwrap_or((inside, "")))
    })
}

/// The text that conditional compilation skips. It is this range of a `DIRECTIVE` token's text,
/// between the directive that starts the skipping and the one that ends it.
pub fn inactive_range(text: &str) -> Option<TextRange> {
    let (inside, rest) = first_directive(text)?;
    let name = split_word(inside).0.to_ascii_lowercase();
    if !matches!(&*name, "if" | "ifdef" | "ifndef" | "ifopt" | "else" | "elseif") {
        return None;
    }
    let (opening, _) = BRACKETS.into_iter().find(|(_, closing)| rest.ends_with(closing))?;
    let start = TextSize::of(text) - TextSize::of(rest);
    Some(TextRange::at(start, TextSize::of(&rest[..rest.rfind(opening)?])))
}

/// How many times `{$push}` can be nested, as in Free Pascal.
pub(super) const MAX_PUSHES: usize = 20;

/// The switches `A` to `Z` at some place, with the settings that `{$push}` has saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SwitchState {
    /// A bit for each letter that is on.
    current: u32,
    saved: [u32; MAX_PUSHES],
    saved_count: usize,
}

fn bit(letter: char) -> u32 {
    1 << (u32::from(letter) - u32::from('A'))
}

/// As in Free Pascal with range and overflow checks.
impl Default for SwitchState {
    fn default() -> SwitchState {
        let current = "GIJQRXZ".chars().map(bit).sum();
        SwitchState { current, saved: [0; MAX_PUSHES], saved_count: 0 }
    }
}

impl SwitchState {
    /// Takes a letter in upper case.
    pub fn is_on(&self, letter: char) -> bool {
        self.current & bit(letter) != 0
    }

    /// Returns `false` for a `{$push}` that is nested too deeply, and a `{$pop}` without one.
    pub fn apply(&mut self, directive: &Directive) -> bool {
        match (directive, directive.words()) {
            (&Directive::Switch { letter, is_on: true }, _) => self.current |= bit(letter),
            (&Directive::Switch { letter, is_on: false }, _) => self.current &= !bit(letter),
            (_, Some(("mode", mode))) if mode.starts_with("delphi") => self.current |= bit('H'),
            (_, Some(("push", _))) => {
                let Some(slot) = self.saved.get_mut(self.saved_count) else { return false };
                (*slot, self.saved_count) = (self.current, self.saved_count + 1);
            }
            (_, Some(("pop", _))) => {
                let Some(last) = self.saved_count.checked_sub(1) else { return false };
                (self.current, self.saved_count) = (std::mem::take(&mut self.saved[last]), last);
            }
            _ => {}
        }
        true
    }
}

/// The directives within a node, in order, each with the offset at which it stands.
pub fn directives(node: &SyntaxNode) -> impl Iterator<Item = (TextSize, Directive)> + use<> {
    let mut found = Vec::new();
    find_directives(node.green(), node.text_range().start(), &mut found);
    found.into_iter()
}

/// The green tree is several times quicker to walk.
fn find_directives(
    node: &GreenNodeData,
    mut offset: TextSize,
    found: &mut Vec<(TextSize, Directive)>,
) {
    for child in node.children() {
        match child {
            NodeOrToken::Node(child) => find_directives(child, offset, found),
            NodeOrToken::Token(token) if token.kind() == SyntaxKind::DIRECTIVE.into() => {
                found.extend(Directive::parse(token.text()).into_iter().map(|it| (offset, it)));
            }
            NodeOrToken::Token(_) => {}
        }
        offset += child.text_len();
    }
}
