//! Finds the word at the cursor, and what the grammar expects there.
//!
//! Both come from the text and the previous token, because the tree of half-typed code is
//! unreliable. ALGOL allows white space in names, so it even joins a word with the name on the next
//! line.

use blockscope_analysis::{Db, File, header};
use blockscope_ir::{TextRange, TextSize};
use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::{Spelling, SyntaxNode, SyntaxToken};

use crate::languages::{self, LanguageSupport};
use crate::syntax::{child, closing_end, line_breaks, root, token_before, tokens_before};

pub(crate) struct CompletionContext {
    /// The part of a word before the cursor, including a `'` or `!` that starts a keyword.
    pub(crate) word: TextRange,
    /// The same, from the start of a name that has spaces in it.
    pub(crate) name: TextRange,
    /// The offset at which to look up names. It differs from the cursor where the tree ends too
    /// early.
    pub(crate) scope: TextSize,
    /// Whether the cursor is after the program's last token, and `scope` at the end of that.
    pub(crate) is_past_end: bool,
    pub(crate) expected: Expected,
    pub(crate) previous: Option<SyntaxKind>,
    pub(crate) is_in_unit: bool,
}

/// What the grammar allows at the cursor.
#[derive(Clone, PartialEq)]
pub(crate) enum Expected {
    Statement {
        may_declare: bool,
    },
    /// Among Pascal's declarations, or before a program.
    Declaration,
    /// After an ALGOL procedure's heading, where specifications or the body follow.
    Heading,
    /// A new name is wanted.
    NewName,
    /// Where a formal parameter starts, in Pascal or Blocks.
    Parameter,
    /// In a value part or a specification of this procedure.
    Formals(SyntaxNode),
    Type,
    Label,
    /// In a `uses` clause.
    Unit,
    /// After this dot.
    Field(SyntaxToken),
    Expression,
    /// Where an actual parameter starts, so that labels and procedures may stand too.
    Actual,
    /// After a complete operand. `opener` is the keyword or bracket that starts its clause.
    AfterOperand {
        opener: SyntaxKind,
    },
    AfterEnd,
}

impl CompletionContext {
    /// `None` in a comment, a string or a number.
    pub(crate) fn at(db: &dyn Db, file: File, offset: TextSize) -> Option<CompletionContext> {
        let (parse, text, root) = (file.parse(db), file.text(db), root(db, file));
        let word = word_before(&text[TextRange::up_to(offset)], parse.spelling());
        let language = languages::of(parse);
        let mut name = word;
        if text[word].starts_with(|it: char| it.is_ascii_digit()) {
            return None;
        }

        // The token in which the word starts, unless it starts one.
        let token = token_before(&root, word.start()).filter(|it| {
            it.text_range().end() > word.start()
                || (it.kind() == COMMENT && (language.is_open_comment)(it))
        });
        let previous = tokens_before(&root, word.start()).next();
        let typed_prefix =
            |token: &SyntaxToken| &text[TextRange::new(token.text_range().start(), word.start())];
        let expected = match (&token, &previous) {
            (Some(token), _) if matches!(token.kind(), COMMENT | STRING | DIRECTIVE | TRAILER) => {
                return None;
            }
            (Some(token), _)
                if token.kind() == END_COMMENT && !typed_prefix(token).trim().is_empty() =>
            {
                return None;
            }
            (Some(token), _) if token.kind() == IDENT && line_breaks(typed_prefix(token)) == 0 => {
                name = TextRange::new(token.text_range().start(), offset);
                after_operand(token)
            }
            (_, Some(previous)) => expected_after(previous, language),
            (_, None) => language.expected_at_start.clone(),
        };
        let unclosed = previous.as_ref().and_then(unclosed_end);
        // The white space after the last token is outside the program, and so are its names.
        let program_end = root.last_child().map(|it| it.text_range().end());
        let passed_end = program_end.filter(|&end| unclosed.is_none() && end < word.start());
        let empty_body = previous.as_ref().and_then(empty_body_of_with);
        let scope = empty_body.or(unclosed).or(passed_end).unwrap_or(word.start());
        let is_past_end = passed_end.is_some();
        Some(CompletionContext {
            word,
            name,
            scope,
            is_past_end,
            expected,
            previous: previous.map(|it| it.kind()),
            is_in_unit: header(db, file).is_unit,
        })
    }
}

/// The end of a block that lacks its `end`, if the block stops at this token or just before this
/// `;`. Text that is typed there is meant to be inside the block.
pub(crate) fn unclosed_end(previous: &SyntaxToken) -> Option<TextSize> {
    let before = previous.prev_token().filter(|_| previous.kind() == SEMICOLON);
    [Some(previous.clone()), before].into_iter().flatten().find_map(|token| {
        let end = token.text_range().end();
        let mut ending = token.parent_ancestors().take_while(|it| it.text_range().end() == end);
        let is_open = ending.any(|it| it.kind() == BLOCK && closing_end(&it).is_none());
        (is_open && token.kind() != END_KW).then_some(end)
    })
}

/// Where the statement is missing after this `do` of a `with`.
fn empty_body_of_with(previous: &SyntaxToken) -> Option<TextSize> {
    let with = previous.parent().filter(|it| it.kind() == WITH_STMT && previous.kind() == DO_KW)?;
    let end = with.text_range().end();
    (end == previous.text_range().end()).then_some(end)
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

fn expected_after(previous: &SyntaxToken, language: &LanguageSupport) -> Expected {
    let Some(parent) = previous.parent() else { return Expected::Expression };
    let statement = Expected::Statement { may_declare: false };
    match (previous.kind(), parent.kind()) {
        (GOTO_KW, _) | (ASSIGN | COMMA, SWITCH_DECL) => Expected::Label,
        (USES_KW | COMMA, USES_CLAUSE) => Expected::Unit,
        (DOT, UNIT_NAME) if parent.ancestors().any(|it| it.kind() == USED_UNIT) => Expected::Unit,
        (INTERFACE_KW, INTERFACE_PART) | (IMPLEMENTATION_KW, _) => Expected::Declaration,
        (INITIALIZATION_KW | FINALIZATION_KW, _) => statement,
        (DOT, _) => Expected::Field(previous.clone()),
        (IDENT, _) => after_operand(previous),
        (_, VALUE_PART | SPECIFICATION) => {
            parent.parent().map_or(Expected::NewName, Expected::Formals)
        }
        _ if let Some(expected) = (language.expected_after)(previous, &parent) => expected,
        (SEMICOLON, FOR_STMT) => Expected::Expression,
        (L_PAREN | SEMICOLON, PARAM_LIST) if !language.has_specifications => Expected::Parameter,
        (SEMICOLON, PARAM_LIST | FIELD_LIST) => Expected::NewName,
        (SEMICOLON | BEGIN_KW, _) => {
            Expected::Statement { may_declare: (language.may_declare_after)(previous) }
        }
        (END_KW, _) => Expected::AfterEnd,
        (THEN_KW | ELSE_KW, IF_EXPR) if parent.ancestors().any(|it| it.kind() == GOTO_STMT) => {
            Expected::Label
        }
        (THEN_KW | ELSE_KW, IF_EXPR) => Expected::Expression,
        (THEN_KW | ELSE_KW | DO_KW | REPEAT_KW, _) | (COLON, LABELED_STMT | CASE_ARM) => statement,
        (R_PAREN, IF_STMT | WHILE_STMT | FOR_STMT) => statement,
        (COLON, kind)
            if !language.has_specifications && (kind.is_declaration() || is_part_of_type(kind)) =>
        {
            Expected::Type
        }
        (EQUAL, TYPE_DECL) | (CARET, POINTER_TYPE) | (PACKED_KW, _) => Expected::Type,
        (OF_KW | L_BRACKET | COMMA, kind) if kind.is_type() && kind != ENUM_TYPE => Expected::Type,
        (COMMA, ARRAY_SEGMENT)
            if child(&parent, BOUND_PAIR)
                .is_some_and(|it| it.text_range().start() < previous.text_range().start()) =>
        {
            Expected::Expression
        }
        (COMMA | L_PAREN, kind) if kind.is_declaration() || is_part_of_type(kind) => {
            Expected::NewName
        }
        (COMMA, ARRAY_SEGMENT) => Expected::NewName,
        (kind, _) if opens_declaration(kind) => Expected::NewName,
        (L_PAREN | COMMA | PARAM_DELIMITER, ARG_LIST) => Expected::Actual,
        (R_PAREN | R_BRACKET | CARET | STRING | TRUE_KW | FALSE_KW | NIL_KW, _) => {
            after_operand(previous)
        }
        (kind, _) if kind.is_number() => after_operand(previous),
        _ => Expected::Expression,
    }
}

fn after_operand(last: &SyntaxToken) -> Expected {
    // Scans backwards, skipping balanced brackets and conditionals that have their `else`.
    let (mut brackets, mut conditionals) = (0, 0);
    let mut kinds =
        std::iter::successors(Some(last.clone()), SyntaxToken::prev_token).map(|it| it.kind());
    let opener = kinds.find(|kind| {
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
    Expected::AfterOperand { opener: opener.unwrap_or(SEMICOLON) }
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
            | UNIT_KW
            | MODIFIER_KW
    )
}
