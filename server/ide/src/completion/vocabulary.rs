//! Each language's keywords and snippets, by the place where they can stand.

use blockscope_tree::Language;
use blockscope_tree::SyntaxKind::*;

use super::context::{Context, Place};

pub(super) struct Group {
    /// In their plain spelling.
    pub(super) keywords: &'static [&'static str],
    /// The keyword that brings one up, its label and its text. The last two are templates.
    pub(super) snippets: &'static [(&'static str, &'static str, &'static str)],
}

const fn words(keywords: &'static [&'static str]) -> Group {
    Group { keywords, snippets: &[] }
}

pub(super) fn for_place(language: Language, context: &Context) -> &'static [Group] {
    match language {
        Language::Algol60 => algol(context),
        Language::Pascal => pascal(&context.place),
        Language::Blocks => blocks(&context.place),
    }
}

fn algol(context: &Context) -> &'static [Group] {
    const STATEMENTS: Group = Group {
        keywords: &["begin", "end", "if", "for", "goto", "comment"],
        snippets: &[
            ("begin", "«begin» … «end»", "«begin»\n\t$0\n«end»"),
            ("if", "«if» … «then» … «else»", "«if» ${1:condition} «then» $2\n«else» $0"),
            (
                "for",
                "«for» … «step» … «until»",
                "«for» ${1:i} «:=» ${2:1} «step» ${3:1} «until» ${4:n} «do»\n\t$0",
            ),
            (
                "for",
                "«for» … «while»",
                "«for» ${1:i} «:=» ${2:i} «while» ${3:condition} «do»\n\t$0",
            ),
        ],
    };
    const DECLARATIONS: Group = Group {
        keywords: &["integer", "real", "Boolean", "array", "procedure", "switch", "own"],
        snippets: &[(
            "procedure",
            "«procedure» … «begin» … «end»",
            "«procedure» ${1:name}(${2:x}); «value» ${2:x}; «integer» ${2:x};\n«begin»\n\t$0\n«end»;",
        )],
    };
    const SPECIFIERS: Group = words(&[
        "value",
        "integer",
        "real",
        "Boolean",
        "array",
        "procedure",
        "label",
        "switch",
        "string",
    ]);
    match (&context.place, context.previous) {
        (Place::Statement { may_declare: true }, _) => &[DECLARATIONS, STATEMENTS],
        (Place::Statement { .. }, _) => &[STATEMENTS],
        (Place::Heading, _) => &[SPECIFIERS, STATEMENTS],
        (Place::Naming, Some(OWN_KW)) => {
            const { &[words(&["integer", "real", "Boolean", "array"])] }
        }
        (Place::Naming | Place::Formals(_), Some(INTEGER_KW | REAL_KW | BOOLEAN_KW)) => {
            const { &[words(&["array", "procedure"])] }
        }
        (Place::Expression | Place::Actual, _) => const { &[words(&["if", "true", "false"])] },
        (Place::Label, _) => const { &[words(&["if"])] },
        (&Place::AfterOperand { leader }, _) => match leader {
            IF_KW => const { &[words(&["then"])] },
            THEN_KW => const { &[words(&["else", "end"])] },
            FOR_KW => const { &[words(&["step", "while", "do"])] },
            STEP_KW => const { &[words(&["until"])] },
            UNTIL_KW => const { &[words(&["do", "step", "while"])] },
            WHILE_KW => const { &[words(&["do"])] },
            L_PAREN | L_BRACKET => &[],
            _ => const { &[words(&["end"])] },
        },
        (Place::AfterEnd, _) => const { &[words(&["end", "else"])] },
        _ => &[],
    }
}

fn pascal(place: &Place) -> &'static [Group] {
    const STATEMENTS: Group = Group {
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
    const DECLARATIONS: Group = Group {
        keywords: &[
            "var",
            "const",
            "type",
            "label",
            "procedure",
            "function",
            "begin",
            "forward",
            "program",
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
            (
                "program",
                "«program» … «begin» … «end».",
                "«program» ${1:name};\n«begin»\n\t$0\n«end».",
            ),
        ],
    };
    const TYPES: Group = Group {
        keywords: &["array", "record", "set", "file", "packed"],
        snippets: &[
            ("array", "«array»[…] «of» …", "«array»[${1:1}..${2:10}] «of» ${0:integer}"),
            ("record", "«record» … «end»", "«record»\n\t$0\n«end»"),
        ],
    };
    const OPERATORS: Group = words(&["and", "or", "div", "mod", "in"]);
    match place {
        Place::Statement { .. } => &[STATEMENTS],
        Place::Declaration => &[DECLARATIONS],
        Place::Type => &[TYPES],
        Place::Expression | Place::Actual => const { &[words(&["not", "nil"])] },
        Place::Parameter => const { &[words(&["var", "const", "procedure", "function"])] },
        Place::AfterOperand { leader } => match leader {
            IF_KW => const { &[words(&["then"]), OPERATORS] },
            FOR_KW => const { &[words(&["to", "downto", "do"]), OPERATORS] },
            TO_KW | DOWNTO_KW | WHILE_KW | WITH_KW => const { &[words(&["do"]), OPERATORS] },
            CASE_KW | ARRAY_KW => const { &[words(&["of"]), OPERATORS] },
            L_PAREN | L_BRACKET => &[OPERATORS],
            _ => const { &[words(&["else", "end", "until"]), OPERATORS] },
        },
        Place::AfterEnd => const { &[words(&["end", "else", "until"])] },
        _ => &[],
    }
}

fn blocks(place: &Place) -> &'static [Group] {
    const STATEMENTS: Group = Group {
        keywords: &["if", "else", "while", "for", "return", "break", "continue", "goto"],
        snippets: &[
            ("if", "if (…) { … }", "if (${1:condition}) {\n\t$0\n}"),
            ("while", "while (…) { … }", "while (${1:condition}) {\n\t$0\n}"),
            (
                "for",
                "for (…) { … }",
                "for (int ${1:i} = ${2:0}; ${1:i} < ${3:n}; ${1:i}++) {\n\t$0\n}",
            ),
        ],
    };
    const DECLARATIONS: Group = Group {
        keywords: &["int", "bool", "void", "const"],
        snippets: &[("void", "void …(…) { … }", "${1:void} ${2:name}(${3:int x}) {\n\t$0\n}")],
    };
    const PARAMETERS: Group =
        words(&["int", "bool", "void", "value", "reference", "name", "result", "value-result"]);
    match place {
        Place::Statement { may_declare: true } => &[DECLARATIONS, STATEMENTS],
        Place::Statement { .. } => &[STATEMENTS],
        Place::Parameter => &[PARAMETERS],
        Place::Expression | Place::Actual => const { &[words(&["true", "false"])] },
        _ => &[],
    }
}
