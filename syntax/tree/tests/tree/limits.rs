//! Long programs are ordinary input, and past a limit there is one error.

use blockscope_tree::format::format;
use blockscope_tree::{MAX_DEPTH, MAX_FILE_SIZE, ParseOptions, decode, parse, with_large_stack};

use crate::support::{ALGOL, BLOCKS, PASCAL};

/// A program with `opening` and `closing` repeated at the `@` and the `$` of `frame`.
fn nested(frame: &str, opening: &str, closing: &str, count: usize) -> String {
    frame.replace('@', &opening.repeat(count)).replace('$', &closing.repeat(count))
}

#[test]
fn long_sums_and_chains_are_ordinary() {
    with_large_stack(|| {
        for (options, frame, part, count) in [
            (ALGOL, "begin x:=@1 end", "a+", 50_000),
            (ALGOL, "begin @p end", "if a then p else ", 2000),
            (ALGOL, "begin x := @1 end", "if a then 1 else ", 2000),
            (PASCAL, "begin @p end.", "if a then p else ", 2000),
            (BLOCKS, "@p();", "if (a) p(); else ", 2000),
        ] {
            let formatted = format(&parse(&nested(frame, part, "", count), options)).unwrap();
            assert!(formatted.lines().all(|line| line.len() <= 100), "{frame}");
        }
    });
}

#[test]
fn every_kind_of_nesting_has_the_same_limit() {
    let cases: [(ParseOptions, &str, &str, &str); 13] = [
        (ALGOL, "begin x := @1$ end", "(", ")"),
        (ALGOL, "begin x := @1 end", "-", ""),
        (ALGOL, "@$", "begin ", " end"),
        (ALGOL, "begin if a then @p end", "l: ", ""),
        (PASCAL, "begin x := a@ end.", "^", ""),
        (PASCAL, "type t = @char; begin end.", "set of ", ""),
        (PASCAL, "const c: t = @1$; begin end.", "(", ")"),
        (PASCAL, "@begin end$.", "procedure p; ", "; begin end"),
        (PASCAL, "type t = procedure@$; begin end.", "(procedure p", ")"),
        (BLOCKS, "@$", "{", "}"),
        (BLOCKS, "@1;", "a = ", ""),
        (BLOCKS, "@int$ f;", "int(", ")"),
        (BLOCKS, "x = @1$;", "f(", ")"),
    ];
    with_large_stack(|| {
        for (options, frame, opening, closing) in cases {
            assert_eq!(
                parse(&nested(frame, opening, closing, MAX_DEPTH / 4), options).errors(),
                []
            );
            let refused = parse(&nested(frame, opening, closing, MAX_DEPTH + 1), options);
            let [error] = refused.errors() else { panic!("{frame}") };
            assert!(refused.is_aborted() && error.message.contains("10000 levels"), "{frame}");
        }
    });
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let error = decode(&vec![0; MAX_FILE_SIZE + 1], None).unwrap_err();
    assert_eq!(error.to_string(), "it is larger than 64 MiB, the limit for one file");
}
