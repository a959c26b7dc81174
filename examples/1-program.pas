{ A running program is one frame, with a slot for each variable.
  A slot shows ? until something is assigned to it.

  blockscope trace examples/1-program.pas --at 11 }
program rectangle(output);
var
  width, height, area: integer;
begin
  width := 6;
  height := 7;
  area := width * height;
  writeln('area = ', area:1)
end.
