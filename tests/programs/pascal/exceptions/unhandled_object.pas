uses sysutils;
procedure check(n: integer);
begin
  if n > 1 then raise EArgumentException.Create('too many')
end;

begin
  try
    try check(2) except on EConvertError do writeln('wrong') end
  finally
    writeln('finally')
  end
end.

// stdout: finally
// stderr: error: unhandled exception EArgumentException: too many
// stderr:  --> a.pas:4:17
// stderr:   |
// stderr: 4 |   if n > 1 then raise EArgumentException.Create('too many')
// stderr:   |                 ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
// stderr:
// stderr: Call stack, newest first; `in` names each frame's static link:
// stderr:   #2 check in #1 program  at a.pas:4
// stderr:   #1 program              at a.pas:9
// status: 3
