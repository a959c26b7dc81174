{ Each level passes its own nested function down, so calls climb old static links. }
program Closures;

var
  round, total: integer;

function Zero: integer;
begin
  Zero := 0
end;

function Descend(depth: integer; function Above: integer): integer;

  function Here: integer;
  begin
    Here := Above + depth
  end;

begin
  if depth = 0 then Descend := Here
  else Descend := Descend(depth - 1, Here) + Here div 100
end;

begin
  total := 0;
  for round := 1 to 3000 do total := total + Descend(100, Zero);
  writeln(total)
end.
