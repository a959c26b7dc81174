program openended;
{$R-}
type
  TRow = array[0..0] of integer;
  TText = record size: word; letters: array[1..1] of char end;
var row: ^TRow; text: ^TText; i: integer;
begin
  GetMem(row, 5 * SizeOf(integer));
  for i := 0 to 4 do row^[i] := i * i;
  GetMem(text, SizeOf(TText) + 4); text^.size := 5;
  for i := 1 to 5 do text^.letters[i] := chr(97 + row^[i - 1]);
  for i := 1 to text^.size do write(text^.letters[i]);
  writeln
end.

// stdout: abejq
