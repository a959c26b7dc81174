{ A program with one mistake. }
program shared;
begin
  writeln(totl)
end.
