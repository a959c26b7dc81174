use blockscope_ide as ide;
use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn declaration(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let found = [
        ("declared", ide::declaration_of(&it.db, it.file, it.offset)),
        ("defined", ide::definition_of(&it.db, it.file, it.offset)),
    ];
    let show = |(label, found): (&str, Option<ide::Destination>)| {
        it.marked(found.map(|found| (found.site.file, found.site.name, label.to_owned())))
    };
    expected.assert_eq(&found.map(show).concat());
}

fn show(fixture: &Fixture, found: Vec<ide::Reference>) -> String {
    fixture.marked(found.into_iter().map(|it| (it.file, it.range, format!("{:?}", it.access))))
}

fn references(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    expected.assert_eq(&show(&it, ide::references(&it.db, it.file, it.offset, &it.files)));
}

fn highlights(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    expected.assert_eq(&show(&it, ide::highlights(&it.db, it.file, it.offset)));
}

fn calls(text: &str, expected: Expect) {
    let it = Fixture::new(text);
    let list = |calls: Vec<ide::Calls>| {
        calls
            .iter()
            .map(|it| format!("{} ×{}", it.symbol.name, it.ranges.len()))
            .collect::<Vec<_>>()
    };
    expected.assert_eq(&format!(
        "{:?} calls {} calls {:?}",
        list(ide::incoming_calls(&it.db, it.file, it.offset, &it.files)),
        ide::callable_at(&it.db, it.file, it.offset).unwrap().name,
        list(ide::outgoing_calls(&it.db, it.file, it.offset)),
    ));
}

#[test]
fn the_nearest_declaration_is_found() {
    declaration(
        "begin integer x;
procedure p(x); real x; $0x := 1;
p(x) end",
        expect![[r#"
    main.alg:2: procedure p(declared‹x›); real x; x := 1;
    main.alg:2: procedure p(defined‹x›); real x; x := 1;
"#]],
    );
    declaration(
        "begin goto $010;
010: end",
        expect![[r#"
    main.alg:2: declared‹010›: end
    main.alg:2: defined‹010›: end
"#]],
    );
}

#[test]
fn a_code_body_leads_to_the_library() {
    declaration(
        "--- main.alg
begin procedure beep; code 7; $0beep end
--- lib.alg
procedure beep; outstring(1, `!');",
        expect![[r#"
    lib.alg:1: procedure declared‹beep›; outstring(1, `!');
    lib.alg:1: procedure defined‹beep›; outstring(1, `!');
"#]],
    );
    declaration(
        "--- main.alg
begin procedure $0beep; code 7; beep end
--- lib.alg
procedure beep; outstring(1, `!');",
        expect![[r#"
    lib.alg:1: procedure declared‹beep›; outstring(1, `!');
    lib.alg:1: procedure defined‹beep›; outstring(1, `!');
"#]],
    );
}

#[test]
fn references_skip_a_namesake() {
    references(
        "
begin
  integer n;
  procedure p(n); value n; integer n; n := 1;
  procedure q; n := n + 1;
  p($0n)
end",
        expect![[r#"
    main.alg:2: integer Declaration‹n›;
    main.alg:4: procedure q; Write‹n› := Read‹n› + 1;
    main.alg:5: p(Read‹n›)
"#]],
    );
    references(
        "begin procedure p($0n); value n; integer n;
  n := n + 1;
p(1) end",
        expect![[r#"
    main.alg:1: begin procedure p(Declaration‹n›); value Mention‹n›; integer Mention‹n›;
    main.alg:2: Write‹n› := Read‹n› + 1;
"#]],
    );
}

#[test]
fn references_cross_libraries() {
    references(
        "
--- one.alg
begin procedure beep; code 7; beep end
--- two.alg
begin BEEP; begin procedure beep; ; beep end end
--- lib.alg
procedure $0beep; ;
procedure twice; begin beep; beep end;
",
        expect![[r#"
    one.alg:1: begin procedure Declaration‹beep›; code 7; Read‹beep› end
    two.alg:1: begin Read‹BEEP›; begin procedure beep; ; beep end end
    lib.alg:1: procedure Declaration‹beep›; ;
    lib.alg:2: procedure twice; begin Read‹beep›; Read‹beep› end;
"#]],
    );
}

#[test]
fn highlights_tell_reads_from_writes() {
    highlights(
        "begin integer i; for $0i := 1 step 1 until 2 do outinteger(1, i) end",
        expect![[r#"
        main.alg:1: begin integer Declaration‹i›; for Write‹i› := 1 step 1 until 2 do outinteger(1, Read‹i›) end
    "#]],
    );
}

#[test]
fn a_begin_is_paired_with_its_end() {
    highlights(
        "begin begin end; $0begin begin end end end",
        expect![[r#"
        main.alg:1: begin begin end; Mention‹begin› begin end Mention‹end› end
    "#]],
    );
    highlights(
        "--- a.blk
if (true) { { } $0}",
        expect![[r#"
    a.blk:1: if (true) Mention‹{› { } Mention‹}›
"#]],
    );
}

#[test]
fn calls_are_grouped_by_procedure() {
    calls(
        "
begin
  procedure leaf; ;
  procedure apply(f); procedure f; f;
  procedure $0middle; begin procedure inner; apply(leaf); leaf; leaf; middle end;
  apply(middle); middle
end",
        expect![[r#"["middle ×1", "program ×2"] calls middle calls ["leaf ×2", "middle ×1"]"#]],
    );
    calls("$0begin procedure p; ; p; p end", expect![[r#"[] calls program calls ["p ×2"]"#]]);
}
