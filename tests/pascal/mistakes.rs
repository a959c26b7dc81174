//! Mistakes in the default dialect: each gets one message, before or during the run.

use expect_test::expect;

use crate::check_each;

#[test]
fn names() {
    check_each(
        "default",
        "begin clrscr; clrscr end
         var i: integer; begin i := 1; result := i end
         const n = 1; begin n := 2; read(n) end
         type t = char; var c: t; begin c := t; t := c; c(1) end
         procedure q; begin end; var i: integer; begin i := q; q := 1 end
         function f: real; begin end; begin f := 1 end
         var n: integer; x: n; begin x := 1 end
         uses math; begin max := 1 end
         var r: record a: real end; p: ^integer; begin r.b := 1; p.a := 1; r^ := 1; r[1] := 1 end
         var i: integer; begin with i do begin x := y end end
         procedure a; begin b; b end; procedure b; begin end; begin end
         procedure q(n: integer); var n: real; begin end; procedure q(m: integer); begin end; begin end",
        expect![[r#"
            error[undeclared-name]: `clrscr` is not declared
            error[undeclared-name]: `result` is not declared
            error[misused-name]: `n` is a constant, which cannot be changed
            error[misused-name]: `n` is a constant, which cannot be changed
            error[misused-name]: `t` is a type, which has no value
            error[misused-name]: `t` is a type, which cannot be changed
            error[misused-name]: `c` is a variable, not a procedure or function
            error[misused-name]: `q` is a procedure, which gives no value
            error[misused-name]: `q` is a procedure, which cannot be changed
            error[misused-name]: `f` is a function, whose result can be assigned only inside its own body
            error[misused-name]: `n` is a variable, not a type
            error[misused-name]: `max` is a standard function, and no variable of this name is declared
            error[undeclared-name]: this record has no field `b`
            error[type-mismatch]: only a record has fields, but `.a` follows a pointer of type `^integer`
            error[type-mismatch]: only a pointer or a file can be followed by `^`, but this is a record
            error[type-mismatch]: only an array takes a subscript, but this is a record
            error[type-mismatch]: a record is needed here, but this is an integer
            error[use-before-declaration]: `b` is used before its declaration
            error[duplicate-declaration]: `n` is declared twice
            error[duplicate-declaration]: `q` is declared twice
        "#]],
    );
}

#[test]
fn types() {
    check_each(
        "default",
        "var i: integer; begin i := 4 / 2; i := 'a'; if i then end
         var i: integer; begin if i > 1 and i < 5 then; if 1 < i < 5 then end
         var c: char; begin c := 'ab'; c := 'é' end
         var x: real; begin x := x mod 2; for x := 1 to 2 do; case x of 1: end end
         var a: array [1..2] of real; begin a[1, 2] := 0; a['x'] := 0; writeln(a); read(a) end
         var i: integer; begin writeln(i:1:2); i := abs(i:2) end
         var n: integer; type t = array [1..n] of real; begin end
         type t = 5..1; s = set of integer; z = string[0]; f = file of text; begin end
         const a: array [1..3] of byte = (1, 2); begin end
         var i: integer; begin case i of 1..5: ; 4: ; 9..7: end end",
        expect![[r#"
            error[type-mismatch]: an integer is needed here, but this is a real number
            error[type-mismatch]: an integer is needed here, but this is a character
            error[type-mismatch]: a Boolean value is needed here, but this is an integer
            error[syntax-error]: comparisons need parentheses around them here
            error[type-mismatch]: a character is needed here, but this is a string
            error[type-mismatch]: a character is needed here, but this is a string
            error[type-mismatch]: `mod` cannot combine a real number with an integer
            error[type-mismatch]: a `for` loop cannot count with a real number
            error[type-mismatch]: an integer, a character or another ordinal value is needed here, but this is a real number
            error[subscript-count]: the array has fewer dimensions than it is given subscripts
            error[type-mismatch]: an integer is needed here, but this is a character
            error[type-mismatch]: a value of type `array [1..2] of real` cannot be written as text
            error[type-mismatch]: a value of type `array [1..2] of real` cannot be read from a text file
            error[type-mismatch]: only a real number has decimals, but this is for an integer
            error[type-mismatch]: only `write`, `writeln` and `str` take a width after a `:`
            error[invalid-constant]: a constant is needed here
            error[invalid-declaration]: this range is empty: 5 comes after 1
            error[invalid-declaration]: `integer` is too wide for a set
            error[invalid-declaration]: the length of a short string lies between 1 and 255
            error[invalid-declaration]: a file cannot hold files
            error[type-mismatch]: the array has 3 elements, but this list has 2
            error[duplicate-declaration]: 4 is listed twice
            error[invalid-constant]: this range is empty, as it ends before it starts
        "#]],
    );
}

#[test]
fn calls() {
    check_each(
        "default",
        "procedure q(var n: integer); begin end; var b: byte; begin q(1); q(b); q; q('a', 2) end
         procedure q(const s: string); begin s := ''; s[1] := 'a' end; begin q(1) end
         procedure q(n: integer); begin end; procedure q(c: char); begin end; begin q(1.5) end
         procedure q(n: integer); forward; procedure q(n: real); begin end; procedure r; forward; begin end
         var v: procedure; procedure q; procedure r; begin end; begin v := @r end; begin end
         var s: string; begin s := copy; length(s, 1); inc(s); delete(1, 1, 1); new(s); close(s) end
         procedure q; begin exit(1) end; var i: integer; begin break; for i := 1 to 2 do i := 3 end
         label 1, 2; var i: integer; begin goto 1; goto 2; goto 3; for i := 1 to 2 do 1: end",
        expect![[r#"
            error[misused-name]: the `var` parameter `n` needs a variable, but this is only a value
            error[type-mismatch]: the `var` parameter `n` needs a variable of exactly the type `integer`, not `byte`
            error[argument-count]: `q` takes 1 parameter, but none is given
            error[argument-count]: `q` takes 1 parameter, but 2 are given
            error[misused-name]: `s` cannot be changed
            error[misused-name]: `s` cannot be changed
            error[type-mismatch]: a string is needed here, but this is an integer
            error[type-mismatch]: none of the routines called `q` takes these parameters
            error[invalid-declaration]: this heading of `q` differs from its `forward` declaration
            error[invalid-declaration]: `r` is declared `forward`, but never gets its body
            error[type-mismatch]: a nested routine cannot be a value of a procedural type
            error[argument-count]: `copy` takes 1 parameter, but none is given
            error[argument-count]: `length` takes 1 parameter, but 2 are given
            error[type-mismatch]: an integer, a character or another ordinal value is needed here, but this is a string
            error[misused-name]: a variable is needed here, as it is to be changed
            error[type-mismatch]: a pointer to some type is needed here, but this is a string
            error[type-mismatch]: a file is needed here, but this is a string
            error[argument-count]: only in a function does `exit` take a value
            error[invalid-jump]: `break` stands in no loop
            error[misused-name]: `i` cannot be changed inside its own `for` loop
            error[invalid-jump]: the label 1 is inside a statement that this jump is outside of
            error[invalid-jump]: the label 2 stands before no statement of its block
            error[undeclared-name]: the label 3 is not declared
        "#]],
    );
}

#[test]
fn what_is_left_out() {
    check_each(
        "default",
        "var i: integer; p: ^integer; begin p := @i end
         var p: pointer; begin getmem(p, 4); getmem(p, 8) end
         var r: record x: real end; begin fillchar(r, sizeof(r), 1) end
         type t = class end; var v: t; begin v := t.create; v.free end
         begin try writeln(1) except writeln(2) end end
         uses graph; begin circle(1, 2, 3) end",
        expect![[r#"
            error[unsupported-feature]: taking the address of a variable is not supported
            error[unsupported-feature]: `pointer` is not supported
            error[unsupported-feature]: `getmem` is not supported
            error[unsupported-feature]: filling raw memory is not supported
            error[syntax-error]: classes and objects are not supported
            error[syntax-error]: exceptions are not supported
            error[syntax-error]: the unit `graph` is not supported
        "#]],
    );
}

#[test]
fn run_time_errors() {
    check_each(
        "default",
        "var i: integer; begin i := maxint; writeln(i + 1); i := i + 1 end
         var b: byte; begin b := 0; dec(b) end
         var a: array [1..3] of real; i: integer; begin i := 4; a[i] := 0 end
         var a: array of real; begin setlength(a, 2); a[2] := 0 end
         var s: ansistring; begin s := 'ab'; writeln(s[3]) end
         var a: array [1..1] of ansistring; begin a[1][2] := 'x' end
         var v: procedure; begin v := nil; v() end
         var f: text; begin assign(f, 'none.txt'); reset(f) end
         var f: text; begin assign(f, 'none.txt'); {$I-} reset(f); {$I+} writeln('unchecked') end
         var f: text; i: integer; begin rewrite(f); writeln(f, '1.5'); reset(f); read(f, i) end
         var f: file of byte; b: byte; begin rewrite(f); read(f, b) end
         uses sysutils; begin writeln(strtoint('12a')) end
         uses sysutils; begin writeln(format('%d', ['a'])) end
         uses math; begin writeln(arcsin(2)) end
         var x: real; begin x := 0.1 / x end
         var x: real; begin x := 2 * ln(x) end
         var x: real; begin x := sqrt(x - 0.1) end
         var x: real; s: single; begin x := 1e39; s := x end
         var x: real; begin x := 1e308; x := 0.1 / (x * 10.1) end
         type e = (a = 2, b = 2); begin end
         var x: real; begin x := 1e308; writeln(x * 10) end
         uses crt; begin repeat until readkey = #27 end
         {$C+} begin assert(1 > 2, 'order') end
         var s: ansistring; begin setlength(s, maxint) end",
        expect![[r#"
            2147483648
            error: 2147483648 is outside the range -2147483648..2147483647
            error: -1 is outside the range 0..255
            error: subscript 4 is outside the bounds 1..3 in `a[i]`
            error: subscript 2 is outside the bounds 0..1 in `a[2]`
            error: position 3 is outside the bounds 1..2 of the string in `s[3]`
            error: a string of length 0 has no character 2 to change; lengthen it first, with `+` or `SetLength`
            error: there is no procedure to call in `v()`
            error: cannot open 'none.txt': there is no such file or folder
            error: `IOResult` was not asked about an earlier failure: cannot open 'none.txt': there is no such file or folder
            error: an integer was to be read, but the file has '1.5'
            error: the file has ended: nothing is left to read
            error: '12a' is not an integer
            error: the format '%d' has `%d`, which does not suit value 1
            error: this function has no real result for 2
            error: division by zero: 0.1 / 0.0
            error: logarithm of 0.0, which is not positive
            error: square root of the negative number -0.1
            error: 1e39 is too large for the type single
            error: this real number has overflowed: it is beyond about 1.8e308
            error[invalid-declaration]: the values of an enumeration must ascend, and fit an `integer`
            error: this real number has overflowed: it is beyond about 1.8e308
            error: the program keeps asking for a key, but the input has ended
            error: an assertion failed: order
            error: a string of 2147483647 characters is more than 268435456, the limit
        "#]],
    );
}

#[test]
fn halt_gives_its_status_and_standard_error_is_apart() {
    let outcome = crate::run("default", "begin write('out'); write(stderr, 'err'); halt(7) end.");
    assert_eq!((outcome.status, &*outcome.stdout, &*outcome.stderr), (7, "out", "err"));
}
