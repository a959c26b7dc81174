//! Decides whether a word such as `class` or `try` is a keyword or a name.
//!
//! Free Pascal reserves these words in some modes, and older programs declare them. The lexer makes
//! each a keyword, and this pass turns it into a name if the file uses it as one. That depends on
//! the whole file, so no node that holds such a name is reused after an edit.

use crate::SyntaxKind::{self, *};
use crate::engine::Lexed;
use crate::notation::Goal;

pub(crate) fn find_names(text: &str, lexed: &mut Lexed, goal: Goal) {
    lexed.is_unit = goal == Goal::File && is_unit(text, lexed);
    let words: Vec<usize> = lexed.find(SyntaxKind::is_contextual_keyword).collect();
    let usage = Usage::of(lexed, &words, goal);
    for index in words {
        if !usage.is_keyword(text, lexed, index) {
            lexed.tokens[index].kind = IDENT;
            lexed.note_recovery(index);
        }
    }
}

/// A unit starts with `unit`. If its heading is wrong or missing, `interface` still shows it.
fn is_unit(text: &str, lexed: &Lexed) -> bool {
    lexed.code_from(0).take(4).any(|index| match lexed.neighbours(index).0 {
        _ if must_be_name(lexed, index) => false,
        EOF | SEMICOLON if lexed.tokens[index].kind == INTERFACE_KW => true,
        EOF => {
            ["unit", "library"].iter().any(|it| text[lexed.range(index)].eq_ignore_ascii_case(it))
        }
        _ => false,
    })
}

/// Whether a word is declared here, or used as hardly any keyword is.
fn must_be_name(lexed: &Lexed, index: usize) -> bool {
    match lexed.neighbours(index) {
        (DOT | COLON | OF_KW, _) => false,
        (_, COLON | COMMA | EQUAL | ASSIGN | R_PAREN | DOT_DOT) => true,
        (before, SEMICOLON | L_PAREN) => {
            matches!(before, PROCEDURE_KW | FUNCTION_KW | PROGRAM_KW | LABEL_KW)
        }
        _ => false,
    }
}

/// How a file uses the words.
struct Usage {
    /// The words that are names in some place.
    declared: Vec<SyntaxKind>,
    has_classes: bool,
    has_exceptions: bool,
}

impl Usage {
    fn of(lexed: &Lexed, words: &[usize], goal: Goal) -> Usage {
        let kind = |index: &usize| lexed.tokens[*index].kind;
        // A lone expression may use the names of any program.
        let is_name = |index: &&usize| goal == Goal::Expression || must_be_name(lexed, **index);
        let mut declared: Vec<SyntaxKind> = words.iter().filter(is_name).map(kind).collect();
        declared.sort_unstable();
        declared.dedup();
        let is_certain = |index: &&usize| {
            !declared.contains(&kind(index)) && lexed.neighbours(**index).0 != DOT
                || has_members(lexed, **index)
        };
        let certain = || words.iter().filter(is_certain).map(kind);
        let has_classes = certain().any(SyntaxKind::is_class_keyword);
        let has_exceptions = certain().any(SyntaxKind::is_exception_keyword);
        Usage { declared, has_classes, has_exceptions }
    }

    fn is_keyword(&self, text: &str, lexed: &Lexed, index: usize) -> bool {
        let (kind, (before, after)) = (lexed.tokens[index].kind, lexed.neighbours(index));
        let is_declared = self.declared.contains(&kind);
        match kind {
            ASM_KW if after == ASM_TEXT => true,
            // The line above may be unfinished.
            _ if before == DOT && (is_declared || !lexed.starts_line(text, index)) => false,
            INHERITED_KW => self.has_classes && !matches!(after, COLON | ASSIGN),
            _ if must_be_name(lexed, index) => false,
            _ if expects_operand(before) && !lexed.starts_line(text, index) => false,
            IMPLEMENTATION_KW => lexed.is_unit,
            INITIALIZATION_KW | FINALIZATION_KW => lexed.is_unit && !is_declared,
            _ if !is_declared => true,
            // A word may look declared for a moment, while a name that starts with it is typed.
            _ if kind.is_exception_keyword() => self.has_exceptions,
            INTERFACE_KW if before == SEMICOLON => lexed.is_unit,
            _ => self.has_classes && suits_class_keyword(kind, before, after),
        }
    }
}

fn expects_operand(before: SyntaxKind) -> bool {
    before.is_operator() && !matches!(before, EQUAL | GREATER_EQUAL | GREATER | SHIFT_RIGHT | CARET)
        || matches!(before, L_PAREN | L_BRACKET | IF_KW | WHILE_KW | UNTIL_KW | CASE_KW)
        || matches!(before, TO_KW | DOWNTO_KW | WITH_KW)
}

/// Whether a word stands as in `= class(t) private`, where no name can.
fn has_members(lexed: &Lexed, index: usize) -> bool {
    let mut ahead = lexed.kinds_after(index);
    let first = match ahead.next() {
        Some(L_PAREN) => ahead.find(|it| !matches!(it, IDENT | COMMA)).and_then(|_| ahead.next()),
        next => next,
    };
    matches!(lexed.tokens[index].kind, CLASS_KW | OBJECT_KW)
        && lexed.neighbours(index).0 == EQUAL
        && first.is_some_and(|it| it == IDENT || it.starts_routine())
}

fn suits_class_keyword(kind: SyntaxKind, before: SyntaxKind, after: SyntaxKind) -> bool {
    match (kind, before) {
        (CLASS_KW | OBJECT_KW | INTERFACE_KW, EQUAL | GREATER_EQUAL | PACKED_KW) => {
            !after.is_operator() && !matches!(after, THEN_KW | DO_KW | ELSE_KW)
        }
        (CLASS_KW, _) => after.starts_routine() || matches!(after, VAR_KW | PROPERTY_KW | IDENT),
        (CONSTRUCTOR_KW | DESTRUCTOR_KW | PROPERTY_KW, _) => after == IDENT,
        _ => false,
    }
}
