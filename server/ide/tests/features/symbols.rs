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
