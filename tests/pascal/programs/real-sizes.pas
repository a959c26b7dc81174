{ Constants are singles or extendeds, and each operator works in the size of its operands. }
const
  inch = 2.54;
  third = 1 / 3;
  ratio = 5.0 / 9.0;
var
  r, kept: real;
  n: integer;
  small: single;

procedure show(x: real);
begin
  writeln(x)
end;

begin
  r := 2.3; n := 7; small := 0.1;
  writeln(pi, 2 * pi, -0.1, 1e23, 1e-200);
  writeln(pi * sqr(r), n * inch:12, r / 9.81:0:19, sqr(r * 1.05));
  writeln(sqrt(n), sqrt(r), sin(r), cos(-4), exp(1), ln(10), arctan(1));
  writeln(n / 3, n / 3.0, n * 0.5, small * 3, third, ratio * r);
  kept := 3 * 0.3 + r * 0.7;
  writeln(kept);
  kept := exp(3 * ln(2));
  writeln(kept);
  show(n / 10.0);
  show(n * 1.1);
  writeln(r = 2.3, r < 2.3, r * 0.1 > 0.23, n * 0.1 = 0.7);
  kept := 5.7;
  writeln(r <= 2.3, r > 2.3, r >= 2.3, kept < 5.7, kept <= 5.7, kept > 5.7, kept >= 5.7);
  writeln(trunc(n * 0.7 * 10), round(-n * 1.5):4, round(n * 0.35 * 10):4, trunc(-r * 1.1):3)
end.
