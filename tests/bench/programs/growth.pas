{ Decimal constants and standard functions, which Free Pascal works out as extendeds. }
var
  i: integer;
  t, size, total: real;

begin
  size := 1; total := 0;
  for i := 1 to 4000000 do
  begin
    t := i * 0.00001;
    size := size + 0.001 * size * (1 - size / 80.3);
    total := total + size * sin(t) * 0.01
  end;
  writeln(round(total))
end.
