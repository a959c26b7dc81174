var v: record
  id: integer;
  case byte of
    0: (whole: longint);
    1: (part: array[0..3] of byte);
    2: (low, high: word);
    3: (number: single)
end;
  i: integer;
procedure Double(var w: word); begin w := 2 * w end;
begin
  v.whole := $01020304;
  for i := 0 to 3 do write(v.part[i], ' ');
  v.part[3] := 0; inc(v.high); Double(v.low);
  with v do writeln(whole, ' ', low, ' ', high);
  v.number := 1.5; writeln(v.whole, ' ', v.number:0:1)
end.

// stdout: 4 3 2 1 198152 1544 3
// stdout: 1069547520 1.5
