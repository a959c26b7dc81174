unit stacks;

interface

var
  count: integer;

procedure push(key: integer);
function pop: integer;

implementation

var
  keys: array[1..100] of integer;

procedure push(key: integer);
begin
  count := count + 1;
  keys[count] := key
end;

function pop: integer;
begin
  pop := keys[count];
  count := count - 1
end;

initialization
  count := 0
end.
