uses a1, c1;
begin writeln('main') end.
//- a1.pas
unit a1;
interface
uses b1;
implementation
uses d1;
initialization writeln('a starts')
finalization writeln('a ends'); flush(output)
end.
//- b1.pas
unit b1;
interface
implementation
begin writeln('b starts') end.
//- c1.pas
unit c1;
interface
uses b1;
implementation
finalization writeln('c ends')
end.
//- d1.pas
unit d1;
interface
implementation
label 1;
var i: integer;
initialization
  for i := 1 to 2 do write(i);
  1: inc(i);
  if i < 9 then goto 1;
  writeln(' d starts');
  exit;
  writeln('never')
end.

// stdout: b starts
// stdout: 12 d starts
// stdout: a starts
// stdout: main
// stdout: c ends
// stdout: a ends
