{ Backtracking in a nested procedure that works on non-local arrays. }
program Board;

function Queens(n: integer): integer;
var
  column: array [1..12] of boolean;
  rising: array [2..24] of boolean;
  falling: array [1..24] of boolean;
  found, i: integer;

  procedure Place(row: integer);
  var
    c: integer;
  begin
    for c := 1 to n do
      if column[c] and rising[row + c] and falling[row - c + n] then
      begin
        column[c] := false;
        rising[row + c] := false;
        falling[row - c + n] := false;
        if row = n then found := found + 1 else Place(row + 1);
        column[c] := true;
        rising[row + c] := true;
        falling[row - c + n] := true
      end
  end;

begin
  for i := 1 to n do column[i] := true;
  for i := 2 to n + n do
  begin
    rising[i] := true;
    falling[i - 1] := true
  end;
  found := 0;
  Place(1);
  Queens := found
end;

begin
  writeln(Queens(12))
end.
