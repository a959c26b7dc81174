{ A var parameter has no value of its own. It stands for the caller's variable.
  pretend moves money between two copies, and transfer between the accounts themselves.

  blockscope trace examples/5-var-parameter.pas --at 18 }
program bank(output);
var
  savings, cash: integer;

procedure pretend(source, target: integer);
begin
  source := source - 20;
  target := target + 20
end;

procedure transfer(var source, target: integer);
begin
  source := source - 20;
  target := target + 20
end;

begin
  savings := 100;
  cash := 0;
  pretend(savings, cash);
  writeln(savings:3, cash:4);
  transfer(savings, cash);
  writeln(savings:3, cash:4)
end.
