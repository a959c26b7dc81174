//! Conditional compilation, macros and include files.
//!
//! The lexer hands each directive to the [`Preprocessor`], which says whether the text after it is
//! active. Include files and macros need text from elsewhere, so [`expand`] inserts that beforehand,
//! in a pass of its own over the same lexer.

mod condition;
mod declarations;
mod expand;
pub(crate) mod marks;
mod shape;
mod symbols;

use rowan::TextRange;
use smol_str::SmolStr;

use self::condition::{Evaluator, Failure};
use self::declarations::Declarations;
pub use self::expand::{ExpansionHost, IncludedText, expand, may_expand};
pub use self::symbols::{Define, Predefined};
use self::symbols::{Symbol, Symbols};
use super::directive::{MAX_PUSHES, says_on, split_word};
use super::{Directive, SwitchState, lexer, name_key};
use crate::engine::Scanner;
use crate::{ErrorKind, SyntaxError, SyntaxKind};

/// A token that is not trivia, in a condition or a declaration.
#[derive(Clone)]
pub(super) struct Token {
    pub kind: SyntaxKind,
    pub text: SmolStr,
}

impl Token {
    fn is(&self, word: &str) -> bool {
        self.text.eq_ignore_ascii_case(word)
    }

    fn key(&self) -> SmolStr {
        name_key(self.text.trim_start_matches('&'))
    }
}

/// What the text at some place asks of an expansion.
pub(super) enum Request {
    /// `{$I name}`
    File(String),
    /// `{$I %name%}`, with the name in lower case.
    Value(String),
    /// The use of a macro, with its text.
    Macro(SmolStr),
    /// `{$includepath folders}`
    IncludePath(String),
}

/// An `{$if}` or one of its kin, whose `{$endif}` is yet to come.
struct Conditional {
    opening: TextRange,
    branch: Branch,
    allows_elseif: bool,
    has_else: bool,
    /// One of its conditions has an error, so the active branch may be the wrong one.
    has_error: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Active,
    /// Skipped, but a later branch may be active.
    Waiting,
    /// Skipped, as all later branches are.
    Finished,
}

#[derive(Default)]
pub(super) struct Preprocessor {
    /// Free Pascal nests comments, and Turbo Pascal did not.
    pub has_flat_comments: bool,
    has_macros: bool,
    symbols: Symbols,
    switches: SwitchState,
    conditionals: Vec<Conditional>,
    declarations: Declarations,
    /// How many of the scanner's tokens `declarations` has seen.
    tokens_seen: usize,
    /// Counts the events after which the same text may be read differently.
    revision: usize,
}

impl Preprocessor {
    pub(super) fn new(predefined: Predefined) -> Preprocessor {
        let (symbols, declarations) = (Symbols::new(predefined), Declarations::new(predefined));
        Preprocessor { symbols, declarations, ..Preprocessor::default() }
    }

    pub(super) fn is_active(&self) -> bool {
        self.conditionals.last().is_none_or(|it| it.branch == Branch::Active)
    }

    pub(super) fn is_delphi(&self) -> bool {
        self.symbols.is_defined("fpc_delphi")
    }

    /// The text that a name stands for, if it is a macro.
    pub(super) fn macro_text(&self, name: &str) -> Option<SmolStr> {
        match self.has_macros.then(|| self.symbols.get(&name_key(name)))? {
            Symbol::Macro(text) => Some(text),
            Symbol::Defined | Symbol::Undefined => None,
        }
    }

    /// Obeys the directive at `range`. In skipped text, only the conditionals count.
    pub(super) fn apply(
        &mut self,
        directive: &Directive,
        range: TextRange,
        scanner: &mut Scanner<'_>,
    ) -> Result<Option<Request>, Box<SyntaxError>> {
        let error = |message: String| Err(Box::new(SyntaxError::new(range, message)));
        let (name, argument) = match directive {
            Directive::Other { name, argument } => (name.as_str(), argument.as_str()),
            Directive::Switch { .. } => ("", ""),
        };
        match name {
            "if" | "ifdef" | "ifndef" | "ifopt" | "elseif" | "else" | "endif" | "ifend" => {
                return self.conditional(name, argument, range, scanner).map(|()| None);
            }
            _ if !self.is_active() => return Ok(None),
            "i" | "include" => return Ok(include_request(argument)),
            "includepath" => return Ok(Some(Request::IncludePath(argument.into()))),
            "define" | "undef" => return self.define(name, argument).map(|()| None).or_else(error),
            "macro" => self.has_macros = says_on(argument),
            "mode" => self.set_mode(&split_word(argument).0.to_ascii_lowercase()),
            "modeswitch" => {
                let (switch, state) = split_word(argument);
                if switch.eq_ignore_ascii_case("nestedcomments") {
                    self.has_flat_comments = !state.is_empty() && !says_on(state);
                }
            }
            "error" | "fatal" | "stop" => return self.requested_error(argument, range),
            "message" => {
                let (level, text) = split_word(argument);
                if level.eq_ignore_ascii_case("error") || level.eq_ignore_ascii_case("fatal") {
                    return self.requested_error(unquoted(text).unwrap_or(text), range);
                }
            }
            "packrecords" | "packenum" | "packset" | "minenumsize" | "align" | "bitpacking"
            | "a1" | "a2" | "a4" | "a8" | "z1" | "z2" => self.change_layout(scanner),
            _ => {}
        }
        if matches!(directive, Directive::Switch { letter: 'A' | 'Z', .. }) {
            self.change_layout(scanner);
        }
        let before = self.switches;
        match self.switches.apply(directive) {
            true if self.switches != before => self.note_switches(scanner),
            true => {}
            false if name == "pop" => return error("this `{$pop}` has no `{$push}`".into()),
            false => return error(format!("`{{$push}}` is nested more than {MAX_PUSHES} deep")),
        }
        Ok(None)
    }

    /// Gives up on the conditionals that are being skipped, since they are never closed.
    pub(super) fn abandon_skipping(&mut self) {
        while !self.is_active() {
            self.conditionals.pop();
        }
    }

    /// The error for a conditional that is open at the end of the program, unless the text after
    /// the program closes it.
    pub(super) fn unclosed_conditional(&self, trailer: &str) -> Option<SyntaxError> {
        self.conditionals.last()?;
        let trailer = trailer.to_ascii_lowercase();
        let closed = trailer.matches("$endif").chain(trailer.matches("$ifend")).count();
        Some(missing_endif(self.conditionals.iter().rev().nth(closed)?.opening))
    }

    fn conditional(
        &mut self,
        name: &str,
        argument: &str,
        range: TextRange,
        scanner: &Scanner<'_>,
    ) -> Result<(), Box<SyntaxError>> {
        if matches!(name, "if" | "ifdef" | "ifndef" | "ifopt") {
            self.conditionals.push(Conditional {
                opening: range,
                branch: if self.is_active() { Branch::Waiting } else { Branch::Finished },
                allows_elseif: name == "if",
                has_else: false,
                has_error: false,
            });
        }
        let error = |text: &str| SyntaxError::new(range, format!("this `{{${name}}}` {text}"));
        let Some(mut open) = self.conditionals.pop() else {
            return Err(error("has no `{$if}` or `{$ifdef}` before it").into());
        };
        let mut found = match name {
            "endif" | "ifend" => return Ok(()),
            "else" | "elseif" if open.has_else => Some(error("comes after an `{$else}`")),
            "elseif" if !open.allows_elseif => {
                Some(error("can only follow `{$if}`").with_help("start with `{$if defined(NAME)}`"))
            }
            _ => None,
        };
        open.has_else |= name == "else";
        open.branch = match open.branch {
            Branch::Active | Branch::Finished => Branch::Finished,
            Branch::Waiting => match self.test(name, argument, scanner) {
                Ok(true) => Branch::Active,
                Ok(false) => Branch::Waiting,
                Err(failure) => {
                    let is_first = !std::mem::replace(&mut open.has_error, true);
                    found = found.or(is_first.then(|| failure.at(range)));
                    Branch::Waiting
                }
            },
        };
        self.conditionals.push(open);
        found.map_or(Ok(()), |error| Err(error.into()))
    }

    fn test(&mut self, name: &str, argument: &str, scanner: &Scanner<'_>) -> Result<bool, Failure> {
        match (name, split_word(argument).0) {
            ("else", _) => Ok(true),
            ("ifdef" | "ifndef", "") => Err(Failure::invalid("it names no symbol")),
            ("ifdef" | "ifndef", symbol) => {
                Ok(self.symbols.is_defined(&name_key(symbol)) == (name == "ifdef"))
            }
            ("ifopt", _) => match Directive::parse_list(argument)[..] {
                [Directive::Switch { letter, is_on }, ..] => {
                    Ok(self.switches.is_on(letter) == is_on)
                }
                _ => Err(Failure::invalid("it needs a switch, as in `{$ifopt R+}`")),
            },
            _ => {
                let tokens = lexer::tokens(argument);
                if condition::may_name_declarations(&tokens) {
                    self.read_declarations(scanner);
                    self.revision += 1;
                }
                Evaluator::condition(&tokens, &self.symbols, &self.declarations)
            }
        }
    }

    /// Catches up with the scanner. Most files never need this.
    fn read_declarations(&mut self, scanner: &Scanner<'_>) {
        for (kind, text) in scanner.tokens_from(self.tokens_seen) {
            self.tokens_seen += 1;
            if !kind.is_trivia() {
                self.declarations.read(kind, text);
            }
        }
    }

    fn note_switches(&mut self, scanner: &mut Scanner<'_>) {
        scanner.note_switches(self.switches);
        if self.declarations.has_long_strings != self.switches.is_on('H') {
            self.read_declarations(scanner);
            self.declarations.has_long_strings ^= true;
        }
    }

    fn change_layout(&mut self, scanner: &Scanner<'_>) {
        self.read_declarations(scanner);
        self.declarations.has_other_layout = true;
    }

    fn define(&mut self, directive: &str, argument: &str) -> Result<(), String> {
        let (name, rest) = split_word(argument);
        let symbol = match rest.strip_prefix(":=") {
            _ if name.is_empty() => return Err(format!("this `{{${directive}}}` names no symbol")),
            _ if directive == "undef" => Symbol::Undefined,
            Some(text) if self.has_macros => Symbol::Macro(text.trim_start().into()),
            _ => Symbol::Defined,
        };
        let is_keyword = || lexer::tokens(name).iter().any(|it| it.kind.is_keyword());
        if matches!(symbol, Symbol::Macro(_)) && is_keyword() {
            return Err(format!("the keyword `{name}` cannot be the name of a macro"));
        }
        self.revision += usize::from(self.symbols.set(name_key(name), symbol));
        Ok(())
    }

    fn set_mode(&mut self, mode: &str) {
        let is_borland = mode == "tp" || mode.starts_with("delphi");
        self.has_flat_comments = is_borland;
        self.declarations.has_other_layout |= is_borland;
        let mode = mode.strip_suffix("unicode").unwrap_or(mode);
        for other in ["objfpc", "delphi", "tp", "macpas"] {
            let symbol = if other == mode { Symbol::Defined } else { Symbol::Undefined };
            self.symbols.set(format!("fpc_{other}").into(), symbol);
        }
    }

    fn requested_error(
        &self,
        text: &str,
        range: TextRange,
    ) -> Result<Option<Request>, Box<SyntaxError>> {
        if self.conditionals.iter().any(|it| it.has_error) {
            return Ok(None);
        }
        let words = Vec::from_iter(text.split_whitespace()).join(" ");
        let message = if words.is_empty() { "this directive asks for an error" } else { &words };
        Err(SyntaxError::new(range, message).with_kind(ErrorKind::Requested).into())
    }
}

pub(super) fn missing_endif(directive: TextRange) -> SyntaxError {
    SyntaxError::new(directive, "this directive has no `{$endif}`")
}

/// A name ends at white space, unless it is in quotes.
fn include_request(argument: &str) -> Option<Request> {
    let name = unquoted(argument).or(argument.split_whitespace().next())?;
    Some(match name.strip_prefix('%') {
        Some(value) => Request::Value(value.trim_end_matches('%').to_ascii_lowercase()),
        None => Request::File(name.into()),
    })
}

/// What is inside the quotes that a text starts with.
fn unquoted(text: &str) -> Option<&str> {
    ['\'', '"'].into_iter().find_map(|quote| Some(text.strip_prefix(quote)?.rsplit_once(quote)?.0))
}
