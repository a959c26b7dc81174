//! Pascal in both dialects.

use blockscope_tree::Dialect;
use blockscope_tree::SyntaxKind::*;
use blockscope_tree::pascal::ast::{self, AstNode, LiteralValue, Number, StringPart};
use blockscope_tree::pascal::{Directive, directives};
use expect_test::expect;

use crate::invariants::checked_parse;
use crate::support::{
    ISO, PASCAL, SAMPLES, check_errors, check_groupings, expression, tokens, valid,
};

#[test]
fn operators_group_by_dialect() {
    check_groupings(
        PASCAL,
        &[
            ("a + b * not c in [1..2]", "‹‹a + ‹b * ‹not c››› in ‹[ ‹1 .. 2› ]››"),
            ("-a shr 1", "‹‹- a› shr 1›"),
            ("f(x)^.y(.1.)", "‹‹‹‹f ‹( x )›› ^› . y› (. 1 .)›"),
        ],
    );
    check_groupings(ISO, &[("-a mod 3", "‹- ‹a mod 3››"), ("p@.x", "‹‹p @› . x›")]);
}

#[test]
fn literals_have_their_values() {
    let value = |text| ast::Literal::cast(expression(PASCAL, text)).unwrap().value();
    assert_eq!(value("$fF"), LiteralValue::Number(Ok(Number::Integer(255))));
    assert_eq!(value("%101"), LiteralValue::Number(Ok(Number::Integer(5))));
    assert_eq!(value("25E-1"), LiteralValue::Number(Ok(Number::Real(2.5))));
    let parts =
        vec![StringPart::Text("it's".into()), StringPart::Code(10), StringPart::Text("'".into())];
    assert_eq!(value("'it''s'#$A''''"), LiteralValue::String(parts));
}

#[test]
fn a_body_holds_its_declarations_in_order() {
    let file = ast::SourceFile::cast(valid(PASCAL, SAMPLES[1].1).syntax()).unwrap();
    let body = file.program().unwrap().body().unwrap();
    let routines = body.declarations().filter_map(|declaration| match declaration {
        ast::Decl::Proc(routine) => {
            Some((routine.name()?.key().to_string(), routine.body().is_some()))
        }
        _ => None,
    });
    assert_eq!(
        routines.collect::<Vec<_>>(),
        [("later".into(), false), ("each".into(), true), ("later".into(), true)]
    );
    assert_eq!(body.declarations().count(), 14);
    assert_eq!(body.heading().unwrap().params().count(), 2);
}

#[test]
fn every_extension_is_an_error_only_under_iso() {
    let declarations = [
        "uses crt;",
        "label a;",
        "const a = 1 + 2;",
        "const a: integer = 1;",
        "var a: integer = 1;",
        "var a: integer; const b = 1;",
        "var a_b: integer;",
        "var a: string[3];",
        "var a: array of char;",
        "type t = procedure;",
        "procedure q(); begin end;",
        "procedure q(const a: t); begin end;",
        "procedure q(out a: t); begin end;",
        "procedure q(a: t = 1); begin end;",
        "procedure q; inline; begin end;",
        "// comment\n",
        "type t = class end;",
        "type t = record procedure p; end;",
        "type t = type char;",
        "generic procedure p<t>; begin end;",
        "var a: file;",
        "var &a: char;",
        "var a: char absolute b;",
        "resourcestring a = 'b';",
        "procedure q(var a); begin end;",
        "procedure q(a: array of const); begin end;",
        "procedure t.q; begin end;",
        "procedure q; external;",
        "operator +(a, b: t): t; begin end;",
    ];
    let statements = [
        "q()",
        "try finally end",
        "raise",
        "asm nop end",
        "inherited a",
        "a := b is c",
        "a := ^M",
        "a := b[1..2]",
        "a += 1",
        "a := 2 * -3",
        "a := $10",
        "a := #10",
        "a := ''",
        "a := 1.",
        "a := b xor c",
        "a := 2 ** 3",
        "a := f(1)^",
        "a := @b",
        "a := b < c = d",
        "for a in b do",
        "if a = 1then",
        "case a of 1..2: end",
        "case a of 1: ; else end",
        "case a of 1: otherwise b end",
    ];
    let declaring = declarations.map(|part| format!("program p; {part} begin end."));
    let stating = statements.map(|part| format!("program p; begin {part} end."));
    for text in declaring.iter().chain(&stating).map(String::as_str).chain(["begin end."]) {
        valid(PASCAL, text);
        assert_eq!(checked_parse(text, ISO).errors().len(), 1, "{text}");
        assert_eq!(
            checked_parse(&format!("{{$MODE ISO}}{text}"), PASCAL).errors().len(),
            1,
            "{text}"
        );
    }
}

#[test]
fn free_pascals_keywords_are_names_under_iso() {
    let text = "program p; (*$mode iso*) type class = char; var shl, uses: class; procedure try(a: class); begin end; begin try(1) {a *) end.";
    assert_eq!(valid(ISO, text).dialect(), Dialect::Iso);
}

#[test]
fn directives_are_read_and_conditions_obeyed() {
    let parsed = valid(PASCAL, "{$I-,h+}{$RangeChecks Off} begin {$ifdef windows} ?? {$ifdef a}{$else}{$endif} {$else} a {$endif}
        {$define x} {$ifndef X} b {$endif} { nested { comment } } end. notes");
    assert_eq!(tokens(&parsed, NAME_REF), ["a"]);
    let switches: Vec<_> =
        directives(&parsed.syntax()).map(|(_, directive)| directive).take(3).collect();
    assert_eq!(
        switches,
        [('I', false), ('H', true), ('R', false)]
            .map(|(letter, is_on)| Directive::Switch { letter, is_on })
    );
}

#[test]
fn mistakes() {
    check_errors(
        PASCAL,
        &[
            "begin\n  a := 1\n  b := 2\nend.",
            "begin if a then b; else c end.",
            "begin a = 1 end.",
            "begin if a != 1 then b end.",
            "begin writeln(\"it's\") end.",
            "begin end",
            "var type: integer; begin type := 1 end.",
            "procedure p(a: array[1..3] of char); begin end; begin end.",
            "procedure p(a: char, b: char); begin end; begin end.",
            "type t = char; a, b: t; begin end.",
            "procedure p; begin end.",
            "begin beign if a then b end end.",
            "begin case a of 1: begin end; edn end.",
            "begin case a fo 1: b; 2: c end end.",
            "begin a := 1 until b end.",
            "prosedure p; begin end; begin end.",
            "procedure p;\nbegin\n  if a then\n  begin\n    b\nend;\nbegin\n  p\nend.",
            "procedure p;\nbegin\n  b;\nbegin\n  p\nend.",
            "begin\n  case a of\n    1: b;\n  c\nend.",
            "begin repeat a; b end.",
            "begin { open end.",
        ],
        expect![[r#"
            2: a := «1»
              missing `;` after `1`
              fix: Insert `;`
            1: begin if a then b«;» else c end.
              there must be no `;` before `else`
              help: it ends the whole `if` statement; remove it
              fix: Remove `;`
            1: begin a «=» 1 end.
              expected `:=`, found `=`
              fix: Replace with `:=`
            1: begin if a «!=» 1 then b end.
              Pascal writes `!=` as `<>`
              fix: Replace with `<>`
            1: begin writeln(«"it's"») end.
              a Pascal string needs straight single quotes
              fix: Use single quotes
            1: begin «end»
              missing `.` after `end`
              fix: Insert `.`
            1: var «type»: integer; begin type := 1 end.
              `type` is a keyword, so it cannot be a name
              help: choose another name
            1: procedure p(a: «array»[1..3] of char); begin end; begin end.
              only the name of a type is allowed in a heading
              help: give this type a name in a `type` part
            1: procedure p(a: char«,» b: char); begin end; begin end.
              expected `;`, found `,`
              fix: Replace with `;`
            1: type t = char; «a», b: t; begin end.
              these variables need `var` before them
            1: procedure p; begin end«.»
              the program ends here, but it has no statements of its own yet
              the last `begin … end` belongs to this routine: 1: «procedure» p; begin end.
            1: begin «beign» if a then b end end.
              `beign` is not a keyword
              help: did you mean `begin`?
              fix: Replace with `begin`
            1: begin case a of 1: begin end; «edn» end.
              `edn` is not a keyword
              help: did you mean `end`?
              fix: Replace with `end`
            1: begin case a «fo» 1: b; 2: c end end.
              expected `of`, found `fo`
            1: begin a := 1 «until» b end.
              this `until` belongs to no `repeat`
            1: «prosedure» p; begin end; begin end.
              expected a declaration or `begin`, found `prosedure`
            4: «begin»
              this `begin` has no matching `end`
              by the indentation, the `end` belongs before this: 6: «end»;
              fix: Insert `end`
            2: «begin»
              this `begin` has no matching `end`
              by the indentation, the `end` belongs before this: 4: «begin»
              fix: Insert `end`
            2: «case» a of
              this `case` has no matching `end`
              by the indentation, the `end` belongs before this: 4: «c»
              fix: Insert `end`
            1: begin repeat a; b «end».
              expected `until`, found `end`
              to close this: 1: begin «repeat» a; b end.
            1: begin «{» open end.
              this comment is never closed
              help: end it with `}`
        "#]],
    );
}
