{ A name is looked up along the static links, not in the caller.
  kitchen calls heat, but heat was declared in the program, and so warms the program's degrees.

  blockscope trace examples/3-static-link.pas --at 11 }
program house(output);
var
  degrees: integer;

procedure heat;
begin
  degrees := degrees + 5
end;

procedure kitchen;
var
  degrees: integer;
begin
  degrees := 30;
  heat;
  writeln('kitchen: ', degrees:1)
end;

begin
  degrees := 15;
  kitchen;
  writeln('house: ', degrees:1)
end.
