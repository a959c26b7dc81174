{ Loops over a one-dimensional array. }
program Sieve;

var
  composite: array [2..1000000] of boolean;
  round, i, j, count: integer;

begin
  for round := 1 to 15 do
  begin
    count := 0;
    for i := 2 to 1000000 do composite[i] := false;
    for i := 2 to 1000000 do
      if not composite[i] then
      begin
        count := count + 1;
        j := i + i;
        while j <= 1000000 do
        begin
          composite[j] := true;
          j := j + i
        end
      end
  end;
  writeln(count)
end.
