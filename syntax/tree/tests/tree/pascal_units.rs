//! Pascal's units.

use blockscope_tree::pascal::ast::{self, AstNode};
use expect_test::expect;

use crate::invariants::checked_parse;
use crate::support::{ISO, PASCAL, UNIT, check_errors, valid};

fn body(text: &str) -> ast::Body {
    let file = ast::SourceFile::cast(checked_parse(text, PASCAL).syntax()).unwrap();
    file.program().unwrap().body().unwrap()
}

/// Each routine's name, and whether it has a body.
fn routines(declarations: impl Iterator<Item = ast::Decl>) -> Vec<(String, bool)> {
    let routines = declarations.filter_map(|it| ast::ProcDecl::cast(it.syntax().clone()));
    routines.map(|it| (it.name().unwrap().key().into(), it.body().is_some())).collect()
}

#[test]
fn a_unit_has_its_parts() {
    valid(PASCAL, UNIT);
    let unit = body(UNIT);
    let name = unit.unit_heading().unwrap().name().unwrap();
    assert_eq!([name.text(), name.key()], ["Course.Stacks", "course.stacks"]);

    let (interface, implementation) = (unit.interface().unwrap(), unit.implementation().unwrap());
    let used = interface.uses().unwrap().units().map(|it| (it.name().unwrap().key(), it.path()));
    assert_eq!(
        Vec::from_iter(used),
        [("sysutils".into(), None), ("course.base".into(), Some("lib/base.pas".into()))]
    );
    assert_eq!(
        routines(interface.declarations()),
        [("push".into(), false), ("size".into(), false)]
    );
    assert_eq!(
        routines(implementation.declarations()),
        [("push".into(), true), ("size".into(), true)]
    );
    assert_eq!(statement_count(unit.initialization().unwrap().body()), 1);
    assert_eq!(statement_count(unit.finalization().unwrap().body()), 1);

    let ty = unit.syntax().descendants().find_map(ast::NamedType::cast).unwrap();
    assert_eq!(Vec::from_iter(ty.qualifiers().map(|it| it.key())), ["course", "base"]);
    assert_eq!(ty.name().unwrap().text(), "TItem");
}

#[test]
fn a_unit_may_end_in_several_ways() {
    for (ending, statements) in [
        ("end.", None),
        ("begin a; b end.", Some(2)),
        ("procedure p; begin end; begin a end.", Some(1)),
        ("var p: procedure; begin a end.", Some(1)),
        ("initialization begin a; b end end.", Some(1)),
        ("finalization a end.", None),
    ] {
        let text = format!("unit u; interface procedure p; implementation {ending}");
        valid(PASCAL, &text);
        assert_eq!(body(&text).initialization().map(|it| statement_count(it.body())), statements);
    }
    assert_eq!(checked_parse("unit u; interface implementation end.", ISO).errors().len(), 1);
}

#[test]
fn the_words_of_units_are_names_in_a_program() {
    valid(
        PASCAL,
        "program unit; type interface = char; var unit, implementation: interface;
         procedure initialization; begin end; procedure finalization; begin end;
         begin initialization; unit := implementation; finalization end.",
    );
}

#[test]
fn mistakes() {
    check_errors(
        PASCAL,
        &[
            "program u; interface implementation end.",
            "unit u; procedure p; implementation procedure p; begin end; end.",
            "unit u; interface procedure p; procedure p; begin end; procedure q; begin end; end.",
            "unit u; interface var a: t; implemenation procedure p; begin end; end.",
            "unit u; interface procedure p; begin end; implementation end.",
            "unit u; interface var a: t implementation end.",
            "unit u; interface uses a in b; implementation end.",
            "unit u; interface implementation procedure p; begin end;",
            "unit u; interface implementation procedure p; end.",
            "unit u; interface implementation prosedure p; begin end; procedure q; begin end; end.",
            "unit u; interface implementation\nprocedure p;\nbegin\n  if a then begin\nend;\nend.",
            "unit u; interface implementation\nprocedure p;\nbegin\n  a;\nprocedure q;\nbegin\nend;\nend.",
            "unit u; interface\ntype t = record\nimplementation\nend.",
        ],
        expect![[r#"
            1: «program» u; interface implementation end.
              expected `unit`, found `program`
              help: only a unit has an `interface`
              fix: Replace with `unit`
            1: unit u; «procedure» p; implementation procedure p; begin end; end.
              expected `interface`, found `procedure`
            1: unit u; interface procedure p; «procedure» p; begin end; procedure q; begin end; end.
              expected `implementation`, found `procedure`
            1: unit u; interface var a: t; «implemenation» procedure p; begin end; end.
              `implemenation` is not a keyword
              help: did you mean `implementation`?
              fix: Replace with `implementation`
            1: unit u; interface procedure p; «begin» end; implementation end.
              a unit's interface has no statements
              help: write only the heading here, and the whole routine after `implementation`
            1: unit u; interface var a: «t» implementation end.
              missing `;` after `t`
              fix: Insert `;`
            1: unit u; interface uses a in «b»; implementation end.
              expected the name of a file in quotes, found `b`
            1: unit u; interface implementation procedure p; begin end«;»
              expected `end.` after `;`
            1: unit u; interface implementation «procedure p»; end.
              this routine has no statements yet
              help: write `begin` and `end;` after its heading
            1: unit u; interface implementation «prosedure» p; begin end; procedure q; begin end; end.
              expected a declaration or `end.`, found `prosedure`
            4: if a then «begin»
              this `begin` has no matching `end`
              by the indentation, the `end` belongs before this: 5: «end»;
              fix: Insert `end`
            3: «begin»
              this `begin` has no matching `end`
              by the indentation, the `end` belongs before this: 5: «procedure» q;
              fix: Insert `end`
            2: type t = «record»
              this `record` has no matching `end`
              by the indentation, the `end` belongs before this: 3: «implementation»
              fix: Insert `end`
        "#]],
    );
}

fn statement_count(part: Option<ast::Body>) -> usize {
    part.unwrap().block().unwrap().statements().count()
}
