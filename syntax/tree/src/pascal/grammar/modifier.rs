//! The directives and hints that follow a declaration, such as `inline` and `deprecated`.

use super::expression::expression;
use super::member::is_visibility;
use super::types::named_type;
use super::{is_among, report_extension};
use crate::SyntaxKind::*;
use crate::engine::Parser;
use crate::error::quoted;

const HINTS: &[&str] = &["deprecated", "experimental", "library", "platform", "unimplemented"];

/// How a routine is called. A procedural type has these too.
#[rustfmt::skip]
const CONVENTIONS: &[&str] = &[
    "cblock", "cdecl", "cppdecl", "far", "far16", "hardfloat", "interrupt", "iocheck",
    "ms_abi_cdecl", "ms_abi_default", "mwpascal", "near", "noreturn", "oldfpccall", "pascal",
    "register", "safecall", "softfloat", "stdcall", "sysv_abi_cdecl", "sysv_abi_default", "varargs",
    "vectorcall", "winapi",
];

#[rustfmt::skip]
const OF_ROUTINES: &[&str] = &[
    "abstract", "asmname", "assembler", "dispid", "dynamic", "enumerator", "final", "forward",
    "inline", "local", "message", "noinline", "nostackframe", "overload", "override", "reintroduce",
    "rtlproc", "static", "syscall", "virtual",
];

/// The directives of routines whose argument comes after a colon.
const WITH_COLON: &[&str] = &["alias", "compilerproc", "internconst", "internproc"];

/// What the linker is told about a routine or a variable.
const LINKAGE: &[&str] = &["cvar", "export", "external", "public", "section", "weakexternal"];

#[rustfmt::skip]
const OF_PROPERTIES: &[&str] = &[
    "default", "dispid", "implements", "index", "nodefault", "read", "readonly", "stored", "write",
    "writeonly",
];

/// What the modifiers belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Routine,
    ProcType,
    /// Also a typed constant.
    Variable,
    Field,
    Parameter,
    Pointer,
    Property,
    Export,
    /// It can only have hints.
    Other,
}

impl Subject {
    /// The lists of words that it can have, directly or after a semicolon.
    fn words(self, is_after_semicolon: bool) -> &'static [&'static [&'static str]] {
        match (self, is_after_semicolon) {
            (Subject::Routine, _) => &[OF_ROUTINES, CONVENTIONS, LINKAGE, WITH_COLON, HINTS],
            (Subject::ProcType, _) => &[CONVENTIONS, HINTS],
            (Subject::Variable, false) => &[&["absolute"], LINKAGE, HINTS],
            (Subject::Variable, true) => &[LINKAGE],
            (Subject::Field, false) => &[&["static"], HINTS],
            (Subject::Field, true) => &[&["static"], LINKAGE],
            (Subject::Pointer, _) => &[&["far", "huge", "near"]],
            (Subject::Parameter, false) => &[&["location"]],
            (Subject::Property, false) => &[OF_PROPERTIES, HINTS],
            (Subject::Property, true) => &[&["default", "enumerator"], HINTS],
            (Subject::Export, false) => &[&["index", "name", "resident"]],
            (Subject::Other, false) => &[HINTS],
            (Subject::Parameter | Subject::Export | Subject::Other, true) => &[],
        }
    }

    pub(super) fn takes(self, word: &str, is_after_semicolon: bool) -> bool {
        self.words(is_after_semicolon).iter().any(|words| is_among(word, words))
    }
}

/// Whether a word may follow a routine's heading.
pub(in crate::pascal) fn is_directive(word: &str) -> bool {
    Subject::Routine.takes(word, true)
}

/// Whether a word is a directive that stands in place of a routine's body.
pub(in crate::pascal) fn replaces_body(word: &str) -> bool {
    is_among(word, &["forward", "external", "weakexternal", "internproc", "syscall"])
}

/// Whether a word is a directive that a number may follow.
pub(in crate::pascal) fn takes_number(word: &str) -> bool {
    is_among(word, &["absolute", "default", "dispid", "index", "message", "otherwise"])
}

/// Reads the modifiers that come next, with the semicolons before them. Returns whether one of them
/// replaces a routine's body.
pub(super) fn modifiers(p: &mut Parser<'_>, subject: Subject) -> bool {
    let mut has_no_body = false;
    loop {
        let start = usize::from(p.at(SEMICOLON));
        if at_modifier(p, subject, start) {
            if !p.eat(SEMICOLON) && p.at_word("forward") {
                report_extension(p, "`forward` without a `;` before it");
            }
            has_no_body |= modifier(p, subject);
        } else if matches!(subject, Subject::Routine | Subject::ProcType)
            && p.nth(start) == L_BRACKET
            && subject.takes(p.nth_word(start + 1), true)
        {
            p.eat(SEMICOLON);
            p.bracketed(|p| p.separated(|p| has_no_body |= modifier(p, subject)));
        } else {
            return has_no_body;
        }
    }
}

/// The last convention of a procedural type, where a value follows: `p: procedure; cdecl = nil`.
pub(super) fn convention_before_value(p: &mut Parser<'_>) {
    if p.at(SEMICOLON) && p.nth(2) == EQUAL && is_among(p.nth_word(1), CONVENTIONS) {
        p.bump();
        modifier(p, Subject::ProcType);
    }
}

/// Whether the `n`th token is a modifier, and not the name that starts the next declaration.
fn at_modifier(p: &Parser<'_>, subject: Subject, n: usize) -> bool {
    let word = p.nth_word(n);
    if word.is_empty() {
        return false;
    }
    let next = p.nth(n + 1);
    let may_be_modifier = match next {
        COLON => is_among(word, WITH_COLON),
        COMMA | EQUAL => n == 0 && !p.at_line_start(),
        LESS | ASSIGN => false,
        _ => true,
    };
    if !may_be_modifier || !subject.takes(word, n > 0) {
        return false;
    }
    // In a class, `public` starts a section, whose first field may be called `name`.
    if word.eq_ignore_ascii_case("public") && next != SEMICOLON {
        p.prevent_reuse();
        return p.nth_word(n + 1).eq_ignore_ascii_case("name")
            && matches!(p.nth(n + 2), STRING | IDENT);
    }
    true
}

/// Returns whether it replaces a routine's body.
fn modifier(p: &mut Parser<'_>, subject: Subject) -> bool {
    if !p.at(IDENT) {
        p.expected("a directive");
        return false;
    }
    let word = p.text().to_ascii_lowercase();
    if word == "forward" {
        p.bump_as(FORWARD_KW);
        return true;
    }
    if subject != Subject::Property {
        report_extension(p, &format!("directive `{}`", p.text()));
    }
    p.node(MODIFIER, |p| {
        let is_default_property = word == "default" && p.previous() == SEMICOLON;
        p.bump_as(MODIFIER_KW);
        if !is_default_property {
            arguments(p, &word);
        }
    });
    replaces_body(&word)
}

fn arguments(p: &mut Parser<'_>, word: &str) {
    match word {
        "external" | "weakexternal" | "public" | "export" => linkage(p),
        "deprecated" | "near" if p.at(STRING) => expression(p),
        "virtual" if p.at(INT_NUMBER) => expression(p),
        "absolute" => {
            expression(p);
            // The segment and offset of a DOS address.
            if p.eat(COLON) {
                expression(p);
            }
        }
        "enumerator" if p.at(IDENT) => p.bump_as(MODIFIER_KW),
        "implements" => p.separated(named_type),
        "syscall" => {
            while matches!(p.current(), IDENT | INT_NUMBER) {
                p.separated(expression);
            }
        }
        "stored" if p.at(SEMICOLON) || is_among(p.text(), &["default", "nodefault"]) => {}
        "asmname" | "default" | "dispid" | "index" | "location" | "message" | "name" | "read"
        | "section" | "stored" | "write" => expression(p),
        _ if is_among(word, WITH_COLON) && p.eat(COLON) => expression(p),
        _ => {}
    }
}

/// What follows `external` and the like: `'library' name 'symbol'`.
pub(super) fn linkage(p: &mut Parser<'_>) {
    let at_clause = |p: &Parser<'_>| {
        is_among(p.nth_word(0), &["name", "index"])
            && matches!(p.nth(1), STRING | IDENT | INT_NUMBER | L_PAREN)
    };
    if p.at(STRING) || p.at(IDENT) && !at_clause(p) && !p.at_line_start() {
        expression(p);
    }
    while at_clause(p) {
        p.bump_as(MODIFIER_KW);
        expression(p);
    }
}

/// Reports each `; word;` after a heading that has no body here, and reads the modifiers after it.
pub(super) fn unknown_directives(p: &mut Parser<'_>) {
    while p.at(SEMICOLON)
        && p.nth(1) == IDENT
        && p.nth(2) == SEMICOLON
        && !is_visibility(p.nth_word(1), SEMICOLON)
    {
        p.bump();
        let word = p.text().to_lowercase();
        let mut known = Subject::Routine.words(true).iter().copied().flatten();
        let error = p.error_here(format!("{} is not a directive", quoted(p.text())));
        p.report(match known.find(|it| strsim::osa_distance(it, &word) <= 1) {
            Some(meant) => {
                error.with_help(format!("did you mean `{meant}`?")).with_replacement(meant)
            }
            None => error,
        });
        p.skip_token();
        modifiers(p, Subject::Routine);
    }
}
