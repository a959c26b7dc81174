//! An edit runs the analysis again only for the bodies that it can affect.

use std::sync::{Arc, Mutex};

use blockscope_analysis::{Database, Db, File, bodies, diagnostics};
use blockscope_ir::{BlockKind, TextRange, TextSize};
use salsa::plumbing::AsId;

use crate::open;

const PROGRAM: &str = "\
begin
  integer total;
  procedure first(a); integer a;
  begin
    integer count;
    procedure inner; total := total + 1;
    total := a + 2
  end;
  procedure second; first(total + 3);
  second; total := 4
end";

/// A database that remembers the queries that it runs.
struct Observed {
    db: Database,
    runs: Arc<Mutex<Vec<salsa::DatabaseKeyIndex>>>,
}

impl Observed {
    fn new() -> Observed {
        let runs = Arc::new(Mutex::new(Vec::new()));
        let log = runs.clone();
        Observed { db: Database::observed(move |query| log.lock().unwrap().push(query)), runs }
    }

    /// The bodies of `asked` that are analysed again when `old` becomes `new` in `edited`.
    fn analysed_after(&mut self, edited: File, old: &str, new: &str, asked: File) -> String {
        diagnostics(&self.db, asked);
        self.runs.lock().unwrap().clear();
        let start = TextSize::new(edited.text(&self.db).find(old).unwrap() as u32);
        edited.edit(&mut self.db, TextRange::at(start, TextSize::of(old)), new);
        assert_eq!(diagnostics(&self.db, asked), []);

        let (db, runs) = (&self.db, self.runs.lock().unwrap().clone());
        let keys =
            runs.iter().filter(|it| db.ingredient_debug_name(it.ingredient_index()) == "analyze");
        let keys: Vec<_> = keys.map(|it| it.key_index()).collect();
        let analysed = bodies(db, asked).filter(|body| keys.contains(&body.body().as_id()));
        let names = analysed.map(|body| match &body.analysis(db).ir.blocks[0] {
            block if block.kind == BlockKind::File => "file",
            block => &block.name,
        });
        names.collect::<Vec<_>>().join(" ")
    }
}

#[track_caller]
fn check_in(name: &str, text: &str, old: &str, new: &str, expected: &str) {
    let mut observed = Observed::new();
    let file = open(&observed.db, name, text);
    assert_eq!(observed.analysed_after(file, old, new, file), expected);
}

#[track_caller]
fn check(old: &str, new: &str, expected: &str) {
    check_in("a.alg", PROGRAM, old, new, expected);
}

#[test]
fn a_statement_costs_its_own_procedure() {
    check("total + 1", "total * 100 + 1", "inner");
    check("a + 2", "a + 200", "first");
    check("total + 3", "total", "second");
}

#[test]
fn a_statement_of_the_program_spares_its_procedures() {
    check("total := 4", "first(total + 4); for total := 1 step total until 9 do second", "program");
}

#[test]
fn a_declaration_costs_only_the_procedures_that_could_mean_it() {
    check("integer count", "integer extra, count", "first");
    check("integer count", "integer count, total", "first inner");
    check("integer total", "integer count, a, total", "program");
    check("integer total", "real total", "program first inner second");
    check("procedure second", "procedure extra; ; procedure second", "program extra");
}

const PASCAL: &str = "\
const limit = 10;
type
  link = ^node;
  node = record key: 1..limit; next: link end;
var head: link; total: integer;
function first(a: integer): integer;
var count: integer;
  procedure inner; begin total := total + 1 end;
begin count := a + 2; first := count end;
procedure second; begin writeln(head^.next^.key) end;
procedure third; begin writeln(first(limit)) end;
begin second; third end.";

#[track_caller]
fn check_pascal(old: &str, new: &str, expected: &str) {
    check_in("a.pas", PASCAL, old, new, expected);
}

#[test]
fn a_pascal_statement_costs_its_own_routine() {
    check_pascal("total + 1", "total + limit", "inner");
    check_pascal("a + 2", "a {$ifdef x} + 3 {$endif}", "first");
    check_pascal("second; third", "third; second", "program");
}

#[test]
fn a_pascal_switch_costs_the_routines_that_it_reaches() {
    check_pascal("a + 2", "a {$push}{$R-} + 2 {$pop}", "first");
    check_pascal("a + 2", "a {$R-} + 2", "file program first second third");
}

#[test]
fn a_new_pascal_declaration_spares_the_routines_that_do_not_name_it() {
    check_pascal("var count", "var extra, count", "first");
    check_pascal("var head", "var count, key: 0..1; head", "program");
    check_pascal("const limit", "const least = 0; limit", "program");
    check_pascal("  link =", "  pair = record key, next: 0..9 end; link =", "program");
    check_pascal(
        "procedure second",
        "procedure extra; begin end; procedure second",
        "program extra",
    );
}

#[test]
fn a_changed_pascal_declaration_reaches_the_routines_that_depend_on_it() {
    check_pascal("total: integer", "total: byte", "program inner");
    check_pascal("next: link", "next, last: link", "program second");
    check_pascal("limit = 10", "limit = 20", "program second third");
    check_pascal("a: integer", "a: byte", "program first inner third");
    check_pascal(
        "procedure third",
        "procedure first; begin end; procedure third",
        "program first third",
    );
}

#[test]
fn a_comment_between_procedures_spares_them() {
    check("procedure second", "comment calls first; procedure second", "program");
}

#[test]
fn a_library_body_does_not_cost_its_callers() {
    let mut observed = Observed::new();
    let library = open(&observed.db, "lib.alg", "integer procedure one; one := 1;");
    let program = open(&observed.db, "a.alg", "begin outinteger(1, one) end");
    program.use_libraries(&mut observed.db, vec![library]);
    assert_eq!(observed.analysed_after(library, ":= 1", ":= 2 - 1", program), "");
    assert_eq!(observed.analysed_after(library, "integer", "real", program), "program");
}

/// `PROCEDURES` in the text stands for many copies of `procedure`, with `N` replaced by a number.
#[track_caller]
fn check_long(name: &str, text: &str, procedure: &str, new: &str, expected: &str) {
    let procedures: String = (0..400).map(|n| procedure.replace('N', &n.to_string())).collect();
    let mut observed = Observed::new();
    let file = open(&observed.db, name, &text.replace("PROCEDURES", &procedures));
    let new = format!("{new} procedure p9;");
    assert_eq!(observed.analysed_after(file, "procedure p9;", &new, file), expected);
    let runs = observed.runs.lock().unwrap();
    let names = runs.iter().map(|it| observed.db.ingredient_debug_name(it.ingredient_index()));
    assert!(names.filter(|name| name == "imports").count() < 10);
}

#[test]
fn a_new_global_in_a_long_program_visits_only_the_bodies_that_name_it() {
    check_long(
        "a.pas",
        "var n: integer; PROCEDURES procedure q; begin n := ord(odd(1)) end; begin end.",
        "procedure pN; begin n := n + N end;\n",
        "function odd(n: integer): char; begin end;",
        "program odd q",
    );
    check_long(
        "a.alg",
        "begin integer n; procedure q; n := abs(1); PROCEDURES q end",
        "procedure pN; n := n + N;\n",
        "integer procedure abs(x); value x; integer x; abs := x;",
        "program q abs",
    );
}
