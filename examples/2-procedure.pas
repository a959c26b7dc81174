{ Each call makes a new frame, which goes when the call ends.
  So fee starts without a value every time, while served, in the program's frame, lasts.

  blockscope trace examples/2-procedure.pas --at 14:2 }
program counter(output);
var
  served: integer;

procedure serve;
var
  fee: integer;
begin
  served := served + 1;
  fee := 10 * served;
  writeln('customer ', served:1, ' pays ', fee:1)
end;

begin
  served := 0;
  serve;
  serve
end.
