uses Graph, shapes, wincrt;
var n: integer; colour: TColour;
begin
  InitGraph(n, n, ''); shapes.Draw(n); ClrScr;
  n := 'text'
end.

// error[unsupported-feature]: the unit `Graph` is not supported
// error[missing-unit]: cannot find the unit `shapes`
// error[type-mismatch]: an integer is needed here, but this is a string
// status: 1
