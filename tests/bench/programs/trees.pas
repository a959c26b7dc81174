{ Records on the checked heap: search trees that are built, summed and disposed of. }
program Trees;

type
  Tree = ^Node;
  Node = record
    key: integer;
    left, right: Tree
  end;

var
  root: Tree;
  round, i, seed, total: integer;

procedure Add(var t: Tree; key: integer);
begin
  if t = nil then
  begin
    new(t);
    t^.key := key;
    t^.left := nil;
    t^.right := nil
  end
  else if key < t^.key then Add(t^.left, key)
  else Add(t^.right, key)
end;

function Fell(t: Tree): integer;
begin
  if t = nil then Fell := 0
  else
  begin
    Fell := Fell(t^.left) + t^.key mod 10 + Fell(t^.right);
    dispose(t)
  end
end;

begin
  seed := 1;
  total := 0;
  for round := 1 to 500 do
  begin
    root := nil;
    for i := 1 to 1000 do
    begin
      seed := seed * 75 mod 65537;
      Add(root, seed)
    end;
    total := total + Fell(root)
  end;
  writeln(total)
end.
