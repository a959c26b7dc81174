uses lists;
var list: TList; i: integer;
begin
  list := nil;
  for i := 1 to 3 do Push(list, i * i);
  with list^ do writeln(value, ' ', next^.value, ' ', ord(colour), ' ', colour);
  writeln(list^.next^.next^.value, ' ', Sum(list))
end.
//- lists.pas
unit lists;
interface
uses course.nodes;
type TList = course.nodes.PNode;
procedure Push(var list: TList; value: integer);
function Sum(list: TList): integer;
implementation
procedure Push(var list: TList; value: integer);
var node: PNode;
begin
  new(node); node^.value := value; node^.next := list; node^.colour := Course.Nodes.green;
  list := node
end;
function Sum(list: TList): integer;
  function Rest: integer; begin Rest := Sum(list^.next) end;
begin if list = nil then Sum := 0 else Sum := list^.value + Rest end;
end.
//- course.nodes.pp
unit Course.Nodes;
interface
type
  PNode = ^TNode;
  TNode = record value: integer; next: PNode; colour: (red, green) end;
implementation
end.

// stdout: 9 4 1 green
// stdout: 1 14
