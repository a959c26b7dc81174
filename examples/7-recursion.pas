{ One procedure can have several frames at once, each with its own n.
  Their dynamic links make a chain, but every static link leads to the program.

  blockscope trace examples/7-recursion.pas --at 10 }
program thousands(output);

procedure grouped(n: integer);
begin
  if n < 1000 then
    write(n:1)
  else
  begin
    grouped(n div 1000);
    write(',', n div 100 mod 10:1, n div 10 mod 10:1, n mod 10:1)
  end
end;

begin
  grouped(1048576);
  writeln
end.
