uses math, sysutils;
const Far = Infinity;
var x, y: double; s: single; count: integer;
begin
  x := Far; y := NaN; s := x;
  writeln(Infinity, NegInfinity, NaN);
  writeln(x, s, y, '|', x:0:2, '|', -x:8, '|', FloatToStr(x));
  writeln(1 / x, x + 1, x / 0, y + 1, x * 0.1 > x, x * 0.1 = x, min(x, 2.5):0:1);
  writeln(IsNan(y), IsNan(x), IsInfinite(-x), IsInfinite(y), x > 1e300);
  try writeln(x - x) except writeln('no difference') end;
  try writeln(y = y) except writeln('no order') end;
  try writeln(trunc(x)) except writeln('no integer') end;
  x := 5; count := 0;
  try repeat x := x * 25; inc(count) until x < 1 except writeln('overflow after ', count) end;
  try y := 1 + x * x except writeln('overflow in a product') end;
  try y := x / (1 / x) except writeln('overflow in a quotient') end
end.

// stdout:             +Inf            -Inf             Nan
// stdout:                     +Inf            +Inf                     Nan|+Inf|    -Inf|+Inf
// stdout:  0.0000000000000000E+000                    +Inf                    +Inf                     NanFALSETRUE2.5
// stdout: TRUEFALSETRUEFALSETRUE
// stdout: no difference
// stdout: no order
// stdout: no integer
// stdout: overflow after 220
// stdout: overflow in a product
// stdout: overflow in a quotient
