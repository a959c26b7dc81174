//! The formatter's style, and conversion between spellings.

use blockscope_tree::format::{Style, convert, format};
use blockscope_tree::{ParseOptions, Spelling, parse};
use expect_test::{expect, expect_file};

use crate::invariants::check_formatting;
use crate::support::{ALGOL, CLASSES, PASCAL, SAMPLES, UNIT, valid};

fn formatted(text: &str) -> String {
    formatted_as(ALGOL, text)
}

fn formatted_as(options: ParseOptions, text: &str) -> String {
    let source = valid(options, text);
    check_formatting(&source);
    format(&source).unwrap()
}

#[test]
fn the_samples() {
    let [algol, pascal, blocks] =
        SAMPLES.map(|(options, text)| format(&valid(options, text)).unwrap());
    expect_file!["samples/formatted.alg"].assert_eq(&algol);
    expect_file!["samples/formatted.pas"].assert_eq(&pascal);
    expect_file!["samples/formatted.blk"].assert_eq(&blocks);
}

#[test]
fn the_old_layout_does_not_matter() {
    let flat = SAMPLES[0].1.replace("\n  ", "\n").replace(", ", "\n,\t").replace(" := ", ":=");
    assert_eq!(formatted(&flat), formatted(SAMPLES[0].1));
}

#[test]
fn units_and_classes_are_laid_out_as_in_their_samples() {
    let code = |text: &str| text.replace("}{$", "} {$").replace("\n\n", "\n");
    for sample in [UNIT, CLASSES] {
        assert_eq!(code(&formatted_as(PASCAL, sample)), code(sample));
        let (start, end) = sample.split_once("asm\n").unwrap_or((sample, ""));
        let flat = start.replace('\n', " ") + if end.is_empty() { "" } else { "asm\n" } + end;
        assert_eq!(code(&formatted_as(PASCAL, &flat)), code(sample));
    }
}

#[test]
fn the_parts_of_a_unit_stand_apart() {
    let text = "unit u; interface procedure p; procedure q; implementation
        procedure p; begin end; initialization p; finalization p\n{ last }\nend.";
    expect![[r#"
        unit u;

        interface

        procedure p;
        procedure q;

        implementation

        procedure p;
        begin
        end;

        initialization
          p;

        finalization
          p
          { last }
        end.
    "#]]
    .assert_eq(&formatted_as(PASCAL, text));
}

#[test]
fn a_comment_in_a_class_stays_with_its_section() {
    let text = "type t = class private\n{ none }\npublic\n{ none }\n\n{ about }\npublished end; begin end.";
    expect![[r#"
        type
          t = class
          private
            { none }
          public
            { none }

          { about }
          published
          end;
        begin
        end.
    "#]]
    .assert_eq(&formatted_as(PASCAL, text));
}

#[test]
fn assembler_keeps_its_own_layout() {
    let text = "begin if a then asm\n.again:\n\tdec  %eax \n\n\tjnz  .again end; asm nop\n   nop end ['a'] end.";
    expect![[r#"
        begin
          if a then
            asm
              .again:
              	dec  %eax

              	jnz  .again
            end;
          asm
            nop
            nop
          end ['a']
        end.
    "#]]
    .assert_eq(&formatted_as(PASCAL, text));
}

#[test]
fn long_lines_are_continued() {
    let name = "a name that takes much room";
    let text = "begin if N then p(N, N, N + N + N, N) else x := if N then N + N else if N then N else N end";
    expect![[r#"
        begin
          if a name that takes much room then
            p(a name that takes much room, a name that takes much room,
                a name that takes much room + a name that takes much room + a name that takes much room,
                a name that takes much room)
          else
            x :=
                if a name that takes much room then
                    a name that takes much room + a name that takes much room
                else if a name that takes much room then a name that takes much room
                else a name that takes much room
        end
    "#]].assert_eq(&formatted(&text.replace('N', name)));
}

#[test]
fn a_statement_does_not_hide_behind_a_continued_condition() {
    let text = "begin if N & N & N & N then go to l else go to m end";
    expect![[r#"
        begin
          if a name that takes much room & a name that takes much room & a name that takes much room &
              a name that takes much room then
            go to l
          else go to m
        end
    "#]].assert_eq(&formatted(&text.replace('N', "a name that takes much room")));
}

#[test]
fn a_long_heading_has_a_line_for_each_specification() {
    let text =
        "procedure integrate(f, lower, upper, tolerance, failed); value lower, upper, tolerance;
        real procedure f; real lower, upper, tolerance; label failed; go to failed;
        procedure noted(x, y); real x; comment in metres;
        real y; ;";
    expect![[r#"
        procedure integrate(f, lower, upper, tolerance, failed);
            value lower, upper, tolerance;
            real procedure f;
            real lower, upper, tolerance;
            label failed;
          go to failed;
        procedure noted(x, y);
            real x; comment in metres;
            real y; ;
    "#]]
    .assert_eq(&formatted(text));
}

#[test]
fn labels_stand_out() {
    let text = "begin again: twice: if b then inner: go to again; last: end";
    expect![[r#"
        begin
        again:
        twice:
          if b then
          inner:
            go to again;
        last:
        end
    "#]]
    .assert_eq(&formatted(text));
}

#[test]
fn comments_line_up_and_stay_with_their_code() {
    let text = "const low = 1; { first }
        highest = 100; { last }
        { Both are inclusive. }

        var row, // from the top
        column: integer; // from the left
        procedure p; forward;
        { Comes later. }

        { About q. }
        procedure q; begin end;
        begin write('größe'); { one }
        p; { two } q { three }
        end.";
    expect![[r#"
        const
          low = 1;       { first }
          highest = 100; { last }
          { Both are inclusive. }

        var
          row,             // from the top
          column: integer; // from the left

        procedure p; forward;
        { Comes later. }

        { About q. }
        procedure q;
        begin
        end;

        begin
          write('größe'); { one }
          p;              { two }
          q               { three }
        end.
    "#]]
    .assert_eq(&formatted_as(PASCAL, text));
}

#[test]
fn line_ends_strings_and_the_tape_are_kept() {
    assert_eq!(
        formatted("begin\r\np(`a  \n b');comment c\r\nd;q end\x1a"),
        "begin\r\n  p(`a  \n b'); comment c\r\nd;\r\n  q\r\nend\r\n\x1a"
    );
    assert_eq!(formatted("begin\rp end"), "begin\r  p\rend\r");
    assert_eq!(formatted("T|\n!begin p !end|1;  2;\n|"), "T|\n!begin\n  p\n!end\n|1;  2;\n|");
    assert_eq!(formatted(" \n"), "");
    assert_eq!(formatted("\u{feff}begin end"), "\u{feff}begin\nend\n");
}

#[test]
fn conversion_respells_each_token_and_keeps_the_layout() {
    let source = valid(
        ALGOL,
        "'BEGIN''COMMENT'IT'S.,'REAL'step size.,\n  'IF''NOT'B'OR'X'LESS'1'10'-2'THEN'P('('\"A\"')',{B{C}},A(/1/))'END'DONE",
    );
    let converted = Style::ALL.map(|style| convert(&source, style).unwrap());
    expect![[r#"
        begin comment IT'S; real stepsize;
          if !B|X<1#-2 then P("\"A\"","B\n",A[1])end DONE
        'BEGIN''COMMENT'IT'S.,'REAL'step size.,
          'IF''NOT'B'OR'X'LESS'1'10'-2'THEN'P('('"A"')',{B{C}},A(/1/))'END'DONE
        b̲e̲g̲i̲n̲ c̲o̲m̲m̲e̲n̲t̲ IT'S; r̲e̲a̲l̲ step size;
          i̲f̲ ¬B∨X<1⏨-2 t̲h̲e̲n̲ P("\"A\"","B\n",A[1])e̲n̲d̲ DONE"#]]
    .assert_eq(&converted.join("\n"));
}

#[test]
fn conversion_refuses_to_change_the_meaning() {
    let refusal = |options, text: &str| {
        let error = convert(&parse(text, options), Style::Reserved).unwrap_err();
        format!("{}: {error}\n", &text[error.range])
    };
    let refusals = [
        refusal(ALGOL, "'begin' 'real' step; 'end'"),
        refusal(ALGOL, "'begin' 'end' the end"),
        refusal(ALGOL, "'begin' 'procedure' p; code; 'end'"),
        refusal(ALGOL, "'begin' 'end'\n|1;|"),
        refusal(ALGOL, "'begin' x := 'end'"),
        refusal(ParseOptions { spelling: Some(Spelling::Quoted), ..ALGOL }, "'begin' 'end'"),
    ];
    expect![[r#"
        step: the name `step` would become a reserved word; rename it first
        the end: the word `end` in this comment would become a reserved word; reword it first
        code: in the reserved spelling, the text here would be read differently
        |1;|: the data after the program needs a title line, ending in `|`, before it
        'end': it has a syntax error: expected an expression, found `'end'`
        : the `spelling` setting says `quoted`, so the result would be misread; remove it first
    "#]]
    .assert_eq(&refusals.concat());
}
