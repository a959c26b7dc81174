//! What is being typed, and what may stand there.
//!
//! The word comes from the text and the place from the token before it, because the tree around
//! half-typed code says little. ALGOL even joins a word with the name on the next line.

use blockscope_analysis::{Db, File};
use blockscope_ir::{TextRange, TextSize};
use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::{Direction, Language, Spelling, SyntaxNode, SyntaxToken};

use crate::syntax::{child, closing, line_breaks, parent_kind, root, token_until, tokens_before};

pub(super) struct Context {
    /// The part of a word before the cursor, with the mark that starts a keyword.
    pub(super) word: TextRange,
    /// The same, from the start of a name that has spaces in it.
    pub(super) name: TextRange,
    /// An offset whose scopes are those of the cursor.
    pub(super) scope: TextSize,
    /// Whether the cursor is after the program's last token, and `scope` at the end of that.
    pub(super) is_past_end: bool,
    pub(super) place: Place,
    pub(super) previous: Option<SyntaxKind>,
}

#[derive(PartialEq)]
pub(super) enum Place {
    Statement {
        may_declare: bool,
    },
    /// Among Pascal's declarations, or before a program.
    Declaration,
    /// After an ALGOL procedure's heading, where specifications or the body follow.
    Heading,
    /// A new name is wanted.
    Naming,
    /// Where a formal parameter starts, in Pascal or Blocks.
    Parameter,
    /// In a value part or a specification of this procedure.
    Formals(SyntaxNode),
    Type,
    Label,
    /// After this dot.
    Field(SyntaxToken),
    Expression,
    /// Where an actual parameter starts, so that labels and procedures may stand too.
    Actual,
    /// With the keyword or the bracket whose clause the operand may end.
    AfterOperand {
        leader: SyntaxKind,
    },
    AfterEnd,
}

impl Context {
    /// `None` in a comment, a string or a number.
    pub(super) fn at(db: &dyn Db, file: File, offset: TextSize) -> Option<Context> {
        let (parse, text, root) = (file.parse(db), file.text(db), root(db, file));
        let word = word_before(&text[TextRange::up_to(offset)], parse.spelling());
        let mut name = word;
        if text[word].starts_with(|it: char| it.is_ascii_digit()) {
            return None;
        }

        // The token in which the word starts, unless it starts one.
        let host = token_until(&root, word.start()).filter(|it| {
            it.text_range().end() > word.start() || is_open_comment(it, parse.language())
        });
        let previous = tokens_before(&root, word.start()).next();
        let lead =
            |host: &SyntaxToken| &text[TextRange::new(host.text_range().start(), word.start())];
        let place = match (&host, &previous) {
            (Some(host), _) if matches!(host.kind(), COMMENT | STRING | DIRECTIVE | TRAILER) => {
                return None;
            }
            (Some(host), _) if host.kind() == END_COMMENT && !lead(host).trim().is_empty() => {
                return None;
            }
            (Some(host), _) if host.kind() == IDENT && line_breaks(lead(host)) == 0 => {
                name = TextRange::new(host.text_range().start(), offset);
                after_operand(host)
            }
            (_, Some(previous)) => after(previous, parse.language()),
            (_, None) if parse.language() == Language::Pascal => Place::Declaration,
            (_, None) => Place::Statement { may_declare: true },
        };
        let unclosed = previous.as_ref().and_then(unclosed_end);
        // The white space after the last token is outside the program, and so are its names.
        let program_end = root.last_child().map(|it| it.text_range().end());
        let passed_end = program_end.filter(|&end| unclosed.is_none() && end < word.start());
        let empty_body = previous.as_ref().and_then(empty_body_of_with);
        let scope = empty_body.or(unclosed).or(passed_end).unwrap_or(word.start());
        let is_past_end = passed_end.is_some();
        Some(Context {
            word,
            name,
            scope,
            is_past_end,
            place,
            previous: previous.map(|it| it.kind()),
        })
    }
}

/// Where a block that lacks its `end` stops, if that is at this token or just before this `;`.
/// What is typed after it is meant to be inside.
fn unclosed_end(previous: &SyntaxToken) -> Option<TextSize> {
    let before = previous.prev_token().filter(|_| previous.kind() == SEMICOLON);
    [Some(previous.clone()), before].into_iter().flatten().find_map(|token| {
        let end = token.text_range().end();
        let mut ending = token.parent_ancestors().take_while(|it| it.text_range().end() == end);
        let is_open = ending.any(|it| it.kind() == BLOCK && closing(&it).is_none());
        (is_open && token.kind() != END_KW).then_some(end)
    })
}

/// Where the statement is missing after this `do` of a `with`.
fn empty_body_of_with(previous: &SyntaxToken) -> Option<TextSize> {
    let with = previous.parent().filter(|it| it.kind() == WITH_STMT && previous.kind() == DO_KW)?;
    let end = with.text_range().end();
    (end == previous.text_range().end()).then_some(end)
}

/// Whether a comment would take in whatever is typed at its end.
fn is_open_comment(token: &SyntaxToken, language: Language) -> bool {
    token.kind() == COMMENT
        && match language {
            Language::Algol60 => !token.text().ends_with(';') && token.next_token().is_none(),
            Language::Pascal | Language::Blocks => token.text().starts_with("//"),
        }
}

fn word_before(text: &str, spelling: Spelling) -> TextRange {
    let is_letter = |it: char| it.is_alphanumeric() || matches!(it, '_' | '\u{332}');
    let before = text.trim_end_matches(is_letter);
    let before = match spelling {
        // A quote directly after a letter closes a keyword.
        Spelling::Quoted => before.strip_suffix('\'').filter(|it| !it.ends_with(is_letter)),
        Spelling::Bang => before.strip_suffix('!'),
        _ => None,
    }
    .unwrap_or(before);
    TextRange::new(TextSize::of(before), TextSize::of(text))
}

fn after(previous: &SyntaxToken, language: Language) -> Place {
    let Some(parent) = previous.parent() else { return Place::Expression };
    let is_algol = language == Language::Algol60;
    let statement = Place::Statement { may_declare: false };
    match (previous.kind(), parent.kind()) {
        (GOTO_KW, _) | (ASSIGN | COMMA, SWITCH_DECL) => Place::Label,
        (DOT, _) => Place::Field(previous.clone()),
        (IDENT, _) => after_operand(previous),
        (_, VALUE_PART | SPECIFICATION) => parent.parent().map_or(Place::Naming, Place::Formals),
        (SEMICOLON, PROC_DECL) if is_algol => Place::Heading,
        (SEMICOLON, _)
            if is_algol
                && previous.prev_token().is_some_and(|it| it.kind() == EMPTY)
                && unclosed_end(previous).is_some() =>
        {
            Place::Heading
        }
        (SEMICOLON, FOR_STMT) => Place::Expression,
        (L_PAREN | SEMICOLON, PARAM_LIST) if !is_algol => Place::Parameter,
        (SEMICOLON, PARAM_LIST | FIELD_LIST) => Place::Naming,
        (SEMICOLON, kind)
            if language == Language::Pascal
                && !is_among_statements(kind)
                && unclosed_end(previous).is_none() =>
        {
            Place::Declaration
        }
        (SEMICOLON | BEGIN_KW, _) => {
            Place::Statement { may_declare: may_declare(previous, language) }
        }
        (END_KW, _) if language == Language::Blocks => Place::Statement { may_declare: true },
        (END_KW, _) => Place::AfterEnd,
        (THEN_KW | ELSE_KW, IF_EXPR) if parent.ancestors().any(|it| it.kind() == GOTO_STMT) => {
            Place::Label
        }
        (THEN_KW | ELSE_KW, IF_EXPR) => Place::Expression,
        (THEN_KW | ELSE_KW | DO_KW | REPEAT_KW, _) | (COLON, LABELED_STMT | CASE_ARM) => statement,
        (R_PAREN, IF_STMT | WHILE_STMT | FOR_STMT) => statement,
        (R_PAREN, PAREN_EXPR) if language == Language::Blocks && is_condition(&parent) => statement,
        (COMMA | MODIFIER_KW, PARAM_LIST | PARAM) if language == Language::Blocks => {
            Place::Parameter
        }
        (COLON, kind) if !is_algol && (kind.is_declaration() || is_part_of_type(kind)) => {
            Place::Type
        }
        (EQUAL, TYPE_DECL) | (CARET, POINTER_TYPE) | (PACKED_KW, _) => Place::Type,
        (OF_KW | L_BRACKET | COMMA, kind) if kind.is_type() && kind != ENUM_TYPE => Place::Type,
        (COMMA, ARRAY_SEGMENT)
            if child(&parent, BOUND_PAIR)
                .is_some_and(|it| it.text_range().start() < previous.text_range().start()) =>
        {
            Place::Expression
        }
        (COMMA | L_PAREN, kind) if kind.is_declaration() || is_part_of_type(kind) => Place::Naming,
        (COMMA, ARRAY_SEGMENT) => Place::Naming,
        (kind, _) if opens_declaration(kind) => Place::Naming,
        (L_PAREN | COMMA | PARAM_DELIMITER, ARG_LIST) => Place::Actual,
        (R_PAREN | R_BRACKET | CARET | STRING | TRUE_KW | FALSE_KW | NIL_KW, _) => {
            after_operand(previous)
        }
        (kind, _) if kind.is_number() => after_operand(previous),
        _ => Place::Expression,
    }
}

fn after_operand(last: &SyntaxToken) -> Place {
    // Brackets that are closed, and conditionals that have their `else`, are passed over.
    let (mut brackets, mut conditionals) = (0, 0);
    let mut kinds =
        std::iter::successors(Some(last.clone()), SyntaxToken::prev_token).map(|it| it.kind());
    let leader = kinds.find(|kind| {
        match kind {
            SEMICOLON | BEGIN_KW | END_KW => return true,
            R_PAREN | R_BRACKET => brackets += 1,
            L_PAREN | L_BRACKET if brackets > 0 => brackets -= 1,
            _ if brackets > 0 => {}
            ELSE_KW => conditionals += 1,
            IF_KW if conditionals > 0 => conditionals -= 1,
            _ if conditionals > 0 => {}
            L_PAREN | L_BRACKET | IF_KW | THEN_KW | FOR_KW | STEP_KW | UNTIL_KW | WHILE_KW
            | TO_KW | DOWNTO_KW | WITH_KW | DO_KW | CASE_KW | ARRAY_KW | OF_KW => return true,
            _ => {}
        }
        false
    });
    Place::AfterOperand { leader: leader.unwrap_or(SEMICOLON) }
}

fn is_among_statements(kind: SyntaxKind) -> bool {
    kind.is_statement() || matches!(kind, CASE_ARM | CASE_ELSE | ERROR)
}

fn is_condition(node: &SyntaxNode) -> bool {
    node.parent().is_some_and(|it| matches!(it.kind(), IF_STMT | WHILE_STMT))
}

fn is_part_of_type(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        PARAM_LIST
            | PARAM
            | FIELD_DECL
            | VARIANT_PART
            | INDEX_SPECIFICATION
            | ENUM_TYPE
            | PROC_TYPE
    )
}

fn opens_declaration(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        INTEGER_KW
            | REAL_KW
            | BOOLEAN_KW
            | VOID_KW
            | OWN_KW
            | ARRAY_KW
            | SWITCH_KW
            | PROCEDURE_KW
            | FUNCTION_KW
            | VAR_KW
            | CONST_KW
            | TYPE_KW
            | LABEL_KW
            | PROGRAM_KW
            | RECORD_KW
            | USES_KW
            | MODIFIER_KW
    )
}

/// In ALGOL a block's declarations precede its statements.
fn may_declare(separator: &SyntaxToken, language: Language) -> bool {
    match language {
        Language::Algol60 if parent_kind(separator) == Some(BLOCK) => {
            let earlier = separator.siblings_with_tokens(Direction::Prev);
            let last = earlier.filter_map(|it| it.into_node()).next();
            last.is_none_or(|it| it.kind().is_declaration())
        }
        Language::Algol60 | Language::Blocks => true,
        Language::Pascal => false,
    }
}
