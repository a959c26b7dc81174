var p: ^integer; which: integer;

procedure forever;
begin
  try forever except writeln('swallowed') end
end;

procedure inHandlers;
begin
  try which := 1 div (which - which) except inHandlers end
end;

begin
  readln(which);
  try
    try
      if which = 1 then begin new(p); dispose(p); p^ := 1 end;
      if which = 2 then forever else inHandlers
    finally
      writeln('finally')
    end
  except
    writeln('swallowed')
  end
end.

// run:
// stdin: 1
// error: dangling pointer in `p^`: the object made on line 17 and disposed of on line 17 is used
// status: 3

// run: --memory-limit 4MiB
// stdin: 2
// error: the stack needs more than the memory limit of 4 MiB
// status: 3

// run: --memory-limit 4MiB
// stdin: 3
// error: the stack needs more than the memory limit of 4 MiB
// status: 3
