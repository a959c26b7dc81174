{ A switch holds past the end of its routine, and so does what `$push` has saved. }
var
  small: byte;
  large: integer;

procedure outer;
  procedure inner;
  begin
    {$push}{$R-}
  end;
begin
  small := large;
  writeln(small)
end;

procedure later;
begin
  small := large + 1;
  writeln(small)
end;

function loud: boolean;
begin
  {$pop}{$B+}
  writeln('evaluated');
  loud := true
end;

begin
  large := 300;
  outer;
  later;
  writeln((large < 0) and loud);
  {$ifopt R+} writeln('checked again') {$endif}
end.
// stdout: 44
// stdout: 45
// stdout: evaluated
// stdout: FALSE
// stdout: checked again
