{$mode tp}
type TSide = (left, right);
var i: integer;
procedure Local; var n: integer; begin writeln(SizeOf(n), ' ', high(integer)) end;
begin
  i := 200; writeln(maxint, ' ', i * i * i, ' ', SizeOf(TSide));
  Local;
  {$R-} i := i * i; writeln(i)
end.

// stdout: 32767 8000000 1
// stdout: 2 32767
// stdout: -25536
