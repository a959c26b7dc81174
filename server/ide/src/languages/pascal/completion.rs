//! Completion contexts, keywords and snippets of Pascal.

use blockscope_tree::SyntaxKind::*;
use blockscope_tree::{SyntaxNode, SyntaxToken};

use crate::completion::context::{CompletionContext, Expected, unclosed_end};
use crate::completion::keywords::{KeywordGroup, words};

pub(super) fn expected_after(previous: &SyntaxToken, parent: &SyntaxNode) -> Option<Expected> {
    let kind = parent.kind();
    let is_in_list = matches!(kind, PARAM_LIST | FIELD_LIST);
    let is_among_statements = kind.is_statement() || matches!(kind, CASE_ARM | CASE_ELSE | ERROR);
    (previous.kind() == SEMICOLON
        && !is_in_list
        && !is_among_statements
        && unclosed_end(previous).is_none())
    .then_some(Expected::Declaration)
}

pub(super) fn keywords(context: &CompletionContext) -> &'static [KeywordGroup] {
    const STATEMENTS: KeywordGroup = KeywordGroup {
        keywords: &[
            "begin", "end", "if", "case", "for", "while", "repeat", "until", "with", "goto",
        ],
        snippets: &[
            ("begin", "«begin» … «end»", "«begin»\n\t$0\n«end»"),
            ("if", "«if» … «then» … «else»", "«if» ${1:condition} «then»\n\t$2\n«else»\n\t$0"),
            ("case", "«case» … «of» … «end»", "«case» ${1:selector} «of»\n\t${2:1}: $0\n«end»"),
            ("for", "«for» … «to» … «do»", "«for» ${1:i} := ${2:1} «to» ${3:n} «do»\n\t$0"),
            ("while", "«while» … «do»", "«while» ${1:condition} «do»\n\t$0"),
            ("repeat", "«repeat» … «until»", "«repeat»\n\t$0\n«until» ${1:condition}"),
        ],
    };
    const DECLARATIONS: KeywordGroup = KeywordGroup {
        keywords: &[
            "var",
            "const",
            "type",
            "label",
            "procedure",
            "function",
            "begin",
            "forward",
            "uses",
        ],
        snippets: &[
            (
                "procedure",
                "«procedure» … «begin» … «end»",
                "«procedure» ${1:name}(${2:x}: ${3:integer});\n«begin»\n\t$0\n«end»;",
            ),
            (
                "function",
                "«function» … «begin» … «end»",
                "«function» ${1:name}(${2:x}: ${3:integer}): ${4:integer};\n«begin»\n\t${1:name} := $0\n«end»;",
            ),
        ],
    };
    const PROGRAM: KeywordGroup = KeywordGroup {
        keywords: &["program"],
        snippets: &[
            (
                "program",
                "«program» … «begin» … «end».",
                "«program» ${1:name};\n«begin»\n\t$0\n«end».",
            ),
            (
                "unit",
                "«unit» … «interface» … «implementation» … «end».",
                "«unit» ${1:$TM_FILENAME_BASE};\n\n«interface»\n\n$0\n\n«implementation»\n\n«end».",
            ),
        ],
    };
    const UNIT: KeywordGroup = KeywordGroup {
        keywords: &["unit"],
        snippets: &[(
            "unit",
            "«unit» … «interface» … «implementation» … «end».",
            "«unit» ${1:$TM_FILENAME_BASE};\n\n«interface»\n\n$0\n\n«implementation»\n\n«end».",
        )],
    };
    const UNIT_PARTS: KeywordGroup =
        words(&["interface", "implementation", "initialization", "finalization", "end"]);
    const TYPES: KeywordGroup = KeywordGroup {
        keywords: &["array", "record", "set", "file", "packed"],
        snippets: &[
            ("array", "«array»[…] «of» …", "«array»[${1:1}..${2:10}] «of» ${0:integer}"),
            ("record", "«record» … «end»", "«record»\n\t$0\n«end»"),
        ],
    };
    const OPERATORS: KeywordGroup = words(&["and", "or", "div", "mod", "in"]);
    match &context.expected {
        Expected::Statement { .. } if context.is_in_unit => {
            const { &[STATEMENTS, words(&["finalization"])] }
        }
        Expected::Statement { .. } => &[STATEMENTS],
        Expected::Declaration if context.previous.is_none() => &[DECLARATIONS, PROGRAM, UNIT],
        Expected::Declaration if context.is_in_unit => &[DECLARATIONS, UNIT_PARTS],
        Expected::Declaration => &[DECLARATIONS],
        Expected::Type => &[TYPES],
        Expected::Expression | Expected::Actual => const { &[words(&["not", "nil"])] },
        Expected::Parameter => const { &[words(&["var", "const", "procedure", "function"])] },
        Expected::AfterOperand { opener } => match opener {
            IF_KW => const { &[words(&["then"]), OPERATORS] },
            FOR_KW => const { &[words(&["to", "downto", "do"]), OPERATORS] },
            TO_KW | DOWNTO_KW | WHILE_KW | WITH_KW => const { &[words(&["do"]), OPERATORS] },
            CASE_KW | ARRAY_KW => const { &[words(&["of"]), OPERATORS] },
            L_PAREN | L_BRACKET => &[OPERATORS],
            _ => const { &[words(&["else", "end", "until"]), OPERATORS] },
        },
        Expected::AfterEnd => const { &[words(&["end", "else", "until"])] },
        _ => &[],
    }
}
