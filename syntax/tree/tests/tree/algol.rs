//! Valid ALGOL, in each of its spellings.

use blockscope_tree::SyntaxKind::{self, *};
use blockscope_tree::algol::ast::{self, AstNode, LiteralValue, Number, NumberError};
use blockscope_tree::{Parse, ParseOptions, Spelling, SyntaxNode};

use crate::support::{ALGOL, SAMPLES, check_groupings, expression, grouping, tokens, valid};

/// Underlines the words in `[[…]]`.
fn underlined(text: &str) -> String {
    let parts = text.split("[[").flat_map(|part| part.split("]]")).enumerate();
    let mark = |word: &str| word.chars().flat_map(|c| [c, '\u{332}']).collect::<String>();
    parts.map(|(index, part)| if index % 2 == 1 { mark(part) } else { part.into() }).collect()
}

fn kinds(parsed: &Parse) -> Vec<SyntaxKind> {
    let all = parsed.syntax().descendants_with_tokens().map(|element| element.kind());
    all.filter(|kind| !kind.is_trivia()).collect()
}

fn literal(spelling: Spelling, text: &str) -> LiteralValue {
    let node = expression(ParseOptions { spelling: Some(spelling), ..ALGOL }, text);
    ast::Literal::cast(node).unwrap().value(spelling)
}

#[test]
fn every_spelling_gives_the_same_tree() {
    let reference = "begin integer array a[1:2]; if !(a[1] <= 2) | a[2] != 1#2 & true then goto l else l: a[1] := 7 % 2 ^ 3 * 1 end";
    let spellings = [
        (Spelling::Reserved, "begin integer array a[1:2]; if ¬(a[1] ≤ 2) ∨ a[2] ≠ 1⏨2 ∧ true then go to l else l: a[1] := 7 ÷ 2 ↑ 3 × 1 end".into()),
        (Spelling::Reserved, "#lang algol60\nbegin integer array a[1:2]; if not (a[1] notgreater 2) or a[2] notequal 1e2 and true then goto l else l: a[1] := 7 div 2 pow 3 * 1 end".into()),
        (Spelling::Uppercase, "BEGIN INTEGER ARRAY A[1:2]; IF NOT (A[1] <= 2) OR A[2] != 1E2 AND true THEN GO TO L ELSE L: A[1] := 7 DIV 2 ** 3 * 1 END".into()),
        (Spelling::Quoted, "'BEGIN''INTEGER''ARRAY'A(/1..2/).,'IF''NOT'(A(/1/)'NOT GREATER'2)'OR'A(/2/)'NOTEQUAL'1'2'AND''TRUE''THEN''GO TO'L'ELSE'L..A(/1/).=7'/'2'POWER'3*1'END'".into()),
        (Spelling::Quoted, "'begin' 'integer' 'array' a[1:2]; 'if' ^(a[1] 'le' 2) ! a[2] ^= 1'10'2 & 'true' 'then' 'go' 'to' l 'else' l: a[1] := 7 // 2 ** 3 * 1 'end'".into()),
        (Spelling::Quoted, "‘begin’\u{a0}‘integer’ ‘array’ a[1:2]; ‘if’ ‘not’(a[1] <= 2) ‘or’ a[2] \\= 1@2 ‘and’ ‘true’ ‘then’ ‘goto’ l ‘else’ l: a[1] := 7 ‘div’ 2 ^ 3 * 1 ’end’\x1a".into()),
        (Spelling::Underlined, underlined("[[beginintegerarray]]a[1:2]; [[if]] ¬(a[1] _< 2) ∨ a[2] |= 1⏨2 ∧ [[truethengo to]] l [[else]] l: a[1] := 7 _: 2 |∧ 3 × 1 [[end]]")),
        (Spelling::Underlined, underlined("[[begin]] [[int]] [[array]] A(/1:2/); [[ifnot]](A[1] <= 2) [[or]] A[2] # 1&2 [[and]] [[true]] [[thengoto]] L [[else]] L: A[1] := 7 [[div]] 2 ⭡ 3 * 1 [[end]]")),
        (Spelling::Underscored, "TITLE|\r\n_b_e_g_i_n _l_i_b_r_a_r_y A1; _i_n_t_e_g_e_r _a_r_r_a_y a[1:2]; _i_f _n_o_t (a[1] _< 2) _o_r a[2] ± 1º2 _a_n_d _t_r_u_e _t_h_e_n _g_o_t_o l _e_l_s_e l: a[1] : = 7 ÷ 2 ^ 3 × 1 _e_n_d\r\n|\r\n".into()),
        (Spelling::Bang, "!begin !integer !array a[1:2]; !if !not (a[1] !le 2) !or a[2] != 1º2 !and !true !then !goto l !else l: a[1] := 7 !div 2 !up 3 * 1 !end".into()),
    ];
    let expected = kinds(&valid(ALGOL, reference));
    for (spelling, text) in spellings {
        let parsed = valid(ALGOL, &text);
        assert_eq!((parsed.spelling(), kinds(&parsed)), (spelling, expected.clone()), "{text}");
    }
}

#[test]
fn comments_and_strings_do_not_sway_detection_but_the_setting_does() {
    let text = "comment 'begin' _b_e_g_i_n !begin BEGIN; begin p(\"'end'\") end";
    assert_eq!(valid(ALGOL, text).spelling(), Spelling::Reserved);
    valid(ParseOptions { spelling: Some(Spelling::Uppercase), ..ALGOL }, "begin INTEGER i; End");
}

#[test]
fn operators_group_as_the_report_says() {
    check_groupings(
        ALGOL,
        &[
            ("a + b - c * d / e ^ f ^ g", "‹a + b - ‹c * d / ‹e ^ f ^ g›››"),
            ("-2 ^ 2 * 3 + 1", "‹‹- ‹‹2 ^ 2› * 3›› + 1›"),
            ("2 * -3 * 4", "‹2 * ‹- 3› * 4›"),
            ("2 ^ -1 ^ 3", "‹2 ^ ‹- 1› ^ 3›"),
            ("!a < b & c | d -> e == f", "‹‹‹‹‹! ‹a < b›› & c› | d› -> e› == f›"),
            (
                "if a then b else if c then d else e + 1",
                "‹if a then b else ‹if c then d else ‹e + 1›››",
            ),
            ("a \\/ b /\\ c \\= d / e", "‹a \\/ ‹b /\\ ‹c \\= ‹d / e››››"),
            ("f(a) and then: (b)", "‹f ‹( a ) and then: ( b )››"),
            ("mod(a, div) mod (b) div mod", "‹‹mod ‹( a , div )›› mod ‹( b )› div mod›"),
            ("not a and not(b)", "‹‹not a› and ‹not ‹( b )›››"),
        ],
    );
}

#[test]
fn a_declared_name_may_have_an_operator_among_its_words() {
    let parsed = valid(
        ALGOL,
        "begin procedure p; b := not found and man or boy(1) or b;
        Boolean b, not found; Boolean procedure man or boy(k); ; end",
    );
    assert_eq!(tokens(&parsed, NAME_REF), ["b", "not found", "man or boy", "b"]);
}

#[test]
fn names_ignore_spaces_and_labels_ignore_leading_zeros() {
    let parsed = valid(ALGOL, "begin integer la bel 2, größe, число\n один; 007: 0 0: end");
    let keys: Vec<_> =
        parsed.syntax().descendants().filter_map(ast::Name::cast).map(|name| name.key()).collect();
    assert_eq!(keys, ["label2", "größe", "числоодин", "7", "0"]);
}

#[test]
fn numbers_have_their_values() {
    let real = |value| Ok(Number::Real(value));
    for (spelling, text, value) in [
        (Spelling::Reserved, "1 000 000", Ok(Number::Integer(1_000_000))),
        (Spelling::Reserved, "#-2", real(0.01)),
        (Spelling::Reserved, ".5E+1", real(5.0)),
        (Spelling::Quoted, ".125 5 @- 1", real(0.01255)),
        (Spelling::Quoted, "'10'3", real(1000.0)),
        (Spelling::Quoted, "2'-1", real(0.2)),
        (Spelling::Underlined, "1·5⏨−1", real(0.15)),
        (Spelling::Underlined, "&+6", real(1e6)),
        (Spelling::Reserved, "9223372036854775808", Err(NumberError::IntegerTooLarge)),
        (Spelling::Reserved, "1#999", Err(NumberError::RealTooLarge)),
    ] {
        assert_eq!(literal(spelling, text), LiteralValue::Number(value), "{text}");
    }
}

#[test]
fn strings_have_their_contents() {
    for (spelling, text, contents) in [
        (Spelling::Reserved, r#""a\t\"\x41\101\q" "b""#, "a\t\"AA\\qb"),
        (Spelling::Reserved, "“a “b”\\n”", "a “b”\n"),
        (Spelling::Quoted, "`a\\n'", "a\n"),
        (Spelling::Underlined, "`a `b'\\n'", "a `b'\\n"),
        (Spelling::Quoted, "'('A'('B')'')'", "A'('B')'"),
        (Spelling::Underlined, "'('A%B'('2S2C')'')'", "A B  \n\n"),
        (Spelling::Bang, "{a_b${c}{x}}", "a b \n{x}"),
        (Spelling::Underscored, "_[a * b_[cc_]_]", "a b\n\n"),
        (Spelling::Underlined, "|<a|>", "a"),
        (Spelling::Underlined, "«a»", "a"),
    ] {
        assert_eq!(literal(spelling, text), LiteralValue::String(contents.into()), "{text}");
    }
}

#[test]
fn with_marked_keywords_more_symbols_have_one_meaning() {
    let parsed = valid(
        ALGOL,
        "'begin' 'procedure' p; 'external'; p(<a;<c>>, ~a /= 1, 1 # 2, 1#2 < b) 'end'",
    );
    assert_eq!(tokens(&parsed, STRING), ["<a;<c>>"]);
    assert_eq!(tokens(&parsed, NOT_EQUAL), ["/=", "#"]);
    assert_eq!(tokens(&parsed, REAL_NUMBER), ["1#2"]);
}

#[test]
fn the_text_after_end_is_a_comment() {
    let parsed = valid(
        ALGOL,
        "begin if b then begin end the ending, x := 1 else begin end two\n lines end.",
    );
    assert_eq!(tokens(&parsed, END_COMMENT), ["the ending, x := 1", "two\n lines", "."]);
}

#[test]
fn a_tape_has_a_title_and_data() {
    let parsed = valid(ALGOL, "SUMS|\n_b_e_g_i_n _e_n_d sums\n|\n1; 2;\n|\nnotes");
    assert_eq!(
        (tokens(&parsed, DIRECTIVE), parsed.data()),
        (vec!["SUMS|".into()], Some("1; 2;\n"))
    );
    assert_eq!(valid(ALGOL, "!begin !end|\n|\n").data(), None);
}

#[test]
fn libraries_are_bare_procedures() {
    for text in [
        "code 1; procedure p; code 2; real procedure q; q := code\n eop",
        "'CODE' 1; 'PROCEDURE' P; 'CODE' 2; 'EOP' 'CODE' 3; 'PROCEDURE' Q; 'BEGIN' 'END' Q 'EOP'",
        "proc p; code; real proc q(x); q := x;",
        "_p_r_o_c_e_d_u_r_e p; _K_D_F_9 1/0; =M1; EXIT; _A_L_G_O_L; _p_r_o_c_e_d_u_r_e q;",
    ] {
        let file = ast::SourceFile::cast(valid(ALGOL, text).syntax()).unwrap();
        let bodies: Vec<_> =
            file.procedures().map(|procedure| procedure.body().unwrap().statement()).collect();
        assert!(
            matches!(bodies[..], [Some(ast::Stmt::Code(_)), _]) && file.program().is_none(),
            "{text}"
        );
    }
}

#[test]
fn views_work_on_a_detached_subtree() {
    let parsed = valid(ALGOL, SAMPLES[0].1);
    let find = |kind, n| {
        let node = parsed.syntax().descendants().filter(|node| node.kind() == kind).nth(n).unwrap();
        SyntaxNode::new_root(node.green().to_owned())
    };
    let assignment = ast::AssignStmt::cast(find(ASSIGN_STMT, 3)).unwrap();
    assert_eq!(
        assignment.targets().map(|target| grouping(target.syntax())).collect::<Vec<_>>(),
        ["next", "calls"]
    );
    assert!(matches!(assignment.value(), Some(ast::Expr::Binary(_))));
    let mean = ast::ProcDecl::cast(find(PROC_DECL, 0)).unwrap();
    assert_eq!(mean.params().map(|name| name.key()).collect::<Vec<_>>(), ["a", "n", "w"]);
    assert_eq!(
        mean.specifications().nth(1).unwrap().specifier(),
        Some(ast::Specifier::Array(Some(ast::Type::Real)))
    );
    assert_eq!(ast::ProcDecl::cast(find(PROC_DECL, 1)).unwrap().body().unwrap().statement(), None);
}

#[test]
fn keywords_are_spelt_as_the_file_spells_them() {
    let spell = |text: &str| {
        [END_KW, COMMENT, AND, TIMES].map(|kind| valid(ALGOL, text).spell(kind)).join(" ")
    };
    assert_eq!(spell("begin x := 1 × 2 end"), "end comment & ×");
    assert_eq!(spell("'BEGIN' 'END'"), "'END' 'COMMENT' 'AND' *");
    assert_eq!(spell(&underlined("[[begin]] [[end]]")), underlined("[[end]] [[comment]] ∧ ×"));
}
