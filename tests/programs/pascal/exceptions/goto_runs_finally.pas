label 1, 2, 3;
var zero: integer;

procedure leave(depth: integer);
begin
  try
    try
      if depth = 0 then goto 2;
      leave(depth - 1)
    except
      writeln('a jump is no exception')
    end
  finally
    write(depth, ' ')
  end
end;

procedure escape;
begin
  goto 3
end;

begin
  zero := 0;
  try goto 1 finally writeln('local') end;
  writeln('skipped');
1:
  try leave(2) finally writeln('non-local') end;
  writeln('skipped');
2:
  try writeln(1 div zero) finally escape end;
3:
  writeln('done')
end.

// stdout: local
// stdout: 0 1 2 non-local
// stdout: done
