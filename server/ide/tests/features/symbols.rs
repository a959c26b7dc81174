use blockscope_ide::{search_symbols, symbols};
use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let symbols = symbols(&it.db, it.file).into_iter();
    let lines = symbols.map(|it| format!("{}{:?} {}\n", "  ".repeat(it.depth), it.kind, it.detail));
    expected.assert_eq(&lines.collect::<String>());
}

fn search(text: &str, query: &str, expected: Expect) {
    let it = Fixture::new(text);
    let found = search_symbols(&it.db, &it.files, query);
    expected.assert_eq(&found.iter().map(|it| &*it.name).collect::<Vec<_>>().join(", "));
}

#[test]
fn symbols_nest_as_procedures_do() {
    check(
        "begin integer a, b; procedure p(x); begin array t[1:2]; procedure q; l: ; end; real c; end",
        expect![[r#"
        Variable integer a
        Variable integer b
        Procedure procedure p(x)
          Array real array t
          Procedure procedure q
            Label label l
        Variable real c
    "#]],
    );
    check(
        "--- a.blk
const int c = 1;
int f(int p) { int v; return v; }",
        expect![[r#"
    Constant const int c
    Procedure int f(int p)
      Variable int v
"#]],
    );
}

#[test]
fn a_search_puts_the_closest_first() {
    search(
        "--- a.alg
begin integer set up map, sums, other; end
--- b.alg
procedure Sum; ;",
        "sum",
        expect!["Sum, sums, set up map"],
    );
}

#[test]
fn pascal_nests_fields_and_the_locals_of_a_forward_procedure() {
    check(
        "--- a.pas
program demo;
const n = 1; type c = (red); r = record f, g: c end;
procedure p; forward;
var v: record x: real end;
procedure p; var local: c; begin end;
begin end.",
        expect![[r#"
    Constant const n = 1
    Type type c = (red)
      EnumerationMember const red: c = 0
    Type type r = record f, g: c end
      Field f: c
      Field g: c
    Variable var v: record x: real end
      Field x: real
    Procedure procedure p
      Variable var local: c
"#]],
    );
}
