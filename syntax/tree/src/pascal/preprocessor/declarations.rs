//! The names that are declared before a condition.
//!
//! A condition decides which tokens there are, so it cannot wait for the parser. This reads the
//! tokens so far just closely enough to know their scopes, constants and types.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::condition::{Evaluator, Value};
use super::shape::Shape;
use super::{Predefined, Token};
use crate::SyntaxKind::{self, *};
use crate::pascal::UNITS;

#[derive(Clone)]
pub(super) enum Meaning {
    /// With its value, if that is known.
    Constant(Option<Value>),
    Type(Shape),
    Variable(Shape),
    /// A name from a standard unit, of which nothing more is known.
    Standard,
    Other,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    None,
    Heading,
    Uses,
    Labels,
    Constants,
    Types,
    Variables,
    Routine,
}

#[derive(Default)]
struct Scope {
    routine: SmolStr,
    names: FxHashMap<SmolStr, Meaning>,
}

#[derive(Default)]
pub(super) struct Declarations {
    /// A mode or a directive has changed the sizes of enumerations, sets or records.
    pub has_other_layout: bool,
    /// `{$H+}`
    pub has_long_strings: bool,
    predefined: Predefined,
    global: Scope,
    /// The routines around this place, the innermost last.
    routines: Vec<Scope>,
    units: Vec<SmolStr>,
    section: Section,
    /// In a unit's interface, a routine's heading has no body after it.
    is_in_interface: bool,
    /// The declaration that is being read.
    pending: Vec<Token>,
    open_brackets: usize,
    /// Where each open record or class starts in `pending`.
    open_structures: Vec<usize>,
    /// How many `end`s the statements around this place need.
    open_blocks: usize,
}

impl Declarations {
    pub(super) fn new(predefined: Predefined) -> Declarations {
        Declarations { predefined, ..Declarations::default() }
    }

    /// What a name means, if it is declared. The error is a unit that might declare it.
    pub(super) fn meaning(&self, key: &str) -> Result<Option<Meaning>, &str> {
        let mut scopes = self.routines.iter().rev().chain([&self.global]);
        let integer = |value: i32| Meaning::Constant(Some(Value::Integer(value.into())));
        let own = scopes.find_map(|scope| scope.names.get(key).cloned());
        let known = own.or_else(|| match key {
            "true" | "false" => Some(Meaning::Constant(Some(Value::Boolean(key == "true")))),
            "maxint" | "maxlongint" => Some(integer(i32::MAX)),
            "maxsmallint" => Some(integer(i16::MAX.into())),
            "system" => Some(Meaning::Other),
            _ => Shape::standard(key).map(Meaning::Type),
        });
        if known.is_some() {
            return Ok(known);
        }
        let declares = self.predefined.standard_names.ok_or("system")?;
        let mut units = self.units.iter().map(SmolStr::as_str).chain(["system"]);
        if units.clone().any(|unit| declares(unit, key)) {
            return Ok(Some(Meaning::Standard));
        }
        units.find(|unit| !UNITS.contains(unit)).map_or(Ok(None), Err)
    }

    /// The name of the innermost routine around this place.
    pub(super) fn routine(&self) -> Option<&str> {
        self.routines.last().map(|it| &*it.routine)
    }

    /// Takes the next token that is not trivia.
    pub(super) fn read(&mut self, kind: SyntaxKind, text: &str) {
        if self.open_blocks > 0 {
            let is = |word: &&str| text.eq_ignore_ascii_case(word);
            self.open_blocks += usize::from(["begin", "case", "try", "asm"].iter().any(is));
            self.open_blocks -= usize::from(kind == END_KW);
            if self.open_blocks == 0 {
                self.routines.pop();
            }
            return;
        }
        let token = Token { kind, text: text.into() };
        self.track_nesting(&token);
        let is_outermost = self.open_brackets == 0 && self.open_structures.is_empty();
        if is_outermost && kind == SEMICOLON {
            let tokens = std::mem::take(&mut self.pending);
            self.declaration(&tokens);
        } else if !(is_outermost && self.start_section(&token)) {
            self.pending.push(token);
        }
    }

    fn track_nesting(&mut self, token: &Token) {
        let previous = self.pending.last().map_or(EOF, |it| it.kind);
        let innermost = self.open_structures.last().map(|&start| &self.pending[start + 1..]);
        let is_class =
            ["class", "object", "interface", "dispinterface"].iter().any(|it| token.is(it));
        match token.kind {
            L_PAREN | L_BRACKET => self.open_brackets += 1,
            R_PAREN | R_BRACKET => self.open_brackets = self.open_brackets.saturating_sub(1),
            END_KW => _ = self.open_structures.pop(),
            // The constraint in `<T: record>`, and `class of`.
            GREATER | GREATER_EQUAL | COMMA | OF_KW if innermost.is_some_and(<[_]>::is_empty) => {
                self.open_structures.pop();
            }
            // `class;` and `class(TParent);` have no `end`.
            SEMICOLON if self.open_brackets == 0 && innermost.is_some_and(is_only_ancestry) => {
                self.open_structures.pop();
            }
            RECORD_KW => self.open_structures.push(self.pending.len()),
            _ if is_class && matches!(previous, EQUAL | GREATER_EQUAL | PACKED_KW)
                || token.is("helper") && previous == TYPE_KW && innermost.is_none() =>
            {
                self.open_structures.push(self.pending.len());
            }
            _ => {}
        }
    }

    /// Returns whether the token is a word that starts a section.
    fn start_section(&mut self, token: &Token) -> bool {
        let is_first = self.pending.iter().take(2).all(|it| it.is("class") || it.is("generic"));
        let word = token.text.to_ascii_lowercase();
        self.section = match &*word {
            "begin" | "asm" => {
                self.open_blocks = 1;
                Section::None
            }
            _ if !is_first => return false,
            "program" | "unit" | "library" if self.global.names.is_empty() => Section::Heading,
            "uses" => Section::Uses,
            "label" => Section::Labels,
            "const" | "resourcestring" => Section::Constants,
            "type" => Section::Types,
            "var" | "threadvar" => Section::Variables,
            "procedure" | "function" | "constructor" | "destructor" | "operator" => {
                Section::Routine
            }
            "interface" | "implementation" | "initialization" | "exports" => {
                self.is_in_interface = word == "interface";
                Section::None
            }
            _ => return false,
        };
        self.pending.clear();
        true
    }

    fn declare(&mut self, name: &Token, meaning: Meaning) {
        self.routines.last_mut().unwrap_or(&mut self.global).names.insert(name.key(), meaning);
    }

    /// Takes the tokens before a semicolon.
    fn declaration(&mut self, tokens: &[Token]) {
        let tokens = &tokens[usize::from(tokens.len() > 2 && tokens[0].is("generic"))..];
        let Some(first) = tokens.first() else { return };
        let left = split_outside_brackets(tokens, EQUAL)[0];
        let right = tokens.get(left.len() + 1..).unwrap_or_default();
        match self.section {
            Section::None if first.is("forward") || first.is("external") => {
                if !self.is_in_interface {
                    self.routines.pop();
                }
            }
            Section::None => {}
            Section::Heading => self.declare(first, Meaning::Other),
            Section::Labels => {
                tokens.iter().step_by(2).for_each(|label| self.declare(label, Meaning::Other));
            }
            Section::Uses => {
                for unit in split_outside_brackets(tokens, COMMA) {
                    let name = unit.iter().take_while(|it| it.kind != IN_KW);
                    self.units.push(String::from_iter(name.map(|it| it.key().to_string())).into());
                    unit.iter().take(1).for_each(|it| self.declare(it, Meaning::Other));
                }
            }
            Section::Constants if left.len() == 1 && !right.is_empty() => {
                self.declare(first, Meaning::Constant(Evaluator::constant(right, self)));
            }
            Section::Constants | Section::Variables => self.variables(left),
            Section::Types if right.is_empty() => {}
            Section::Types => {
                let shape = self.denoter(right);
                self.declare(first, Meaning::Type(shape));
            }
            Section::Routine => self.heading(tokens),
        }
        if !matches!(self.section, Section::Constants | Section::Types | Section::Variables) {
            self.section = Section::None;
        }
    }

    /// Takes `a, b: T`. Each name may have a word such as `var` before it.
    fn variables(&mut self, tokens: &[Token]) {
        let names = split_outside_brackets(tokens, COLON)[0];
        let Some(ty) = tokens.get(names.len() + 1..) else { return };
        let shape = self.denoter(ty);
        for name in split_outside_brackets(names, COMMA).into_iter().filter_map(<[_]>::last) {
            self.declare(name, Meaning::Variable(shape));
        }
    }

    /// Reads a type, and declares the values of the enumerations in it.
    fn denoter(&mut self, tokens: &[Token]) -> Shape {
        let may_start_type =
            |at: usize| at == 0 || matches!(tokens[at - 1].kind, COLON | OF_KW | L_BRACKET | COMMA);
        for at in (0..tokens.len()).filter(|&at| tokens[at].kind == L_PAREN && may_start_type(at)) {
            let rest = &tokens[at + 1..];
            let inside = rest.split(|it| matches!(it.kind, L_PAREN | R_PAREN)).next();
            let is_bound =
                |it: &&[Token]| rest.get(it.len() + 1).is_some_and(|it| it.kind == DOT_DOT);
            let values = inside.filter(|it| !is_bound(it)).and_then(|it| self.enumeration(it));
            for (name, ordinal) in values.unwrap_or_default() {
                self.declare(name, Meaning::Constant(ordinal.map(Value::Integer)));
            }
        }
        Shape::of(tokens, self)
    }

    /// The names in the brackets of an enumeration, with their numbers if those are known.
    pub(super) fn enumeration<'t>(
        &self,
        tokens: &'t [Token],
    ) -> Option<Vec<(&'t Token, Option<i128>)>> {
        let mut ordinal = Some(-1);
        let value = |tokens: &'t [Token]| {
            let (name, rest) = tokens.split_first().filter(|it| it.0.kind == IDENT)?;
            ordinal = match rest {
                [] => ordinal.map(|it| it + 1),
                [sign, value @ ..] if matches!(sign.kind, EQUAL | ASSIGN) => {
                    Evaluator::constant(value, self).and_then(|it| it.ordinal())
                }
                _ => return None,
            };
            Some((name, ordinal))
        };
        split_outside_brackets(tokens, COMMA).into_iter().map(value).collect()
    }

    /// Takes what follows `procedure` or `function`.
    fn heading(&mut self, tokens: &[Token]) {
        let length = tokens.iter().take_while(|it| !matches!(it.kind, L_PAREN | COLON)).count();
        let (name, rest) = tokens.split_at(length);
        if let [name] = name {
            self.declare(name, Meaning::Other);
        }
        if self.is_in_interface {
            return;
        }
        let routine = name.last().map(|it| it.text.clone()).unwrap_or_default();
        self.routines.push(Scope { routine, ..Scope::default() });
        if let [_, parameters @ .., _] = split_outside_brackets(rest, COLON)[0] {
            for group in split_outside_brackets(parameters, SEMICOLON) {
                self.variables(split_outside_brackets(group, EQUAL)[0]);
            }
        }
    }
}

/// Whether all that follows `class` is its ancestors, if any.
fn is_only_ancestry(tokens: &[Token]) -> bool {
    let is_modifier = |it: &&Token| it.is("abstract") || it.is("sealed");
    match &tokens[tokens.iter().take_while(is_modifier).count()..] {
        [] => true,
        [first, inside @ .., last] => {
            (first.kind, last.kind) == (L_PAREN, R_PAREN)
                && inside.iter().all(|it| it.kind != R_PAREN)
        }
        [_] => false,
    }
}

/// Splits at a separator that is outside all brackets and records. There is at least one part.
pub(super) fn split_outside_brackets(tokens: &[Token], separator: SyntaxKind) -> Vec<&[Token]> {
    let mut depth = 0;
    let is_separator = |token: &Token| {
        depth += i32::from(matches!(token.kind, L_PAREN | L_BRACKET | RECORD_KW))
            - i32::from(matches!(token.kind, R_PAREN | R_BRACKET | END_KW));
        depth == 0 && token.kind == separator
    };
    tokens.split(is_separator).collect()
}
