{$mode delphi}
type
  PNode = ^TNode;
  TNode = record value: integer; next: PNode end;
  TAction = procedure of object;
  TMoney = record
    cents: integer;
    class operator Add(a, b: TMoney): TMoney;
    class operator Implicit(n: integer): TMoney;
  end;
  TTask = class
    function Depth(n: integer): integer;
    procedure Run;
  end;
class operator TMoney.Add(a, b: TMoney): TMoney; begin Result.cents := a.cents + b.cents end;
class operator TMoney.Implicit(n: integer): TMoney; begin Result.cents := 100 * n end;
function TTask.Depth(n: integer): integer; begin if n = 0 then Depth := 0 else Depth := Depth(n - 1) + 1 end;
procedure TTask.Run; begin writeln(Depth(3)) end;
var p: PNode; a: TAction; m: TMoney;
begin
  new(p); p.value := 4; p.next := p; writeln(p.next.value);
  a := TTask.Create.Run; a; m := 2; m := m + 3; writeln(m.cents)
end.

// stdout: 4
// stdout: 3
// stdout: 500
