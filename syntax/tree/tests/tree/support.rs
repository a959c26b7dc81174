//! Shows trees and errors compactly.

use std::fmt::Write;

use blockscope_tree::{
    Dialect, Language, Parse, ParseOptions, SyntaxElement, SyntaxKind, SyntaxNode, TextRange,
    parse_expression,
};
use expect_test::Expect;

use crate::invariants::checked_parse;

pub(crate) const ALGOL: ParseOptions = ParseOptions {
    language: Language::Algol60,
    spelling: None,
    dialect: Dialect::Default,
    has_unchecked_variants: false,
    code_page: None,
    predefined: blockscope_tree::pascal::Predefined::NONE,
};
pub(crate) const PASCAL: ParseOptions = ParseOptions { language: Language::Pascal, ..ALGOL };
pub(crate) const ISO: ParseOptions = ParseOptions { dialect: Dialect::Iso, ..PASCAL };
pub(crate) const BLOCKS: ParseOptions = ParseOptions { language: Language::Blocks, ..ALGOL };

pub(crate) const CLASSES: &str = include_str!("samples/classes.pas");
pub(crate) const UNIT: &str = include_str!("samples/unit.pas");

pub(crate) const SAMPLES: [(ParseOptions, &str); 3] = [
    (ALGOL, include_str!("samples/tour.alg")),
    (PASCAL, include_str!("samples/tour.pas")),
    (BLOCKS, include_str!("samples/tour.blk")),
];

#[track_caller]
pub(crate) fn valid(options: ParseOptions, text: &str) -> Parse {
    let parsed = checked_parse(text, options);
    assert_eq!(parsed.errors(), [], "in {text:?}");
    parsed
}

/// The tokens, with each node of several parts in `‹›`.
pub(crate) fn grouping(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|part| !part.kind().is_trivia());
    let shown = parts.map(|part| match part {
        SyntaxElement::Node(node) => grouping(&node),
        SyntaxElement::Token(token) => token.text().into(),
    });
    match &shown.collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        several => format!("‹{}›", several.join(" ")),
    }
}

#[track_caller]
pub(crate) fn expression(options: ParseOptions, text: &str) -> SyntaxNode {
    let parsed = parse_expression(text, options);
    assert_eq!(parsed.errors(), [], "in {text:?}");
    parsed.syntax().first_child().unwrap()
}

#[track_caller]
pub(crate) fn check_groupings(options: ParseOptions, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(grouping(&expression(options, text)), *expected);
    }
}

/// The texts of the tokens of one kind.
pub(crate) fn tokens(parsed: &Parse, kind: SyntaxKind) -> Vec<String> {
    let all = parsed.syntax().descendants_with_tokens();
    all.filter(|element| element.kind() == kind).map(|element| element.to_string()).collect()
}

/// Shows each text's errors, every one with the line that it marks.
pub(crate) fn check_errors(options: ParseOptions, texts: &[&str], expect: Expect) {
    let mut report = String::new();
    for text in texts {
        let parsed = checked_parse(text, options);
        assert_eq!(parsed.errors().len(), 1, "{:#?} in {text:?}", parsed.errors());
        let error = &parsed.errors()[0];
        writeln!(report, "{}\n  {}", marked(text, error.range), error.message).unwrap();
        if let Some(related) = &error.related {
            writeln!(report, "  {}: {}", related.message, marked(text, related.range)).unwrap();
        }
        if let Some(help) = &error.help {
            writeln!(report, "  help: {help}").unwrap();
        }
        if let Some(fix) = &error.fix {
            let mut mended = text.to_string();
            mended.replace_range(std::ops::Range::<usize>::from(fix.range), &fix.replacement);
            valid(options, &mended);
            writeln!(report, "  fix: {}", fix.title).unwrap();
        }
    }
    expect.assert_eq(&report);
}

fn marked(text: &str, range: TextRange) -> String {
    let before = &text[..range.start().into()];
    let after = text[range.end().into()..].split('\n').next().unwrap();
    let line = before.matches('\n').count() + 1;
    format!("{line}: {}«{}»{after}", before.rsplit('\n').next().unwrap().trim_start(), &text[range])
}
