procedure fail(n: integer);
begin
  writeln(10 div n)
end;

procedure work;
begin
  try fail(0) finally writeln('finally') end
end;

begin
  try work except writeln('passed on'); raise end
end.

// stdout: finally
// stdout: passed on
// stderr: error: division by zero: 10 div 0
// stderr:  --> a.pas:3:11
// stderr:   |
// stderr: 3 |   writeln(10 div n)
// stderr:   |           ^^^^^^^^
// stderr:
// stderr: Call stack, newest first; `in` names each frame's static link:
// stderr:   #3 fail in #1 program  at a.pas:3
// stderr:   #2 work in #1 program  at a.pas:8
// stderr:   #1 program             at a.pas:12
// status: 3
