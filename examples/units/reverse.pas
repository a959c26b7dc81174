{ The static link of `push` leads to the frame of its unit, and not to the program's. }
program reverse;

uses stacks;

var
  i: integer;

begin
  for i := 1 to 3 do
    push(i);
  while stacks.count > 0 do
    writeln(pop)
end.
