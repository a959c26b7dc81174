{ An array is passed like anything else. fill's days stands for the program's rain,
  while accumulate gets a copy, and can spoil it freely.

  blockscope trace examples/8-array-parameter.pas --at 25 }
program weather(output);
type
  week = array[1..7] of integer;
var
  rain: week;

procedure fill(var days: week);
var
  day: integer;
begin
  for day := 1 to 7 do
    days[day] := day * day mod 5
end;

procedure accumulate(days: week);
var
  day: integer;
begin
  for day := 2 to 7 do
    days[day] := days[day] + days[day - 1];
  writeln('whole week: ', days[7]:1)
end;

begin
  fill(rain);
  accumulate(rain);
  writeln('last day: ', rain[7]:1)
end.
