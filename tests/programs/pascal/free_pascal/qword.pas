uses sysutils;
const Basis = 14695981039346656037;
var h, q, r: qword; i, code: integer; n: int64; w: cardinal; c: char; x: double;
begin
  r := high(qword); q := 5; i := 7; n := 7; w := 4000000000;
  writeln(r, ' ', low(qword), ' ', r - i, ' ', r div 10, ' ', r mod 1000, ' ', r shr 1, ' ', not q);
  writeln(r > q, q < r, r >= Basis, r = q, r > i, ' ', q - n, ' ', r and n, ' ', w * w, ' ', pred(r));
  x := r; writeln(x, r / 2, ' ', IntToStr(r), ' ', IntToHex(r, 16), ' ', int64(r), ' ', qword(-i));
  writeln(Format('%u', [r]), r:22);
  try writeln(q - i) except writeln('below zero') end;
  try writeln(r + q) except writeln('too large') end;
  try n := r except writeln('no int64') end;
  try q := -n except writeln('no qword') end;
  val('18446744073709551614', q, code); inc(q); writeln(q, ' ', code);
  read(q); dec(q, Basis); writeln(q);
  for q := 1 to r do if q = 3 then break;
  writeln(q);
  {$Q-}{$R-}
  h := Basis;
  for c in 'text' do h := (h xor ord(c)) * 1099511628211;
  h := h xor (h shl 13); inc(h, r);
  writeln(h, ' ', h mod w)
end.

// stdin: 18000000000000000000
// stdout: 18446744073709551615 0 18446744073709551608 1844674407370955161 615 9223372036854775807 18446744073709551610
// stdout: TRUETRUETRUEFALSETRUE -2 7 16000000000000000000 18446744073709551614
// stdout:  1.8446744073709552E+019 9.2233720368547758E+018 18446744073709551615 FFFFFFFFFFFFFFFF -1 18446744073709551609
// stdout: 18446744073709551615  18446744073709551615
// stdout: below zero
// stdout: too large
// stdout: no int64
// stdout: no qword
// stdout: 18446744073709551615 0
// stdout: 3304018960653343963
// stdout: 3
// stdout: 7248851316164427901 164427901
