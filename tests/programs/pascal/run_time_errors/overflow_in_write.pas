program p(input, output);
var
  x: real;
begin
  x := 1e308;
  writeln(x * 10)
end.

// error: real overflow: 1e308 * 10.0
// status: 3
