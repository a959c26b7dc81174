program formats;
type colour = (red, green, blue);
const half = 0.5; tenth = 0.1;
var d: real; s: single; e: extended; i: integer; c: colour;
begin
  d := 1234.5678; s := d; e := 2.5; i := 7; c := green;
  writeln(d, '|', s, '|', e, '|', half, '|', 1e10, '|', -d);
  writeln(i / 2, '|', 7 / 2, '|', d / 2, '|', s / 2, '|', i * half, '|', sqrt(d), '|', sqr(d), '|', abs(d));
  for i := -1 to 12 do write('[', d:i, ']');
  writeln;
  writeln(d:30, '|', s:20, '|', e:12, '|', d:0:0, '|', d:12:3, '|', -d:0:10, '|', tenth:0:3, '|', pi:8:5);
  d := 2.675; write(d:0:2, ' '); d := 1.005; write(d:0:2, ' '); d := 0.5; write(d:0:0, ' ');
  d := 9.995; write(d:0:2, ' '); d := -0.001; write(d:0:2, ' '); d := 99.5; write(d:0:0, ' ');
  d := 0.854989; write(d:0:2, ' '); d := 0.004; write(d:0:1, ' '); d := 0.06; writeln(d:0:1);
  d := 1e22; writeln(d:0:1); d := 1e300; writeln(d:0:2); d := 0; writeln(d, d:6:2);
  d := 1 / 3; writeln(d:0:25); s := 0.1; writeln(s:0:12);
  writeln('[', c, '][', c:8, '][', true, '][', false:7, '][', i:-5, '][', 42:5, '][', 'abc':2, '][', 'x':3, '][', '':2, ']');
  writeln(round(2.5), ' ', round(3.5), ' ', round(-2.5), ' ', trunc(-2.7), ' ', -7 mod 3, ' ', -7 div 2, ' ', 7 mod -3);
  writeln(int(-2.75):0:2, ' ', frac(-2.75):0:2, ' ', exp(1):0:6, ' ', ln(10):0:6, ' ', sin(1):0:6, ' ', arctan(1):0:6)
end.
