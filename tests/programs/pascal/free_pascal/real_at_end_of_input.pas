var x: real; n: integer;
begin
  {$I-}
  read(x); writeln(IOResult);
  read(n); writeln(IOResult)
end.

// run:
// stdout: 106
// stdout: 0

// run:
// stdin: " "
// stdout: 0
// stdout: 0
