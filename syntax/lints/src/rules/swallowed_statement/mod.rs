//! An ALGOL comment that runs on over a statement.
//!
//! A unit's query finds the text that has a statement's shape. Whether its first name means
//! something there depends on other units, and is asked afterwards.

use blockscope_analysis::{
    Binding, Db, Diagnostic, File, Fix, Related, StandardKind, UnitView, codes, name_key,
    resolve_at, site,
};
use blockscope_ir::{Source, Span, TextRange, TextSize, Type};
use blockscope_tree::{Language, SyntaxKind, SyntaxNode, SyntaxToken};
use rowan::{GreenNodeData, NodeOrToken};

use crate::{Level, Rule};

pub(crate) static RULE: Rule = Rule {
    code: "swallowed-statement",
    default: Level::Warning,
    summary: "A comment runs on over what looks like a statement.",
    explanation: "\
In ALGOL a `comment` lasts until the next semicolon, on whatever line that is. And everything after
`end` is comment up to the next `;`, `end` or `else`. So a forgotten semicolon is no syntax error:
it silently takes away the statement that follows.

The rule looks for an assignment, a call, a jump, a label or a declaration whose first name fits there. In a
`comment`, it must start a line, and not be indented as far as the comment's own text.",
    language: Language::Algol60,
    example: "\
begin
  comment Greet the world
  outstring(1, \"hello\");
end",
    remedy: "\
begin
  comment Greet the world;
  outstring(1, \"hello\");
end",
};

/// How many of a comment's last lines may belong to the statement.
const MAX_LINES: usize = 8;
/// A longer text is not searched for statements inside statements.
const MAX_NESTED_LENGTH: usize = 1000;

#[derive(PartialEq)]
pub(crate) struct Candidate {
    comment: Span,
    statement: Span,
    is_after_end: bool,
    /// One of these must hold. There are several since `forward := 1` also starts with `for`.
    claims: Vec<(Claim, String)>,
}

/// What a name must be for the text to be a statement.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Claim {
    Variable,
    Procedure,
    ProcedureWithoutParameters,
    Label,
    /// Declared by the text, and missed elsewhere.
    Undeclared,
}

pub(crate) fn find(tree: &SyntaxNode) -> Vec<Candidate> {
    let mut comments = Vec::new();
    find_comments(tree.green(), TextSize::default(), &mut comments);
    let tokens = comments.into_iter().filter_map(|range| tree.covering_element(range).into_token());
    tokens.flat_map(|comment| candidates(&comment)).collect()
}

/// The comments that could hold a statement. The green tree is several times quicker to walk.
fn find_comments(node: &GreenNodeData, mut offset: TextSize, found: &mut Vec<Span>) {
    for child in node.children() {
        match child {
            NodeOrToken::Node(inner) => find_comments(inner, offset, found),
            NodeOrToken::Token(token) => {
                let kind = SyntaxKind::from(token.kind());
                if kind == SyntaxKind::END_COMMENT
                    || (kind.is_comment() && token.text().contains(['\n', '\r']))
                {
                    found.push(Span::at(offset, token.text_len()));
                }
            }
        }
        offset += child.text_len();
    }
}

fn candidates(comment: &SyntaxToken) -> Vec<Candidate> {
    let (text, is_after_end) = (comment.text(), comment.kind() == SyntaxKind::END_COMMENT);
    let breaks = text.rmatch_indices(['\n', '\r']).map(|(at, _)| at + 1);
    let starts =
        breaks.chain(is_after_end.then_some(0)).filter(|&at| !text[at..].starts_with('\n'));
    let starts_line =
        |at| at > 0 || comment.prev_token().is_some_and(|it| it.text().contains(['\n', '\r']));
    let candidate = |at: usize| {
        let statement = text[at..].trim_start();
        let start = comment.text_range().end() - TextSize::of(statement);
        let statement =
            statement.trim_end().trim_end_matches(';').trim_end_matches(".,").trim_end();
        let mut claims = Vec::new();
        add_claims(&squeeze(statement), starts_line(at), &mut claims);
        let statement = Span::at(start, TextSize::of(statement));
        let comment = comment.text_range();
        (!claims.is_empty()).then_some(Candidate { comment, statement, is_after_end, claims })
    };
    let mut found: Vec<_> = starts.take(MAX_LINES).filter_map(candidate).collect();
    found.reverse();
    found
}

/// The text without spaces and without the marks of keywords.
fn squeeze(text: &str) -> String {
    let has_underscored_keyword = text.starts_with('_');
    let is_mark =
        |it| matches!(it, '\u{332}' | '\'' | '!') || (it == '_' && has_underscored_keyword);
    text.chars().filter(|&it| !it.is_whitespace() && !is_mark(it)).collect()
}

/// Text on the line of its `end` often repeats a heading, so less counts there.
fn add_claims(text: &str, starts_line: bool, claims: &mut Vec<(Claim, String)>) {
    let after = |keyword: &str| {
        let (start, rest) = text.split_at_checked(keyword.len())?;
        start.eq_ignore_ascii_case(keyword).then_some(rest)
    };
    let (name, rest) = split_name(text);
    let assigns = |rest: &str| [":=", ".="].iter().any(|it| rest.starts_with(it));
    if assigns(after_subscripts(rest)) {
        claims.push((Claim::Variable, name.to_owned()));
    } else if rest.starts_with('(') && rest.ends_with(')') && !rest.contains(")=") {
        claims.push((Claim::Procedure, name.to_owned()));
    } else if rest.is_empty() && starts_line {
        claims.push((Claim::ProcedureWithoutParameters, name.to_owned()));
    }
    claims.extend(after("goto").map(|rest| (Claim::Label, split_name(rest).0.to_owned())));
    if !starts_line {
        return;
    }
    if let Some(labelled) = rest.strip_prefix(':').filter(|it| !it.starts_with('=')) {
        claims.push((Claim::Undeclared, name.to_owned()));
        if text.len() < MAX_NESTED_LENGTH {
            add_claims(labelled, false, claims);
        }
    }
    let headings = ["procedure", "integerprocedure", "realprocedure", "booleanprocedure", "switch"];
    let headed = headings.into_iter().filter_map(after).map(|rest| split_name(rest).0);
    claims.extend(headed.map(|name| (Claim::Undeclared, name.to_owned())));
    let counted = after("for").map(split_name).filter(|(_, rest)| assigns(rest));
    claims.extend(counted.map(|(name, _)| (Claim::Variable, name.to_owned())));
    let types = ["integer", "real", "boolean", "integerarray", "realarray", "array"];
    let declared = types.into_iter().filter_map(after).map(|rest| rest.split([',', '[']));
    claims.extend(declared.flatten().map(|name| (Claim::Undeclared, name.to_owned())));
    let then =
        |rest: &str| Some(text.len() - rest.len() + rest.to_ascii_lowercase().find("then")? + 4);
    let inner = after("begin").or_else(|| Some(&text[then(after("if")?)?..]));
    if let Some(inner) = inner.filter(|_| text.len() < MAX_NESTED_LENGTH) {
        add_claims(inner, true, claims);
    }
}

/// What follows the brackets that a text starts with, or all of it if it starts with none.
fn after_subscripts(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|character| {
        depth += i32::from(character == '[') - i32::from(character == ']');
        depth <= 0
    });
    end.filter(|_| text.starts_with('[')).map_or(text, |end| &text[end + 1..])
}

fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(text.len()))
}

/// The diagnostics for those of a unit's candidates that hold up: one for a comment at most.
///
/// An unknown name that such a comment would have declared gets a pointer to it.
pub(crate) fn confirm(
    db: &dyn Db,
    unit: UnitView<'_>,
    candidates: &[Candidate],
    errors: &mut [Diagnostic],
) -> Vec<Diagnostic> {
    if candidates.is_empty() || unit.file.parse(db).language() != Language::Algol60 {
        return Vec::new();
    }
    let source = unit.file.source(db);
    let mut confirmed = |candidate: &Candidate| {
        let [comment, statement] =
            [candidate.comment, candidate.statement].map(|it| unit.range_of(it));
        let is_in_place = candidate.is_after_end || !is_continuation(source, comment, statement);
        let claims = candidate.claims.iter().filter(|_| is_in_place);
        let holding = claims.filter(|(claim, name)| match claim {
            Claim::Undeclared => explain_unknown(db, unit.file, name, statement, errors),
            _ => holds(db, unit, comment, *claim, name),
        });
        (holding.count() > 0).then(|| diagnostic(db, unit, candidate.is_after_end, statement))
    };
    let comments = candidates.chunk_by(|left, right| left.comment == right.comment);
    comments.filter_map(|candidates| candidates.iter().find_map(&mut confirmed)).collect()
}

/// Whether a line of a comment is indented past the comment's keyword and the code that follows.
fn is_continuation(source: &Source, comment: TextRange, statement: TextRange) -> bool {
    let column = |offset| {
        let line = source.lines.line_range(&source.text, source.lines.line_of(offset));
        let before = source.text[TextRange::new(line.start(), offset)].chars().take(200);
        before.filter(|&it| it != '\u{332}').map(|it| if it == '\t' { 8 } else { 1 }).sum::<usize>()
    };
    let following = source.text[comment.end().into()..].trim_start();
    let next = TextSize::of(&*source.text) - TextSize::of(following);
    column(statement.start()) > (column(comment.start()) + "comment".len()).max(column(next))
}

/// Points the errors about an unknown name to its swallowed declaration, and says if there are any.
fn explain_unknown(
    db: &dyn Db,
    file: File,
    name: &str,
    range: TextRange,
    errors: &mut [Diagnostic],
) -> bool {
    let is_about_name = |error: &&mut Diagnostic| {
        error.code == codes::UNDECLARED_NAME
            && name_key(Language::Algol60, &file.text(db)[error.range]) == name
    };
    let related =
        Related { file, range, message: "this would declare it, but is in a comment".to_owned() };
    errors.iter_mut().filter(is_about_name).map(|error| error.related.push(related.clone())).count()
        > 0
}

fn holds(db: &dyn Db, unit: UnitView<'_>, comment: TextRange, claim: Claim, name: &str) -> bool {
    let (text, key) = (unit.file.text(db), name_key(Language::Algol60, name));
    match (claim, resolve_at(db, unit.file, comment.start(), &key)) {
        (Claim::Label, Some(Binding::Declared(it))) => matches!(it.ty, Type::Label | Type::Switch),
        (Claim::Variable, Some(Binding::Declared(it))) => {
            it.is_variable() || it.signature().is_some_and(|it| it.result != Type::Void)
        }
        (Claim::Procedure | Claim::ProcedureWithoutParameters, Some(binding)) => {
            let has_parameters = match &binding {
                Binding::Standard(it) if it.kind == StandardKind::Procedure => {
                    it.signature.contains('(')
                }
                Binding::Declared(it) if let Some(signature) = it.signature() => {
                    // A procedure's name, after its `end` or in its opening comment, is no call.
                    let whole = site(db, unit.file, it.id).filter(|it| it.file == unit.file);
                    if whole.is_some_and(|it| names_itself(text, it.whole, comment)) {
                        return false;
                    }
                    signature
                        .formals
                        .as_ref()
                        .map_or(claim == Claim::Procedure, |it| !it.is_empty())
                }
                _ => return false,
            };
            has_parameters == (claim == Claim::Procedure)
        }
        _ => false,
    }
}

/// Whether a comment stands directly after a procedure's declaration, or directly before it.
fn names_itself(text: &str, procedure: TextRange, comment: TextRange) -> bool {
    let is_blank = |start: TextSize, end: TextSize| {
        text.get(start.into()..end.into()).is_some_and(|it| it.trim_start().is_empty())
    };
    is_blank(procedure.end(), comment.start()) || is_blank(comment.end(), procedure.start())
}

fn diagnostic(
    db: &dyn Db,
    unit: UnitView<'_>,
    is_after_end: bool,
    statement: TextRange,
) -> Diagnostic {
    let file = unit.file;
    let before = TextSize::of(file.text(db)[..statement.start().into()].trim_end());
    let (message, cause) = match is_after_end {
        true => ("this statement is taken as a comment after `end`", "no `;` here"),
        false => (
            "this statement is taken as part of the comment before it",
            "the comment has no `;` here",
        ),
    };
    let gap = TextRange::empty(before);
    let fix =
        Fix { title: "Insert `;`".to_owned(), edits: vec![(gap, ";".to_owned())], is_safe: false };
    Diagnostic {
        related: vec![Related { file, range: gap, message: cause.to_owned() }],
        fixes: vec![fix],
        ..Diagnostic::error(file, statement, RULE.code, message.to_owned())
    }
}
