{$mode iso}
program p(output, prd, prr);
var n: integer;
procedure copy; begin read(prd, n); writeln(prr, n + 1) end;
begin copy; reset(prr); read(prr, n); writeln(n) end.
//- prd
41

// stdout:          42
