{ A value parameter is a local variable that starts as a copy of the actual parameter.
  bar counts its own stars down to 0, and the program's score stays 3.

  blockscope trace examples/4-value-parameter.pas --at 16 }
program chart(output);
var
  score: integer;

procedure bar(stars: integer);
begin
  while stars > 0 do
  begin
    write('*');
    stars := stars - 1
  end;
  writeln
end;

begin
  score := 3;
  bar(score);
  bar(2 * score + 1);
  writeln('score = ', score:1)
end.
