//! ISO 7185, clause by clause: what it allows, and the errors that it names.

use expect_test::expect;

use crate::check_each;

#[test]
fn write_formats() {
    check_each(
        "iso",
        "begin writeln(42, -1.5, true, 'x', 'abc':2, 'abc':5, false:2, 12345:2) end
         begin writeln(0.125:1:2, 2.5:5:1, -0.001:6:2, 1234.5:1, 9.99:9, 0.0:10, 1e100:10) end
         begin writeln(round(2.5):2, round(-2.5):3, (-7) mod 3:2, -7 mod 3:3) end
         begin writeln(1:0) end",
        expect![[r#"
                     42-1.500000000000000e+00 Truexab  abcFa12345
            0.13  2.5  0.00 1.2e+03 9.99e+00 0.000e+00 1.000e+100
             3 -3 2 -1
            error: a field's width must be at least 1, not 0
        "#]],
    );
}

#[test]
fn scope_is_the_whole_block() {
    check_each(
        "iso",
        "const n = 1; procedure q; const m = n; n = 2; begin end; begin end
         procedure a; begin end; procedure q; procedure b; begin a end; procedure a; begin end; begin end; begin end
         var i: integer; function abs(x: real): real; begin abs := 1 end; begin writeln(abs(5):1:1) end
         const c = true; true = 1; begin end
         type t = char; r = record a: t; t: real end; begin end
         type t = char; procedure q(t: t); begin end; begin end
         type t = char; procedure q(c: t); var t: real; begin writeln(c) end; begin q('k') end
         type t = char; procedure q; type p = ^t; t = real; var v: p; begin new(v); v^ := 1.5; writeln(v^:1:1) end; begin q end",
        expect![[r#"
            error[use-before-declaration]: `n` is used before its declaration
            error[use-before-declaration]: `a` is used before its declaration
            1.0
            error[use-before-declaration]: `true` is used before its declaration
            error[use-before-declaration]: `t` is used before its declaration
            error[use-before-declaration]: `t` is used before its declaration
            k
            1.5
        "#]],
    );
}

#[test]
fn extensions_are_unknown() {
    check_each(
        "iso",
        "var s: string; begin end
         begin exit end
         begin writeln('a' + 'b') end
         begin writeln(1 and 2) end
         type e = (a, b); begin writeln(a) end
         begin writeln(integer('a')) end
         function f: real; begin f := 1 end; begin f end
         type r = record end; function f: r; begin end; begin end
         var i: integer; begin {$R-} i := maxint; i := i + 1 end
         begin writeln(2147483648) end",
        expect![[r#"
            error[undeclared-name]: `string` is not declared
            error[undeclared-name]: `exit` is not declared
            error[type-mismatch]: `+` cannot combine a character with another
            error[type-mismatch]: `and` cannot combine an integer with another
            error[type-mismatch]: a value of type `e` cannot be written as text
            error[misused-name]: `integer` is a standard type, not a procedure or function
            error[misused-name]: a call of a function is no statement
            error[invalid-declaration]: a function cannot give a value of type `r`
            error: 2147483648 is outside the range -2147483647..2147483647
            error[invalid-constant]: this number is larger than `maxint`, 2147483647
        "#]],
    );
}

#[test]
fn types_go_by_where_they_were_written() {
    check_each(
        "iso",
        "var a: array [1..2] of char; b: array [1..2] of char; begin a := b end
         var a: ^char; b: ^char; begin a := b end
         type s = set of char; var v: set of char; procedure q(var x: s); begin end; begin q(v) end
         var a: set of 1..9; b: packed set of 1..9; begin a := [1]; b := [1] + [2]; a := b end
         var a: set of 1..9; b: set of 0..20; begin b := [2]; a := b + [3]; writeln(a >= b); b := [12]; a := b end
         var a, b: packed array [1..2] of char; begin a := 'ab'; b := a; writeln(a <= b, a = 'abc') end",
        expect![[r#"
            error[type-mismatch]: this is a value of type `array [1..2] of char`, but not of the type that is needed here
            error[type-mismatch]: this is a pointer of type `^char`, but not of the type that is needed here
            error[type-mismatch]: the `var` parameter `x` needs a variable of exactly the type `set of char`, not another type that looks the same
            error[type-mismatch]: a value of type `set of 1..9` is needed here, but this is a value of type `packed set of 1..9`
             True
            error: 12 is outside the range 1..9
            error[type-mismatch]: `=` cannot compare a string of 2 characters with one of 3
        "#]],
    );
}

#[test]
fn routines_as_parameters() {
    check_each(
        "iso",
        "procedure twice(function f(n: integer): integer); begin writeln(f(f(1)):1) end; procedure q(k: integer); function add(n: integer): integer; begin add := n + k end; begin twice(add) end; begin q(5) end
         procedure two(a: char; b: char); begin end; procedure q(procedure r(a, b: char)); begin end; begin q(two) end
         procedure q(function f(x: real): real); begin end; begin q(sin) end
         function f(n: integer): integer; forward; function f; begin f := n end; begin writeln(f(3):1) end
         procedure q(n: integer); forward; procedure q(n: integer); begin end; begin end
         function f: integer; begin read(f) end; begin end
         function f: integer; procedure g; begin f := 4 end; begin g end; begin writeln(f:1) end",
        expect![[r#"
            11
            error[type-mismatch]: this is a procedure, but not of the type that is needed here
            error[misused-name]: `sin` is a standard function, which cannot be passed; declare a routine that calls it
            3
            error[invalid-declaration]: this heading of `q` repeats what its `forward` declaration says
            error[misused-name]: in ISO 7185 only an assignment can give a function its result
            4
        "#]],
    );
}

#[test]
fn conformant_arrays() {
    check_each(
        "iso",
        "var a: array [3..5] of char; procedure q(var v: array [l..h: integer] of char); var i: integer; begin for i := l to h do v[i] := chr(60 + h + i) end; begin q(a); writeln(a[3], a[5]) end
         procedure q(s: packed array [l..h: integer] of char); begin s[l] := '>'; writeln(s[l], s[h], h:2) end; begin q('word') end
         var m: array [1..2, 'a'..'c'] of real; procedure row(var r: array [l..h: char] of real); begin r[h] := 1; write(l, h) end; procedure q(var g: array [a..b: integer; c..d: char] of real); begin row(g[a]); g[b] := g[a]; writeln(g[b][d]:4:1) end; begin q(m) end
         type v = array [1..2] of char; var m: array [0..1] of v; procedure deep(var g: array [a..b: integer; c..d: integer] of char); begin g[b, d] := '!'; write(a:1, b:1, c:1, d:1) end; procedure q(var g: array [a..b: integer] of v); begin deep(g) end; begin q(m); writeln(m[1, 2]) end
         var a, b: array [1..2] of char; procedure q(var x, y: array [l..h: integer] of char); begin x := y end; begin b[2] := 'k'; q(a, b); writeln(a[2]) end
         var a: array [1..2] of char; b: array [1..2] of char; procedure q(var x, y: array [l..h: integer] of char); begin end; begin q(a, b) end
         var a: array [1..2] of char; procedure q(x: packed array [l..h: integer] of char); begin end; begin q(a) end
         type t = 1..5; var a: array [0..2] of char; procedure q(x: array [l..h: t] of char); begin end; begin q(a) end
         type t = 1..5; var a: array [0..2] of char; procedure r(var x: array [l..h: t] of char); begin end; procedure q(var x: array [l..h: integer] of char); begin r(x) end; begin q(a) end
         procedure q(x: array [l..h: integer] of char); begin l := 1; q(x) end; begin end
         var a: array [1..3] of char; z: packed array [1..2] of char; procedure q(var x: array [l..h: integer] of char); begin unpack(z, x, l + 1) end; begin z := 'ok'; q(a); writeln(a[2], a[3]) end",
        expect![[r#"
            DF
            >d 4
            ac 1.0
            0112!
            k
            error[type-mismatch]: the parameter `y` shares its bounds with the one before, so it needs an array of the same type
            error[type-mismatch]: the parameter `x` needs an array with the elements and indices that its heading gives, but this is a value of type `array [1..2] of char`
            error[type-mismatch]: the parameter `x` needs an array with the elements and indices that its heading gives, but this is a value of type `array [0..2] of char`
            error: 0 is outside the range 1..5
            error[misused-name]: `l` cannot be changed
            error[type-mismatch]: the parameter `x` is passed by value, so ISO 7185 does not let it take another conformant array
            ok
        "#]],
    );
}

#[test]
fn variants() {
    check_each(
        "iso",
        "type k = (a, b, c); var r: record case t: k of a, b: (i: integer); c: () end; begin r.t := a; r.i := 1; r.t := b; writeln(r.i:1); r.t := c; r.t := a; writeln(r.i) end
         var r: record case t: boolean of true: (i: integer); false: () end; begin r.i := 1 end
         var r: record case boolean of true: (i: integer); false: (c: char) end; begin r.c := 'a'; r.i := ord(r.c); writeln(r.i:1); writeln(r.c) end
         var r: record case t: boolean of true: (case u: boolean of true: (i: integer); false: ()); false: () end; begin with r do begin t := true; u := true; i := 1; writeln(i:1); t := false; i := 2 end end
         type r = record case t: boolean of true: (i: integer); false: () end; var p: ^r; begin new(p, true); p^.t := true; p^.i := 7; writeln(p^.i:1); dispose(p, true); new(p, false); p^.t := true end
         var p: ^integer; begin new(p, 1) end
         type r = record case t: integer of 1: () end; begin end",
        expect![[r#"
            1
            error: `r.i` has no value yet
            error: `i` is in no active variant, as the tag `t` has no value yet
            97
            error: `c` has no value, as its variant is not the one that was last written
            1
            error: `i` is not in the active variant, as the tag `t` is false
            7
            error: this record was made by `new` for another variant
            error[type-mismatch]: the variable has no variant part for this constant
            error[invalid-declaration]: no variant is given for -2147483647
        "#]],
    );
}

#[test]
fn references() {
    check_each(
        "iso",
        "type r = record i: integer end; var p: ^r; begin new(p); with p^ do i := 1; dispose(p); writeln('freed'); new(p); with p^ do dispose(p) end
         label 1; type r = record i: integer end; var p: ^r; begin new(p); with p^ do goto 1; 1: dispose(p); writeln('freed after a jump') end
         var f: file of char; procedure q(var c: char); begin put(f) end; begin rewrite(f); f^ := 'a'; q(f^) end",
        expect![[r#"
            freed
            error: this variable cannot be disposed of while a `var` parameter or a `with` refers to it
            freed after a jump
            error: the file cannot change while a `var` parameter or a `with` refers to its buffer
        "#]],
    );
}

#[test]
fn files() {
    check_each(
        "iso",
        "var f: file of record a, b: real end; begin rewrite(f); f^.a := 1.5; put(f); reset(f); writeln(f^.a:1:1); writeln(f^.b) end
         var f: text; c: char; i: integer; begin rewrite(f); write(f, 'a-12x'); reset(f); read(f, c, i); write(c, i:1, f^); get(f); writeln(eoln(f), ord(f^):3); get(f); writeln(eof(f)); get(f) end
         var f: array [1..2] of file of set of char; s: set of char; begin rewrite(f[2]); write(f[2], ['a'], []); reset(f[2]); read(f[2], s); writeln('a' in s, f[2]^ = []) end
         procedure q(var f: text); begin f^ := 'x'; put(f) end; begin q(output); writeln(eof) end
         var f: file of char; begin rewrite(f); f^ := 'a'; put(f); put(f) end
         var a: array [1..4] of char; z: packed array [1..2] of char; begin a[1] := 'a'; a[2] := 'b'; pack(a, 1, z); writeln(z); pack(a, 2, z) end
         var a: array [1..4] of char; z: packed array [1..2] of char; begin z := 'ab'; unpack(z, a, 4) end
         var a: array [1..4] of char; z: packed array [1..2] of char; begin pack(a, 0, z) end",
        expect![[r#"
            1.5
            error: `f^.b` has no value yet
            a-12x True 32
             True
            error: the file has ended: nothing is left to read
             True True
            x True
            error: the file's buffer has no value to put
            ab
            error: an element that is to be copied has no value yet
            error: the packed array does not lie within the other if it starts at 4
            error: the packed array does not lie within the other if it starts at 0
        "#]],
    );
}

#[test]
fn jumps() {
    check_each(
        "iso",
        "label 9; procedure q(n: integer); begin if n = 0 then goto 9; q(n - 1); write('back') end; begin q(3); write('skipped'); 9: writeln('out') end
         label 1; begin if true then goto 1 else 1: end
         label 1; procedure q; begin goto 1 end; begin begin 1: end end
         label 1; begin 1: ; 01: end
         label 1, 2; var i: integer; begin for i := 1 to 9 do if i = 3 then goto 1; 1: repeat goto 2; write('no'); 2: until true; writeln(i:1) end",
        expect![[r#"
            out
            error[invalid-jump]: the label 1 is inside a statement that this jump is outside of
            error[invalid-jump]: the label 1 is inside a statement that this jump is outside of
            error[duplicate-declaration]: the label 01 stands before two statements
            3
        "#]],
    );
}

#[test]
fn for_statements() {
    check_each(
        "iso",
        "var i: 1..3; begin for i := 9 to 0 do; for i := 3 downto 1 do write(i:1); writeln; for i := 1 to 4 do end
         var i: integer; begin for i := 1 to 2 do; writeln(i) end
         procedure q(i: integer); begin for i := 1 to 2 do end; begin end
         var i: integer; procedure q; begin i := 0 end; begin for i := 1 to 2 do end
         var i: integer; procedure q; var i: integer; begin i := 0 end; begin for i := maxint - 1 to maxint do q; writeln('done') end",
        expect![[r#"
            321
            error: 4 is outside the range 1..3
            error: `i` has no value yet
            error[misused-name]: `i` is not declared in this block's `var` part, so it cannot control a `for` loop
            error[misused-name]: `i` controls a `for` loop of its block, so no routine there may change it
            done
        "#]],
    );
}

#[test]
fn undefined_values() {
    check_each(
        "iso",
        "var a: packed array [1..2] of char; begin a[1] := 'a'; writeln(a) end
         var s: set of char; begin s := s + ['a'] end
         var a, b: record x, y: real end; begin a.x := 1; b := a; writeln(b.x:1:1); writeln(b.y) end
         var p, q: ^char; begin new(p); q := p; writeln(p = q); dispose(p); writeln(q = nil) end
         var x: real; begin x := 1e200; x := sqr(x) end
         type e = (a, b); var v: e; begin v := b; v := succ(v) end",
        expect![[r#"
            error: `a` has no value yet
            error: `s` has no value yet
            1.0
            error: `b.y` has no value yet
             True
            error: dangling pointer in `q`: the object made on line 1 and disposed of on line 1 is used
            error: the square of 1e200 is too large
            error: nothing comes after b in the type `e`
        "#]],
    );
}

#[test]
fn the_heading_lists_the_files() {
    let titles =
        |source| crate::run("iso", source).stderr.lines().next().unwrap_or_default().to_owned();
    let sources = [
        "program p; begin writeln end.",
        "program p(f); begin end.",
        "program p(input); var input: text; begin end.",
    ];
    expect![[r#"
        error[undeclared-name]: this uses `output`, which the program's heading does not list
        error[undeclared-name]: the program declares no variable `f`
        error[duplicate-declaration]: `input` is declared twice"#]]
    .assert_eq(&sources.map(titles).join("\n"));

    let source = "{$mode iso} program p(data, output); var data: text; n: integer; begin reset(data); read(data, n); write(n) end.";
    let folder = crate::support::Folder::new().with("a.pas", source).with("data", "7");
    assert_eq!(folder.run(&["run", "a.pas"]).success(), "          7");
}

#[test]
fn only_the_words_of_the_standard_are_reserved() {
    check_each(
        "iso",
        "var otherwise, uses, xor: integer; begin case 1 of 1: otherwise := 3 end; writeln(otherwise:1) end
         var größe: integer; begin end",
        expect![[r#"
            3
            error[syntax-error]: ISO 7185 Pascal has no letters beyond a to z in names
        "#]],
    );
}

#[test]
fn headings_and_actuals_keep_to_the_grammar() {
    check_each(
        "iso",
        "procedure q(x: packed array [a..b: integer; c..d: integer] of char); begin end; begin end
         procedure q(x: packed array [a..b: integer] of array [c..d: integer] of char); begin end; begin end
         procedure q(x, y: packed array [a..b: integer] of char); begin end; begin q('ab', 'cd'); q('ab', 'cde') end
         type s = 1..9; t = 1..9; procedure a(x: array [l..h: s] of char); begin end; procedure q(procedure r(x: array [l..h: t] of char)); begin end; begin q(a) end
         procedure q(procedure r); begin end; begin q(nil) end
         function f: char; function g: char; begin f := 'a' end; begin f := g end; begin end
         type r = record case boolean of true, false: () end; var p: ^r; begin new(p, not true) end",
        expect![[r#"
            error[syntax-error]: a packed conformant array has only one index
            error[syntax-error]: a packed conformant array has only one index
            error[type-mismatch]: the parameter `y` shares its bounds with the one before, so it needs an array of the same type
            error[type-mismatch]: this is a procedure, but not of the type that is needed here
            error[type-mismatch]: the name of a procedure or function is needed here
            error[invalid-declaration]: `g` never assigns its result
            error[invalid-constant]: ISO 7185 Pascal has no expressions as constants
        "#]],
    );
}

#[test]
fn a_structure_is_copied_only_if_part_of_it_has_a_value() {
    check_each(
        "iso",
        "var a, b: array [1..2] of char; begin a := b end
         type r = record i: integer end; var v: r; procedure q(x: r); begin end; begin q(v) end
         var a: array [1..2] of char; procedure q(x: array [l..h: integer] of char); begin end; begin q(a) end
         var a, b: record case boolean of true, false: () end; begin a := b; writeln('empty') end",
        expect![[r#"
            error: no part of what is to be copied has a value yet
            error: no part of what is to be copied has a value yet
            error: no part of what is to be copied has a value yet
            empty
        "#]],
    );
}

#[test]
fn nothing_changes_under_a_reference() {
    check_each(
        "iso",
        "type a = array [1..2] of char; var p: ^a; procedure q(var c: array [l..h: integer] of char); begin dispose(p) end; begin new(p); q(p^) end
         var p: ^char; function f: char; begin dispose(p); f := 'a' end; begin new(p); p^ := f end
         var f: text; procedure q(var c: char); begin page(f) end; begin rewrite(f); q(f^) end
         procedure q(var c: char); begin c := 'a'; writeln end; begin q(output^) end",
        expect![[r#"
            error: this variable cannot be disposed of while a `var` parameter or a `with` refers to it
            error: dangling pointer in `p^`: the object made on line 1 and disposed of on line 1 is used
            error: the file cannot change while a `var` parameter or a `with` refers to its buffer
            error: the file cannot change while a `var` parameter or a `with` refers to its buffer
        "#]],
    );
}

#[test]
fn read_takes_a_character_from_the_buffer() {
    check_each(
        "iso",
        "var f: text; c, d: char; begin rewrite(f); write(f, 'ab'); reset(f); f^ := 'z'; read(f, c, d); writeln(c, d) end",
        expect![[r#"
            zb
        "#]],
    );
}
