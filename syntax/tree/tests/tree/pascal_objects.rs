//! Classes, generics, exceptions and Free Pascal's other additions.

use blockscope_tree::SyntaxKind::*;
use blockscope_tree::pascal::ast::{self, AstNode, LiteralValue, Member, RoutineKind, StringPart};
use blockscope_tree::{SyntaxNode, Tree};
use expect_test::expect;

use crate::support::{CLASSES, PASCAL, check_errors, check_groupings, expression, tokens, valid};

fn all<N: AstNode<Language = Tree>>(root: &SyntaxNode) -> Vec<N> {
    root.descendants().filter_map(N::cast).collect()
}

#[test]
fn a_class_has_its_members() {
    let root = valid(PASCAL, CLASSES).syntax();
    let classes: Vec<ast::ClassType> = all(&root);
    assert_eq!(
        Vec::from_iter(classes.iter().map(|it| it.is_forward())),
        [true, false, false, false, false, false]
    );
    assert_eq!((classes[2].kind(), classes[2].guid().is_some()), (ast::ClassKind::Interface, true));

    let shape = &classes[3];
    let sections = shape.sections().map(|it| format!("{} {}", it.is_strict(), it.visibility()));
    assert_eq!(
        Vec::from_iter(sections),
        ["true private", "false protected", "false public", "false published"]
    );
    let names = shape.members().filter_map(|member| {
        Some(match member {
            Member::Field(it) => it.names().next()?.key(),
            Member::Method(it) => it.name()?.key(),
            Member::Property(it) => it.name()?.key(),
            Member::Const(it) => it.name()?.key(),
            Member::Type(it) => it.name()?.key(),
            Member::Resolution(it) => format!("{}={}", it.name()?.key(), it.target()?.key()).into(),
            Member::Variants(_) => return None,
        })
    });
    assert_eq!(
        Vec::from_iter(names).join(" "),
        "fname fsizes fcount unnamed tkind getsize paint draw=paint create destroy count sizes name"
    );
    let modifiers = all::<ast::PropertyDecl>(&root)[1].modifiers().map(|it| it.key());
    assert_eq!(Vec::from_iter(modifiers), ["read", "write", "stored"]);
}

#[test]
fn a_heading_has_its_parts() {
    let text = "{$mode delphi} class function A<T>.B.f<U, V>: T; begin end;
        operator :=(a: A) b: B; inline; begin end; begin end.";
    let [method, operator] = &all::<ast::ProcDecl>(&valid(PASCAL, text).syntax())[..] else {
        panic!()
    };
    assert_eq!(Vec::from_iter(method.qualifiers().map(|it| it.key())), ["a", "b"]);
    assert_eq!((method.is_class(), method.name().unwrap().text()), (true, "f"));
    assert_eq!(method.type_params().unwrap().syntax().to_string(), "<U, V>");
    assert_eq!((operator.kind(), operator.name().unwrap().text()), (RoutineKind::Operator, ":="));
    assert_eq!((operator.result_name().unwrap().text(), operator.modifiers().count()), ("b", 1));
}

#[test]
fn angle_brackets_are_arguments_only_where_they_cannot_compare() {
    check_groupings(
        PASCAL,
        &[
            ("A<B>.Create", "‹‹A ‹< B >›› . Create›"),
            ("a is B<C<D>>", "‹a is ‹B ‹< ‹C ‹< D >›› >›››"),
            ("P<K, V>(a)", "‹‹P ‹< K , V >›› ‹( a )››"),
            ("a.specialize F<T>(1)", "‹‹‹a . specialize F› ‹< T >›› ‹( 1 )››"),
            ("f(a<b,c>(d))", "‹f ‹( ‹a < b› , ‹c > ‹( d )›› )››"),
            ("a<b>(c)", "‹a < b > ‹( c )››"),
            ("a as B = c", "‹‹a as B› = c›"),
        ],
    );
}

#[test]
fn control_characters_are_part_of_a_string() {
    let parts = vec![
        StringPart::Code(13),
        StringPart::Text("a".into()),
        StringPart::Code(27),
        StringPart::Code(28),
    ];
    let literal = ast::Literal::cast(expression(PASCAL, "^m'a'^[^\\")).unwrap();
    assert_eq!(literal.value(), LiteralValue::String(parts));
}

#[test]
fn assembler_is_opaque_up_to_its_end() {
    let text = "begin asm @end: mov al, 'end' // end\n jmp .end {$ifdef x} end {$endif} nop end ['al'] end.";
    assert_eq!(
        tokens(&valid(PASCAL, text), ASM_TEXT),
        ["@end: mov al, 'end' // end\n jmp .end", "nop"]
    );
}

#[test]
fn rarer_forms_are_read() {
    for text in [
        "library l; procedure p; export; begin end; exports p name 'q' index 1, r(a: b); end.",
        "library l; exports p; begin end.",
        "{$mode delphi} begin a := f(B<C, D>(e).g) + H<I>(j, k) end.",
        "type a = ^b; far; property c: d read e; f: g read h; begin for t(i) in j do (k(#&14)) end.",
        "{$mode delphi} type A<T: record; U: class, constructor>=class end; var a: A<B<C>>=nil; begin end.",
        "type a = class sealed(b); c = packed object end; d = dispinterface end; begin end.",
        "type a = class helper(b) for c end; d = record helper for e end; begin end.",
        "type a = class var public name: string; const b: c = 1; public procedure p; public end; begin end.",
        "type a = class procedure p; message $400; property q default -1; property r; end; begin end.",
        "type a = ^A..^Z; b = (c)..d; e = low(f)..g.h; i = procedure is nested; begin end.",
        "procedure p cdecl; [public, alias: 'q']; begin end; procedure r; forward; overload; begin end.",
        "var a: byte absolute $40:$17; b: c = mem[1:2]; public name 'd'; property e: f read g; begin end.",
        "const a: array of b = (); c = 1 platform; begin @p := 2.f; for u.i := 1 to sizeof(file) do end.",
    ] {
        valid(PASCAL, text);
    }
}

#[test]
fn the_new_words_are_names_where_a_program_declares_them() {
    for text in [
        "procedure try(i: integer); begin try(i) end; procedure raise; begin end; begin raise; try(1) end.",
        "var class, object: byte; begin class := object; if object = class then case class of 1: end end.",
        "type r = record class: byte; private, property: char end; var a: r; begin with a do write(class) end.",
        "type operator = (plus, inherited); var generic: operator; begin generic := inherited end.",
        "procedure asm; begin end; var on, is, as, finally: byte; begin on := is; as := finally; asm end.",
        "type p = procedure; cdecl = byte; const platform = 1; exports = 2; var threadvar: p; begin end.",
        "type t = object class: byte; constructor init; end; constructor t.init; begin class := 1 end; begin end.",
    ] {
        valid(PASCAL, text);
    }
}

#[test]
fn mistakes() {
    check_errors(
        PASCAL,
        &[
            "type\n  a = class\n  private\n    procedure p;\n  b = class\n  end;\nbegin\nend.",
            "type\n  a = class\nvar b: a;\nbegin\nend.",
            "type a = class(b); private c: d; procedure p; end; begin end.",
            "type a = clas private c: d; procedure p; end; begin end.",
            "type a = class procedure p; virtaul; abstract; end; begin end.",
            "type a = class procedure p procedure q; end; begin end.",
            "type a = class procedure p(a: b; procedure q(c: d); end; begin end.",
            "type a = class procedure p; begin end; procedure q; end; begin end.",
            "type a = class procedure p; class end; begin end.",
            "type a = class 1; property p: q read r; end; begin end.",
            "type a = specialize b<c; begin end.",
            "procedure a.p;\nprocedure a.q;\nbegin\nend;\nbegin\nend.",
            "begin\n  try\n    a;\n  b\nend.",
            "begin\n  try\n    a;\n  finally\n    b;\n  c\nend.",
            "begin try a end end.",
            "begin try a except b finally c end end.",
            "begin try a except on b do c; d; e end end.",
            "begin a; finally b end.",
            "begin\n  try\n    a.\n  finally\n  end\nend.",
            "begin (a + b); c end.",
            "begin write(a[1:2) end.",
            "function f: a b; forward; begin end.",
        ],
        expect![[r#"
            2: a = «class»
              this `class` has no matching `end`
              by the indentation, the `end` belongs before this: 5: «b» = class
              fix: Insert `end`
            2: a = «class»
              this `class` has no matching `end`
              by the indentation, the `end` belongs before this: 3: «var» b: a;
              fix: Insert `end`
            1: type a = class(b)«;» private c: d; procedure p; end; begin end.
              this `;` ends the type before its members
              fix: Remove `;`
            1: type a = «clas» private c: d; procedure p; end; begin end.
              `clas` is not a keyword
              help: did you mean `class`?
              fix: Replace with `class`
            1: type a = class procedure p; «virtaul»; abstract; end; begin end.
              `virtaul` is not a directive
              help: did you mean `virtual`?
              fix: Replace with `virtual`
            1: type a = class procedure «p» procedure q; end; begin end.
              missing `;` after `p`
              fix: Insert `;`
            1: type a = class procedure p(a: b«;» procedure q(c: d); end; begin end.
              expected `)`, found `;`
              to close this: 1: type a = class procedure p«(»a: b; procedure q(c: d); end; begin end.
            1: type a = class procedure p; «begin» end; procedure q; end; begin end.
              a method's statements cannot be inside its class
              help: write them after the type, under a heading such as `procedure TName.Method;`
            1: type a = class procedure p; class «end»; begin end.
              expected `procedure` or `function`, found `end`
            1: type a = class «1»; property p: q read r; end; begin end.
              expected a member or `end`, found `1`
              in this class: 1: type a = «class» 1; property p: q read r; end; begin end.
            1: type a = specialize b<c«;» begin end.
              expected `>`, found `;`
              to close this: 1: type a = specialize b«<»c; begin end.
            1: «procedure a.p»;
              this routine has no statements yet
              help: write `begin` and `end;` after its heading
            2: «try»
              this `try` has no matching `end`
              by the indentation, the `end` belongs before this: 4: «b»
              fix: Insert `end`
            2: «try»
              this `try` has no matching `end`
              by the indentation, the `end` belongs before this: 6: «c»
              fix: Insert `end`
            1: begin try a «end» end.
              expected `except` or `finally`, found `end`
              for this `try`: 1: begin «try» a end end.
            1: begin try a except b «finally» c end end.
              a `try` has only one `except` or `finally`
              help: to have both, put one `try` inside another
            1: begin try a except on b do c; «d»; e end end.
              expected `on`, `else` or `end`, found `d`
              help: to handle an exception with several statements, put them between `begin` and `end`
            1: begin a; «finally» b end.
              this `finally` belongs to no `try`
            3: a«.»
              expected a name after `.`
            1: begin «(»a + b); c end.
              expected a statement, found `(`
            1: begin write(a[1«:»2) end.
              expected `]`, found `:`
              to close this: 1: begin write(a«[»1:2) end.
            1: function f: a «b»; forward; begin end.
              expected `;`, found `b`
        "#]],
    );
}
