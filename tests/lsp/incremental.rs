//! After any edits, every answer is that of a server which has only seen the result.

use fastrand::Rng;

use crate::client::range;
use crate::requests::*;

const ALGOL: &str = "begin
  comment Größen ≤ 𝑥;
  integer n, total; array t[1:3];
  real procedure sum(k, term); integer k; real term;
  begin
    own real s;
    procedure add(x); value x; real x; begin s := s + x + total end add;
    for k := 1 step 1 until n do begin add(term) end;
    sum := s
  end;
  procedure jump(l); label l; goto l;
  n := 3;
  begin real total; total := sum(n, t[n] × 2); jump(done) end;
done: outinteger(1, total)
end
";
const ALGOL_PIECES: &[&str] = &[
    "begin ",
    " end",
    ";",
    "\n",
    "\r\n",
    " integer n;",
    " real s;",
    "n",
    "s",
    "total",
    " := ",
    "(",
    ")",
    "≤",
    " comment ",
    " procedure add; ",
    "add(1);",
    "\"",
    " + 1",
    "done:",
    "'begin'",
    " code;",
];

const PASCAL: &str = "program walk(output);
label 9;
type tree = ^node; { Größen ≤ 𝑥 }
  node = record key: integer; left, right: tree end;
var root: tree; key: integer;
procedure visit(t: tree; procedure action(var key: integer)); forward;
function Sum: integer;
  var total: integer;
  procedure add(var key: integer); begin total := total + KEY; if key < 0 then goto 9 end;
begin total := 0; visit(root, add); sum := total end;
procedure visit;
begin
  if t <> nil then with t^ do begin action(key); visit(left, action); visit(t^.right, action) end
end;
begin new(root); root^.key := 1; key := sum; 9: writeln(key) end.
";
const PASCAL_PIECES: &[&str] = &[
    "begin ",
    " end",
    ";",
    "\n",
    " var t: node;",
    "key",
    "t",
    " := ",
    "(",
    ")",
    "^",
    ".",
    "{",
    "}",
    "'",
    " procedure add; begin end;",
    " with root^ do ",
    " forward;",
    "{$mode iso}",
    " record ",
];

const BLOCKS: &str = "int n = 3;
// Größen ≤ 𝑥
int(int) adder(int by) {
  int calls = 0;
  return int(int x) { calls++; return x + by + n; };
}
void twice(name int e, reference int r) { r = e + e; }
A: { int n = 1; twice(adder(n)(2), n); write(n); }
";
const BLOCKS_PIECES: &[&str] = &[
    "{",
    "}",
    ";",
    "\n",
    " int n;",
    "n",
    "by",
    " = ",
    "(",
    ")",
    "/*",
    "*/",
    "//",
    " void f() { }",
    " + 1",
    "𝑥",
];

/// Each round makes a few edits, compares, and mostly undoes them, so the text stays near a program.
fn check(uri: &str, program: &str, pieces: &[&str]) {
    let rounds = std::env::var("BLOCKSCOPE_TEST_ROUNDS").map_or(25, |it| it.parse().unwrap());
    let (mut edited, mut text) = (client(), program.to_owned());
    edited.open(uri, &text);
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let mut undo = Vec::new();
        for _ in 0..random.usize(1..4) {
            let start = boundary(&text, random.usize(..=text.len()));
            let end = boundary(&text, start + random.usize(..8) * random.usize(..2)).max(start);
            let piece = if random.u8(..4) == 0 { "" } else { random.choice(pieces).unwrap() };
            edited.edit(uri, range(place(&text, start), place(&text, end)), piece);
            undo.push(text.clone());
            text.replace_range(start..end, piece);
            // This leaves the analysis partly done for the next edit.
            let (line, column) = place(&text, boundary(&text, random.usize(..=text.len())));
            edited.hover(uri, line, column);
        }

        let mut requests = about_document(uri);
        for _ in 0..4 {
            requests.extend(about_position(
                uri,
                place(&text, boundary(&text, random.usize(..=text.len()))),
            ));
        }
        let mut fresh = client();
        fresh.open(uri, &text);
        let (found, expected) =
            (answers(&mut edited, &requests, &text), answers(&mut fresh, &requests, &text));
        for ((request, found), expected) in requests.iter().zip(found).zip(expected) {
            assert_eq!(found, expected, "seed {seed}: {request:?}\n{text}");
        }

        if seed % 3 > 0 {
            text = if seed % 9 == 8 { program.to_owned() } else { undo.swap_remove(0) };
            edited.change(uri, serde_json::json!([{"text": text}]));
        }
    }
}

#[test]
fn algol() {
    check("file:///a.alg", ALGOL, ALGOL_PIECES);
}

#[test]
fn blocks() {
    check("file:///a.blk", BLOCKS, BLOCKS_PIECES);
}

#[test]
fn pascal() {
    check("file:///a.pas", PASCAL, PASCAL_PIECES);
}
