//! The lexer of both dialects. Under ISO it still recognizes the extensions, so that errors can
//! name them.

mod assembler;
mod comment;
mod directive;
mod foreign;

use rustc_hash::FxHashSet;

use self::directive::Purpose;
pub use self::directive::is_fragment;
pub(super) use self::directive::tokens;
use super::grammar::takes_number;
use super::preprocessor::{Predefined, Preprocessor};
use super::{Directive, name_key, not_standard};
use crate::SyntaxKind::{self, *};
use crate::engine::{Lexed, Scanner, is_letter, is_line_break, is_space, is_word_character};
use crate::notation::Reading;
use crate::{Dialect, SmolStr, SyntaxError};

/// The first entry of each kind is the one that we write.
pub(crate) const VOCABULARY: &[&[(&str, SyntaxKind)]] = &[
    KEYWORDS,
    EXTENDED_KEYWORDS,
    CONTEXTUAL_KEYWORDS,
    SHORT_SYMBOLS,
    LONG_SYMBOLS,
    &[("forward", FORWARD_KW), ("unit", UNIT_KW), ("{", COMMENT)],
];

#[rustfmt::skip]
const KEYWORDS: &[(&str, SyntaxKind)] = &[
    ("and", AND), ("array", ARRAY_KW), ("begin", BEGIN_KW), ("case", CASE_KW), ("const", CONST_KW),
    ("div", DIV), ("do", DO_KW), ("downto", DOWNTO_KW), ("else", ELSE_KW), ("end", END_KW),
    ("file", FILE_KW), ("for", FOR_KW), ("function", FUNCTION_KW), ("goto", GOTO_KW), ("if", IF_KW),
    ("in", IN_KW), ("label", LABEL_KW), ("mod", MOD), ("nil", NIL_KW), ("not", NOT), ("of", OF_KW),
    ("or", OR), ("packed", PACKED_KW), ("procedure", PROCEDURE_KW), ("program", PROGRAM_KW),
    ("record", RECORD_KW), ("repeat", REPEAT_KW), ("set", SET_KW), ("then", THEN_KW), ("to", TO_KW),
    ("type", TYPE_KW), ("until", UNTIL_KW), ("var", VAR_KW), ("while", WHILE_KW), ("with", WITH_KW),
];

/// Under ISO these are identifiers.
const EXTENDED_KEYWORDS: &[(&str, SyntaxKind)] =
    &[("shl", SHIFT_LEFT), ("shr", SHIFT_RIGHT), ("uses", USES_KW), ("xor", XOR)];

/// See [`super::contextual`].
#[rustfmt::skip]
const CONTEXTUAL_KEYWORDS: &[(&str, SyntaxKind)] = &[
    ("asm", ASM_KW), ("class", CLASS_KW), ("constructor", CONSTRUCTOR_KW),
    ("destructor", DESTRUCTOR_KW), ("except", EXCEPT_KW), ("finalization", FINALIZATION_KW),
    ("finally", FINALLY_KW), ("implementation", IMPLEMENTATION_KW), ("inherited", INHERITED_KW),
    ("initialization", INITIALIZATION_KW), ("interface", INTERFACE_KW), ("object", OBJECT_KW),
    ("property", PROPERTY_KW), ("raise", RAISE_KW), ("try", TRY_KW),
    // The classes and interfaces of other languages.
    ("cppclass", CLASS_KW), ("objccategory", CLASS_KW), ("objcclass", CLASS_KW),
    ("dispinterface", INTERFACE_KW), ("objcprotocol", INTERFACE_KW),
];

#[rustfmt::skip]
const LONG_SYMBOLS: &[(&str, SyntaxKind)] = &[
    (":=", ASSIGN), ("..", DOT_DOT), ("<=", LESS_EQUAL), (">=", GREATER_EQUAL), ("<>", NOT_EQUAL),
    ("(.", L_BRACKET), (".)", R_BRACKET), ("+=", PLUS_ASSIGN), ("-=", MINUS_ASSIGN),
    ("*=", TIMES_ASSIGN), ("/=", SLASH_ASSIGN), ("**", POWER), ("><", SYMMETRIC_DIFFERENCE),
    ("<<", SHIFT_LEFT), (">>", SHIFT_RIGHT),
];

#[rustfmt::skip]
const SHORT_SYMBOLS: &[(&str, SyntaxKind)] = &[
    (";", SEMICOLON), ("(", L_PAREN), (")", R_PAREN), (",", COMMA), (":", COLON), ("[", L_BRACKET),
    ("]", R_BRACKET), (".", DOT), ("+", PLUS), ("-", MINUS), ("*", TIMES), ("/", SLASH),
    ("=", EQUAL), ("<", LESS), (">", GREATER), ("^", CARET), ("↑", CARET), ("@", AT),
];

pub(super) struct Lexer<'t> {
    pub(super) scanner: Scanner<'t>,
    is_iso: bool,
    /// The next token is between `asm` and its `end`.
    is_in_assembler: bool,
    pub(super) preprocessor: Preprocessor,
    purpose: Purpose,
    /// The text after the program's last period, once that has been read.
    trailer: Option<&'t str>,
    /// The names whose spelling has been reported.
    reported_names: FxHashSet<SmolStr>,
}

pub(crate) fn lex(scanner: Scanner<'_>, dialect: Dialect, predefined: Predefined) -> Lexed {
    let mut lexer = Lexer::new(scanner, dialect, predefined);
    while !lexer.scanner.rest().is_empty() {
        lexer.advance();
    }
    lexer.check_conditionals();
    Lexed { is_delphi: lexer.preprocessor.is_delphi(), ..lexer.scanner.finish() }
}

/// Whether `{$mode iso}` stands before the program's first declaration.
pub(crate) fn asks_for_iso(text: &str, predefined: Predefined) -> bool {
    let mut lexer =
        Lexer::new(Scanner::new(text, Reading::Strict, None), Dialect::Default, predefined);
    let is_iso = |it: &Directive| it.words() == Some(("mode", "iso".into()));
    while !lexer.scanner.rest().is_empty() {
        let kind = lexer.token();
        if kind == DIRECTIVE && Directive::parse(lexer.scanner.token_text()).iter().any(is_iso) {
            return true;
        }
        if kind.is_keyword() && kind != PROGRAM_KW && !kind.is_contextual_keyword() {
            break;
        }
        lexer.scanner.start = lexer.scanner.position;
    }
    false
}

impl<'t> Lexer<'t> {
    fn new(scanner: Scanner<'t>, dialect: Dialect, predefined: Predefined) -> Lexer<'t> {
        let is_iso = dialect == Dialect::Iso;
        Lexer {
            scanner,
            is_iso,
            is_in_assembler: false,
            preprocessor: Preprocessor::new(predefined),
            purpose: Purpose::Parsing { open_insertions: 0 },
            trailer: None,
            reported_names: FxHashSet::default(),
        }
    }

    /// Reads one token, and after the program's last period all the rest.
    fn advance(&mut self) {
        let is_after_end = self.scanner.previous == END_KW;
        let kind = self.token();
        self.scanner.push(kind);
        if kind == DOT && is_after_end {
            self.trailer();
        }
    }

    fn report_extension(&mut self, feature: &str) {
        if self.is_iso {
            self.scanner.report(not_standard(self.scanner.range(), feature));
        }
    }

    fn token(&mut self) -> SyntaxKind {
        let rest = self.scanner.rest();
        match rest.chars().next().unwrap_or_default() {
            c if is_space(c) => {
                self.scanner.eat_while(is_space);
                WHITESPACE
            }
            _ if self.is_in_assembler && self.instructions() => ASM_TEXT,
            c if c.is_ascii_digit() => self.number(),
            c if is_word_character(c) => self.word(),
            '&' if self.at_escaped_name() => self.escaped_name(),
            '^' if self.scanner.eat("^\\") => STRING,
            '\'' => self.string(),
            '#' if rest[1..].starts_with(|c: char| c.is_ascii_digit() || "$&%".contains(c)) => {
                self.string()
            }
            '"' | '“' | '‘' | '’' => self.foreign_string(),
            _ => self.comment().or_else(|| self.radix_number()).unwrap_or_else(|| self.symbol()),
        }
    }

    fn word(&mut self) -> SyntaxKind {
        self.scanner.eat_while(is_word_character);
        if self.macro_use() {
            return DIRECTIVE;
        }
        let word = self.scanner.token_text();
        let extended = if self.is_iso { &[] } else { EXTENDED_KEYWORDS };
        let mut keywords = KEYWORDS.iter().chain(extended).chain(CONTEXTUAL_KEYWORDS);
        let keyword = keywords.find(|entry| entry.0.eq_ignore_ascii_case(word));
        if self.is_iso && !word.bytes().all(|it| it.is_ascii_alphanumeric()) {
            self.scanner.mark_context_sensitive();
            if self.reported_names.insert(name_key(word)) {
                self.report_extension(if word.is_ascii() {
                    "underscores in names"
                } else {
                    "letters beyond a to z in names"
                });
            }
        }
        let kind = keyword.map_or(IDENT, |entry| entry.1);
        self.is_in_assembler = kind == ASM_KW && self.starts_instructions();
        kind
    }

    /// `&type` is a name. `a&b` is more likely C's operator.
    fn at_escaped_name(&self) -> bool {
        let before = &self.scanner.text[..self.scanner.start];
        self.scanner.rest()[1..].starts_with(|c| is_letter(c) || c == '_')
            && !before.ends_with(|c| is_word_character(c) || c == ')')
    }

    fn escaped_name(&mut self) -> SyntaxKind {
        self.scanner.eat("&");
        self.scanner.eat_while(is_word_character);
        self.report_extension("`&` before names");
        IDENT
    }

    fn symbol(&mut self) -> SyntaxKind {
        if let Some(kind) = self.foreign_symbol() {
            return kind;
        }
        // `.)` is an old way to write `]`, but `f(r.)` only lacks its field so far.
        if self.scanner.rest().starts_with(".)") && self.scanner.open_bracket() == Some(L_PAREN) {
            self.scanner.eat(".");
            return DOT;
        }
        match self
            .scanner
            .eat_symbol(LONG_SYMBOLS)
            .or_else(|| self.scanner.eat_symbol(SHORT_SYMBOLS))
        {
            Some(AT) if self.is_iso || self.scanner.previous.ends_operand() => CARET,
            Some(
                kind @ (POWER | SYMMETRIC_DIFFERENCE | SHIFT_LEFT | SHIFT_RIGHT | PLUS_ASSIGN
                | MINUS_ASSIGN | TIMES_ASSIGN | SLASH_ASSIGN),
            ) => {
                self.report_extension(&format!("operator `{}`", self.scanner.token_text()));
                kind
            }
            Some(kind) => kind,
            None if self.scanner.eat("}") => {
                self.scanner
                    .report(SyntaxError::new(self.scanner.range(), "this `}` has no matching `{`"));
                UNKNOWN
            }
            None => self.scanner.unknown_character("Pascal"),
        }
    }

    fn digits(&mut self, radix: u32) -> bool {
        let start = self.scanner.position;
        self.scanner.eat_while(|c| c.is_digit(radix));
        self.scanner.position > start
    }

    fn number(&mut self) -> SyntaxKind {
        self.digits(10);
        let integer_end = self.scanner.position;
        let mut error_message = None;
        let rest = self.scanner.rest();
        let is_other_dot = rest.starts_with("..")
            || rest.starts_with(".)")
            || !self.is_iso && starts_with_member(rest);
        if !is_other_dot && self.scanner.eat(".") && !self.digits(10) && self.is_iso {
            error_message = Some("a decimal point needs a digit after it");
        }
        // In Free Pascal, `1else` is a number and a keyword.
        let exponent = self
            .scanner
            .rest()
            .strip_prefix(['e', 'E'])
            .filter(|rest| !rest.starts_with(is_letter));
        if let Some(exponent) = exponent {
            self.scanner.move_to(exponent.strip_prefix(['+', '-']).unwrap_or(exponent));
            if !self.digits(10) {
                error_message = Some("this exponent has no digits");
            }
        }
        if self.is_iso && self.scanner.rest().starts_with(is_letter) {
            error_message =
                error_message.or(Some("a number and the word after it need a space between them"));
        }
        if let Some(message) = error_message {
            self.scanner.report(SyntaxError::new(self.scanner.range(), message));
        }
        if self.scanner.position == integer_end { INT_NUMBER } else { REAL_NUMBER }
    }

    fn radix_number(&mut self) -> Option<SyntaxKind> {
        let (radix, digits) = super::ast::split_radix(self.scanner.rest());
        if radix == 10 || !digits.starts_with(|c: char| c.is_digit(radix)) {
            return None;
        }
        // `n %10` is more likely C's remainder, but a directive's argument also follows a word.
        let before = self.scanner.text[..self.scanner.start].trim_end();
        let word = &before[before.trim_end_matches(is_word_character).len()..];
        if radix != 16 && self.scanner.previous.ends_operand() && !takes_number(word) {
            return None;
        }
        self.scanner.move_to(digits);
        self.digits(radix);
        self.report_extension("numbers in other bases than ten");
        Some(INT_NUMBER)
    }

    /// Reads quoted pieces and character codes that touch each other, as `'one'#10'two'`.
    fn string(&mut self) -> SyntaxKind {
        let mut has_code = false;
        loop {
            if self.scanner.eat("'") {
                self.scanner.eat_while(|c| c != '\'' && !is_line_break(c));
                if !self.scanner.eat("'") {
                    return self.scanner.unclosed_string(1, "'");
                }
            } else if let Some(code) = self.scanner.rest().strip_prefix('#') {
                let (radix, digits) = super::ast::split_radix(code);
                self.scanner.move_to(digits);
                if !self.digits(radix) {
                    self.scanner.report(SyntaxError::new(
                        self.scanner.range(),
                        "a character's code must follow `#`",
                    ));
                }
                has_code = true;
            } else {
                break;
            }
        }
        if has_code {
            self.report_extension("character codes after `#`");
        } else if self.scanner.token_text() == "''" {
            self.report_extension("empty string");
        }
        STRING
    }
}

/// Whether the text after an integer is as in `1.ToString`, and not as in `1.e5` or `1.then`.
fn starts_with_member(text: &str) -> bool {
    let Some(after) = text.strip_prefix('.').filter(|it| it.starts_with(is_letter)) else {
        return false;
    };
    let word = &after[..after.len() - after.trim_start_matches(is_letter).len()];
    let mut keywords = KEYWORDS.iter().chain(EXTENDED_KEYWORDS).chain(CONTEXTUAL_KEYWORDS);
    !word.eq_ignore_ascii_case("e") && !keywords.any(|it| it.0.eq_ignore_ascii_case(word))
}
