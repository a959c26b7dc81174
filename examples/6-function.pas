{ A function's frame has one more slot, for its result. Assigning to the function's name fills
  it, and the caller then goes on in the middle of its statement.

  blockscope trace examples/6-function.pas --at 20 }
program digits(output);
var
  year: integer;

function digitsum(n: integer): integer;
var
  total: integer;
begin
  total := 0;
  while n > 0 do
  begin
    total := total + n mod 10;
    n := n div 10
  end;
  digitsum := total
end;

begin
  year := 1970;
  writeln('the digits of ', year:1, ' add up to ', digitsum(year):1)
end.
