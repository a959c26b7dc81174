{ Strings, sets, case statements, and records that are copied while they are sorted. }
program Words;

type
  Entry = record
    spelling: string;
    score: integer
  end;

var
  entries: array [1..300] of Entry;
  moved: Entry;
  round, i, j, seed, total: integer;

function Score(const s: string): integer;
var
  i, sum: integer;
begin
  sum := 0;
  for i := 1 to length(s) do
    if s[i] in ['a', 'e', 'i', 'o', 'u'] then sum := sum + 1
    else
      case s[i] of
        'q', 'z': sum := sum + 10;
        'j', 'x': sum := sum + 8
      else
        sum := sum + 3
      end;
  Score := sum
end;

begin
  seed := 1;
  total := 0;
  for round := 1 to 250 do
  begin
    for i := 1 to 300 do
    begin
      moved.spelling := '';
      for j := 1 to 12 do
      begin
        seed := seed * 75 mod 65537;
        moved.spelling := moved.spelling + chr(97 + seed mod 26)
      end;
      moved.score := Score(moved.spelling);
      j := i;
      while (j > 1) and (entries[j - 1].score > moved.score) do
      begin
        entries[j] := entries[j - 1];
        j := j - 1
      end;
      entries[j] := moved
    end;
    total := total + entries[150].score
  end;
  writeln(total)
end.
