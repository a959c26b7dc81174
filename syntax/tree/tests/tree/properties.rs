//! Seeded tests of the invariants, on the samples and on what random edits make of them.

use blockscope_tree::format::{Style, convert};
use blockscope_tree::{Parse, ParseOptions, SyntaxKind, SyntaxToken, TextRange, TextSize, parse};
use fastrand::Rng;

use crate::invariants::{check_formatting, checked_parse, checked_reparse};
use crate::support::{ALGOL, CLASSES, ISO, PASCAL, SAMPLES, UNIT, valid};

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "", " ", "\n", "\r", ";", ":", "(", ")", "[", "'", "\"", "`", "{", "}", "(*", "/*", "//", "|", "#", "&", "_",
    "!", ".", "..", ".,", "\u{332}", "é", "⏨", "1", "e", "x", " or ", "begin", " end ", "comment ", " case ",
    " record ", "{$ifdef x}", "{$mode iso}", "_b_e_g_i_n", "'END'", ") a: (", "“", "‘",
    "{$if declared(x)}", "{$elseif sizeof(t) > 1}", "{$push}{$R-}", "{$pop}", "{$ifopt R+}",
    "{$I a}\u{fdd0}", "\u{fdd1}", "{$macro on}{$define m:=1}", " m\u{fdd0}", "\u{fdd2}",
    "{$endif}", "{$else}", "{$define x}", "{$mode tp}", "{ { }", "*)", "*/", "procedure p;\n", "function ",
    " class ", " try ", " asm ", "<", ">", "^", "unit ", "library ", "operator ", " public ", "var try: t;", " is ",
    "\nbegin\n", "end;", "end.", "integer a or b;", " a or b ", "var do: real;", "integer do;", "a_b", "en", "\"\n\")",
];

fn sources() -> Vec<(ParseOptions, String)> {
    let algol = valid(ALGOL, SAMPLES[0].1);
    let respelt =
        [Style::Quoted, Style::Underlined].map(|style| (ALGOL, convert(&algol, style).unwrap()));
    let samples = SAMPLES.map(|(options, text)| (options, text.to_owned()));
    samples
        .into_iter()
        .chain(respelt)
        .chain([(ISO, SAMPLES[1].1.into()), (PASCAL, UNIT.into()), (PASCAL, CLASSES.into())])
        .collect()
}

fn tokens(parsed: &Parse) -> Vec<SyntaxToken> {
    parsed.syntax().descendants_with_tokens().filter_map(|element| element.into_token()).collect()
}

/// Replaces a token or a few characters, by another token or by a fragment.
fn random_edit(random: &mut Rng, text: &str, tokens: &[SyntaxToken]) -> (TextRange, String) {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let end = text.floor_char_boundary(start + random.usize(..3));
    let characters = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    let range =
        random.choice(tokens).filter(|_| random.bool()).map_or(characters, SyntaxToken::text_range);
    let token = random.choice(tokens).filter(|_| random.bool());
    (
        range,
        token.map_or_else(|| FRAGMENTS[random.usize(..FRAGMENTS.len())], SyntaxToken::text).into(),
    )
}

/// `ROUNDS` in the environment asks for a longer search.
#[allow(clippy::disallowed_methods, reason = "a test may read the environment")]
fn rounds() -> usize {
    option_env!("ROUNDS").map_or(30, |rounds| rounds.parse().unwrap())
}

#[test]
fn any_text_parses_into_a_tree_that_prints_it_back() {
    let mut random = Rng::with_seed(1);
    for (options, text) in sources() {
        let tokens = tokens(&parse(&text, options));
        let pieces: Vec<&str> =
            tokens.iter().map(SyntaxToken::text).chain(FRAGMENTS.iter().copied()).collect();
        for _ in 0..300 {
            let length = random.usize(..40);
            let soup: String = (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
            checked_parse(&soup, options);
        }
        for end in (0..text.len()).step_by(17) {
            checked_parse(&text[..text.floor_char_boundary(end)], options);
        }
    }
}

#[test]
fn reparsing_gives_what_parsing_gives() {
    let mut random = Rng::with_seed(2);
    for (options, source) in sources() {
        for _ in 0..rounds() {
            let mut text = source.clone();
            let mut parsed = parse(&text, options);
            for _ in 0..8 {
                let (range, new) = random_edit(&mut random, &text, &tokens(&parsed));
                parsed = checked_reparse(&parsed, &mut text, range, &new);
            }
        }
    }
}

#[test]
fn reparsing_takes_several_changes_at_once() {
    let mut random = Rng::with_seed(4);
    for (options, source) in sources() {
        let old = parse(&source, options);
        let tokens = tokens(&old);
        for _ in 0..rounds() {
            let mut edits: Vec<_> =
                (0..3).map(|_| random_edit(&mut random, &source, &tokens)).collect();
            edits.sort_by_key(|(range, _)| range.start());
            edits.dedup_by(|(later, _), (earlier, _)| later.start() < earlier.end());
            let mut text = source.clone();
            for (range, new) in edits.iter().rev() {
                text.replace_range(std::ops::Range::<usize>::from(*range), new);
            }
            let replaced = edits.iter().map(|(range, new)| (*range, TextSize::of(new)));
            assert!(
                old.reparse(replaced, &text) == parse(&text, options),
                "{edits:?} in {source:?}"
            );
        }
    }
}

#[test]
fn reparsing_shares_the_other_bodies_even_after_a_mistake() {
    for ((options, source), place) in
        SAMPLES.into_iter().zip(["next := ", "later := 1", "total, cells)"])
    {
        let mut text = source.to_owned();
        let old = parse(&text, options);
        let offset = TextSize::new(text.find(place).unwrap() as u32 + 2);
        let new = checked_reparse(&old, &mut text, TextRange::empty(offset), " * / ");
        let first_procedure = |parsed: &Parse| {
            let node =
                parsed.syntax().descendants().find(|node| node.kind() == SyntaxKind::PROC_DECL);
            std::ptr::from_ref(node.unwrap().green())
        };
        assert_eq!(
            (first_procedure(&new), new.errors().len()),
            (first_procedure(&old), 1),
            "{place}"
        );
    }
}

#[test]
fn half_typed_text_leaves_the_later_procedures_as_they_are() {
    let pascal = "procedure p;\nbegin\n  x := 1\nend;\n";
    let pascal = (
        PASCAL,
        format!("program q;\n{{$ifdef fpc}}\n{}{{$endif}}\n", pascal.repeat(5)),
        "begin\nend.",
    );
    let algol = (
        ALGOL,
        format!("begin\n{}", "  procedure p;\n  begin\n    x := 1\n  end;\n".repeat(5)),
        "x\nend",
    );
    let routines = "procedure p;\nbegin\n  x := 1\nend;\n".repeat(5);
    let unit = (PASCAL, format!("unit u;\ninterface\nimplementation\n{routines}"), "end.");
    let methods = (PASCAL, unit.1.replace(" p;", " t.p;"), "begin\nend.");
    let class =
        "type\n  t = class(b)\n  private\n    f: c;\n    procedure p(a: d); virtual;\n  end;";
    let handler = "  try\n    a;\n  except\n    on e: t do raise;\n  end;";
    let cases = [
        (&unit, "procedure", "function f(a: real): real;\nbegin\n  f := a\nend;"),
        (&unit, "procedure", class),
        (&unit, "implementation", class),
        (&unit, "implementation", "function f(a: real): real;"),
        (&unit, "  x", handler),
        (&methods, "procedure", "constructor t.c(a: d);\nbegin\n  inherited;\nend;"),
        (&pascal, "procedure", class),
        (&pascal, "  x", handler),
        (
            &pascal,
            "procedure",
            "function f(a: real): real;\nvar r: record b: real end;\nbegin\n  f := a\nend;",
        ),
        (&pascal, "procedure", "begin end;"),
        (&pascal, "  x", "  if x then begin writeln('a'); (* b *) end;"),
        (&algol, "  procedure", "  real procedure f(a); real a;\n  begin\n    f := a\n  end;"),
        (&algol, "    x", "    comment b; if x then begin outstring(1, \"a\") end;"),
    ];
    // Its address shows that it is shared, and its depth that it means the same.
    let fourth_procedure = |parsed: &Parse| {
        let all = parsed.syntax().descendants().filter(|it| it.kind() == SyntaxKind::PROC_DECL);
        let node = all.collect::<Vec<_>>().into_iter().nth_back(1)?;
        Some((std::ptr::from_ref(node.green()), node.ancestors().count()))
    };
    for ((options, start, end), place, typed) in cases {
        let mut text = format!("{start}{end}").replacen(place, &format!("\n{place}"), 1);
        let offset = text.find(place).unwrap() - 1;
        let first = valid(*options, &text);
        let mut parsed = first.clone();
        for (at, key) in typed.char_indices() {
            let range = TextRange::empty(TextSize::new((offset + at) as u32));
            parsed = checked_reparse(&parsed, &mut text, range, &key.to_string());
            assert_eq!(fourth_procedure(&parsed), fourth_procedure(&first), "{text}");
        }
    }
}

#[test]
fn formatting_is_stable_wherever_comments_and_line_ends_stand() {
    let mut random = Rng::with_seed(3);
    let fillers: [&[&str]; 3] = [
        &["\n", "\n\n", " comment a; ", "\n comment b\n   c;\n\n"],
        &["\n", "\n\n", " {a} ", " // b\n", "\n  (* c\n  d *) ", "\n\n{e}\n\n"],
        &["\n", "\n\n", " /* a */ ", " // b\n", "\n  /* c\n  d */ ", "\n\n// e\n\n"],
    ];
    let more = [UNIT, CLASSES].map(|source| ((PASCAL, source), fillers[1]));
    for ((options, source), fillers) in SAMPLES.into_iter().zip(fillers).chain(more) {
        let tokens = tokens(&valid(options, source));
        for _ in 0..15 {
            let mut text = String::new();
            for token in &tokens {
                text.push_str(token.text());
                let takes_comments = options != ALGOL || token.kind() == SyntaxKind::SEMICOLON;
                if random.u8(..8) == 0 {
                    text.push_str(
                        fillers[random.usize(..if takes_comments { fillers.len() } else { 2 })],
                    );
                }
            }
            check_formatting(&valid(options, &text));
        }
    }
}
