//! Each feature across the files of a Pascal program with units.

use blockscope_analysis::{Db, File, diagnostics};
use blockscope_ide::{self as ide, CompletionKind, Edit, NavigationTarget};
use blockscope_ir::{TextRange, TextSize};
use expect_test::expect;

use crate::fixture::{Fixture, applied};

const PROJECT: &str = "\
--- main.pas
program main;
uses stacks in 'lib/stacks.pas', log;
var mine: stacks.item;
begin
  push(count); stacks.count := 2;
  writeln(last.key, mine.key)
end.
--- stacks.pas
{ Last in, first out. }
unit stacks;
interface
type item = record key: integer end;
var count: integer;
procedure push(k: integer);
implementation
var top: item;
procedure push(k: integer);
begin top.key := k; count := count + 1 end;
initialization
  push(0)
finalization
  writeln(count)
end.
--- log.pas
unit log;
interface
uses stacks;
var count: byte; last: item;
implementation
begin push(1) end.
--- viewer.pas
program viewer;
uses log;
var total: integer;
begin total := last.key end.
--- words.pas
unit words;
interface
function spelt(n: integer): string;
implementation
function spelt(n: integer): string; begin spelt := 'one' end;
end.
";

/// The project, in which the first `old` has become `new`.
fn edited(old: &str, new: &str) -> Fixture {
    assert!(PROJECT.contains(old), "{old}");
    Fixture::new(&PROJECT.replacen(old, new, 1))
}

/// The project with the cursor in the first occurrence of a text.
fn at(text: &str) -> Fixture {
    edited(&text.replace("$0", ""), text)
}

fn hover(it: Fixture) -> String {
    ide::hover(&it.db, it.file, it.offset).unwrap().markdown.replace("\n\n", "\n")
}

fn target(text: &str, find: fn(&dyn Db, File, TextSize) -> Option<NavigationTarget>) -> String {
    let it = at(text);
    let site = find(&it.db, it.file, it.offset).unwrap().site;
    it.marked([(site.file, site.name, String::new())])
}

fn references(text: &str) -> String {
    let it = at(text);
    let found = ide::references(&it.db, it.file, it.offset, &it.files).into_iter();
    it.marked(found.map(|it| (it.file, it.range, String::new())))
}

fn rename(text: &str, name: &str) -> String {
    let it = at(text);
    let changes = match ide::rename(&it.db, it.file, it.offset, name, &it.files) {
        Ok(changes) => changes,
        Err(reason) => return format!("refused: {reason}"),
    };
    let file = ide::file_to_rename(&it.db, it.file, it.offset, name).map(|it| it.1);
    changes.iter().map(|(file, edits)| it.changed_lines(*file, edits)).chain(file).collect()
}

fn completions(it: &Fixture) -> Vec<ide::Completion> {
    ide::completions(&it.db, it.file, it.offset, &it.units()).items
}

fn labels(it: Fixture) -> String {
    let items = completions(&it).into_iter().filter(|it| it.kind != CompletionKind::Snippet);
    Vec::from_iter(items.filter(|it| !it.is_standard).map(|it| it.label)).join(", ")
}

/// The lines that some edits change. They must leave no error.
fn without_errors(mut it: Fixture, edits: &[Edit]) -> String {
    let (shown, text) = (it.changed_lines(it.file, edits), applied(it.text(), edits));
    let options = it.file.parse(&it.db).options();
    it.file.replace(&mut it.db, &text, options);
    assert_eq!(diagnostics(&it.db, it.file), [], "{text}");
    shown
}

fn choose(it: Fixture, label: &str) -> String {
    let item = completions(&it).into_iter().find(|it| it.label == label).unwrap();
    without_errors(it, &[item.additional_edits, vec![(item.range, item.label)]].concat())
}

fn first_fix(it: Fixture) -> String {
    let (errors, cursor) = (diagnostics(&it.db, it.file), TextRange::empty(it.offset));
    let fix = ide::actions(&it.db, it.file, cursor, &errors, &it.units()).remove(0);
    format!("{}\n{}", fix.title, without_errors(it, &fix.edits))
}

#[test]
fn the_declaration_is_in_the_interface_and_the_definition_has_the_body() {
    expect![[r#"
        stacks.pas:6: procedure ‹push›(k: integer);
    "#]]
    .assert_eq(&target("$0push(count)", ide::declaration_of));
    expect![[r#"
        stacks.pas:9: procedure ‹push›(k: integer);
    "#]]
    .assert_eq(&target("$0push(count)", ide::definition_of));
    expect![[r#"
        stacks.pas:2: unit ‹stacks›;
    "#]]
    .assert_eq(&target("$0stacks.count", ide::definition_of));
    expect![[r#"
        stacks.pas:4: type ‹item› = record key: integer end;
    "#]]
    .assert_eq(&target("$0mine.key", ide::type_definition));
}

#[test]
fn references_include_files_that_do_not_list_the_unit() {
    expect![[r#"
        main.pas:6: writeln(last.‹key›, mine.‹key›)
        stacks.pas:4: type item = record ‹key›: integer end;
        stacks.pas:10: begin top.‹key› := k; count := count + 1 end;
        viewer.pas:4: begin total := last.‹key› end.
    "#]]
    .assert_eq(&references("record $0key"));
    expect![[r#"
        main.pas:5: push(count); stacks.‹count› := 2;
        stacks.pas:5: var ‹count›: integer;
        stacks.pas:10: begin top.key := k; ‹count› := ‹count› + 1 end;
        stacks.pas:14: writeln(‹count›)
    "#]]
    .assert_eq(&references("stacks.$0count"));
    expect![[r#"
        main.pas:2: uses ‹stacks› in 'lib/stacks.pas', log;
        main.pas:3: var mine: ‹stacks›.item;
        main.pas:5: push(count); ‹stacks›.count := 2;
        stacks.pas:2: unit ‹stacks›;
        log.pas:3: uses ‹stacks›;
    "#]]
    .assert_eq(&references("uses $0stacks;"));
}

#[test]
fn hover_names_the_unit_and_what_is_hidden() {
    expect![[r#"
        `var count: byte`: variable
        Declared in the interface of the unit `log` (block 0), slot 0. Used here in block 0 (the program): a unit has only one frame, so no static link is needed.
        Hides `var count: integer` of the unit `stacks`.
        The actual for `k`, called by value, is evaluated once, at the call, and needs no thunk."#]].assert_eq(&hover(at("push($0count)")));
    expect![[r#"
        `var count: integer`: variable
        Declared in the interface of the unit `stacks` (block 0), slot 0. Assigned here in block 0 (the program): a unit has only one frame, so no static link is needed.
        Without the name of its unit, it would mean `var count: byte` of the unit `log`."#]].assert_eq(&hover(at("stacks.$0count")));
    expect![[r#"
        `unit stacks`
        In the file stacks.pas.
        Last in, first out."#]]
    .assert_eq(&hover(at("$0stacks.count")));
    expect![[r#"
        `var count: byte`: variable
        Declared in the interface of the unit `log` (block 0), slot 0.
        Hides `var count: integer` of the unit `stacks`."#]]
    .assert_eq(&hover(at("var $0count: byte")));
    expect![[r#"
        `var last: char`: variable
        Declared in block 0 (the program), slot 0.
        Hides `var last: item` of the unit `log`."#]]
    .assert_eq(&hover(edited("var total", "var $0last: char; total")));
}

#[test]
fn a_unit_is_block_0_of_its_routines() {
    expect![[r#"
        `var top: item`: variable
        Declared in block 0 (the unit `stacks`), slot 1. Assigned here in block 1 (`push`): 1 static link away."#]].assert_eq(&hover(at("$0top.key")));
    expect![[r#"
        This is block 1 (`initialization`), in block 0 (the unit `stacks`).
        Non-local names: `push` (block 0)."#]]
    .assert_eq(&hover(at("$0initialization")));
    expect![[r#"
        This is block 0 (the program).
        Non-local names: `last` (unit `log`)."#]]
    .assert_eq(&hover(at("$0program viewer")));
}

#[test]
fn the_outline_has_the_unit_and_its_statement_parts() {
    let it = at("$0unit stacks");
    let line = |it: ide::Symbol| format!("{}{:?} {}\n", "  ".repeat(it.depth), it.kind, it.name);
    expect![[r#"
        Unit stacks
          Type item
            Field key
          Variable count
          Variable top
          Procedure push
          Procedure initialization
          Procedure finalization
    "#]]
    .assert_eq(&String::from_iter(ide::symbols(&it.db, it.file).into_iter().map(line)));
    let folds = ide::folds(&it.db, it.file, 0).into_iter().map(|it| (it.first_line, it.last_line));
    expect!["[(2, 5), (6, 9), (8, 9), (10, 11), (12, 13)]"]
        .assert_eq(&format!("{:?}", Vec::from_iter(folds)));
}

#[test]
fn statement_parts_are_callers() {
    let it = at("procedure $0push");
    let mut shown = String::new();
    for caller in ide::incoming_calls(&it.db, it.file, it.offset, &it.files) {
        let site = caller.symbol.site;
        let callees = ide::outgoing_calls(&it.db, site.file, site.name.start());
        let path = site.file.path(&it.db).display();
        shown += &format!("{path}: {} calls {}\n", caller.symbol.name, callees[0].symbol.name);
    }
    expect![[r#"
        stacks.pas: initialization calls push
        log.pas: initialization calls push
        main.pas: program calls push
    "#]]
    .assert_eq(&shown);
}

#[test]
fn signature_help_follows_the_qualifier() {
    let it = edited("begin\n  push(count)", "procedure push; begin end;\nbegin\n  stacks.push($0");
    let help = ide::signature_help(&it.db, it.file, it.offset).unwrap();
    assert_eq!(help.label, "procedure push(k: integer)");
}

#[test]
fn a_rename_reaches_both_headings_and_all_users() {
    expect![[r#"
        stacks.pas:6: procedure put(k: integer);
        stacks.pas:9: procedure put(k: integer);
        stacks.pas:12: put(0)
        log.pas:6: begin put(1) end.
        main.pas:5: put(count); stacks.count := 2;
    "#]]
    .assert_eq(&rename("$0push(count)", "put"));
    expect![[r#"
        stacks.pas:6: procedure push(new_key: integer);
        stacks.pas:9: procedure push(new_key: integer);
        stacks.pas:10: begin top.key := new_key; count := count + 1 end;
    "#]]
    .assert_eq(&rename("top.key := $0k", "new_key"));
}

#[test]
fn a_rename_must_not_change_what_another_file_means() {
    expect!["refused: the use of `push` on line 6 of log.pas would be captured by `var last: item`, declared on line 4 of log.pas"].assert_eq(&rename("procedure $0push", "last"));
    expect!["refused: the use of `last` on line 4 of viewer.pas would be captured by `var total: integer`, declared on line 3 of viewer.pas"].assert_eq(&rename("byte; $0last", "total"));
    expect!["refused: the new name would capture the use of `push` on line 6 of log.pas"]
        .assert_eq(&rename("var $0count: byte", "push"));
    expect!["refused: `log` is already the name of a unit or a program in main.pas"]
        .assert_eq(&rename("var $0mine", "log"));
}

#[test]
fn a_unit_is_renamed_with_its_file() {
    expect![[r#"
        stacks.pas:2: unit data.Piles;
        log.pas:3: uses data.Piles;
        main.pas:2: uses data.Piles in 'lib/data.Piles.pas', log;
        main.pas:3: var mine: data.Piles.item;
        main.pas:5: push(count); data.Piles.count := 2;
        data.Piles.pas"#]]
    .assert_eq(&rename("$0stacks.count", "data.Piles"));
    expect!["refused: `log` is already the name of a unit or a program in log.pas"]
        .assert_eq(&rename("unit $0stacks", "log"));
    expect!["refused: `mine` is already declared in main.pas"]
        .assert_eq(&rename("unit $0stacks", "mine"));
    expect!["refused: `math` is the name of a standard unit"]
        .assert_eq(&rename("unit $0stacks", "math"));
    expect!["refused: `../x` is not a name in Pascal"].assert_eq(&rename("unit $0stacks", "../x"));
}

#[test]
fn units_and_their_names_are_completed() {
    expect!["stacks, words, classes, crt, cwstring, dos, math, strutils, sysutils, contnrs, dateutils, fgl, generics.collections, generics.defaults, strings, types"]
        .assert_eq(&labels(edited("uses log;", "uses log, $0;")));
    expect!["item, count, push"].assert_eq(&labels(edited("stacks.count := 2", "stacks.$0")));
    expect!["var, const, type, label, procedure, function, begin, forward, uses, interface, implementation, initialization, finalization, end"].assert_eq(&labels(edited("var top: item;", "var top: item; $0")));
    // `log` would close a cycle of interfaces.
    expect!["words, classes, crt, cwstring, dos, math, strutils, sysutils, contnrs, dateutils, fgl, generics.collections, generics.defaults, strings, types"]
        .assert_eq(&labels(edited("type item", "uses $0;\ntype item")));
    let it = Fixture::new("--- a.pas\nuses math; begin math.$0 end.");
    let has = |label| completions(&it).iter().any(|it| it.label.eq_ignore_ascii_case(label));
    assert!(has("max") && !has("writeln"));
}

#[test]
fn choosing_a_name_of_an_unlisted_unit_adds_the_unit() {
    expect![[r#"
        viewer.pas:2: uses log, words;
        viewer.pas:4: begin writeln(spelt(1)) end.
    "#]]
    .assert_eq(&choose(edited("total := last.key", "writeln(sp$0(1))"), "spelt"));
    expect![[r#"
        stacks.pas:8: uses math;
        stacks.pas:11: begin top.key := Max(k, 1); count := count + 1 end;
    "#]]
    .assert_eq(&choose(edited("top.key := k", "top.key := ma$0(k, 1)"), "Max"));
}

#[test]
fn a_fix_adds_the_unit_to_the_right_clause() {
    expect![[r#"
        Add `words` to `uses`
        stacks.pas:8: uses words;
    "#]]
    .assert_eq(&first_fix(edited("writeln(count)", "writeln($0spelt(1))")));
    expect![[r#"
        Add `stacks` to `uses`
        words.pas:3: uses stacks;
    "#]]
    .assert_eq(&first_fix(edited("function spelt", "var i: $0item;\nfunction spelt")));
    let listed_late = "unit late; interface\nvar i: $0item;\nimplementation uses stacks;\nend.";
    expect![[r#"
        Move `stacks` to the `uses` of the interface
        late.pas:2: uses stacks;
        late.pas:4: implementation
    "#]]
    .assert_eq(&first_fix(Fixture::new(&format!("{PROJECT}--- late.pas\n{listed_late}"))));
    // After `log`, it would hide that unit's `count`.
    expect![[r#"
        Add `stacks` to `uses`
        viewer.pas:2: uses stacks, log;
    "#]]
    .assert_eq(&first_fix(edited("total := last.key", "$0push(count)")));
}

#[test]
fn a_fix_adds_a_missing_body() {
    let heading = "function $0depth(const s: item): integer; overload;\nimplementation";
    expect![[r#"
        Add a body for `depth`
        stacks.pas:12: function depth(const s: item): integer;
        stacks.pas:13: begin
        stacks.pas:14: end;
        stacks.pas:15: 
    "#]]
    .assert_eq(&first_fix(edited("implementation", heading)));
}

#[test]
fn a_name_of_the_finalization_part_is_declared_before_the_statements() {
    expect![[r#"
        Declare `finished: integer`
        stacks.pas:11: var finished: integer;
    "#]]
    .assert_eq(&first_fix(edited("writeln(count)", "$0finished := 1")));
}
