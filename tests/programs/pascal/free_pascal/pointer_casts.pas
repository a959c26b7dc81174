program casts;
{$mode objfpc}{$H+}
type
  PNode = ^TNode;
  TNode = record value: integer; next: PNode; name: string end;
  TAction = procedure(n: integer);
const
  one: pointer = pointer(1);
var
  items: array of pointer;
  node: PNode;
  p, q: pointer;
  number: PInteger;
  i: integer;
  bits: PtrUInt;

procedure Show(n: integer); begin writeln('show ', n) end;
procedure Kind(p: pointer); overload; begin writeln('pointer') end;
procedure Kind(p: PNode); overload; begin writeln('node') end;
procedure Kind(const s: string); overload; begin writeln('string') end;
procedure Clear(var p: pointer); begin p := nil end;

begin
  SetLength(items, 3);
  for i := 0 to 2 do
  begin
    new(node); node^.value := i; node^.name := 'n' + chr(48 + i); items[i] := node
  end;
  for i := 0 to 2 do writeln(PNode(items[i])^.value, ' ', PNode(items[i])^.name);
  writeln(items[2] = node, ' ', items[1] = node, ' ', node <> items[0]);
  node := items[0];
  bits := PtrUInt(node);
  writeln(PNode(bits) = node, ' ', PNode(bits)^.name, ' ', bits = PtrUInt(items[0]));
  writeln(PtrUInt(@node^.next) - bits, ' ', @node^.value = pointer(node), ' ', @node^ = node);
  p := pointer(PtrInt(-42)); q := pointer(7);
  writeln(PtrInt(p), ' ', NativeInt(q) + PtrInt(one), ' ', assigned(q), ' ', SizeOf(p));
  new(number); number^ := 5; p := number; inc(PInteger(p)^); writeln(number^);
  dispose(PInteger(p));
  pointer(node) := items[1]; writeln(node^.name);
  Kind(p); Kind(node); Kind('text');
  Clear(pointer(node)); writeln(node = nil);
  p := @Show; TAction(p)(3);
  for i := 0 to 2 do dispose(PNode(items[i]))
end.

// stdout: 0 n0
// stdout: 1 n1
// stdout: 2 n2
// stdout: TRUE FALSE TRUE
// stdout: TRUE n0 TRUE
// stdout: 8 TRUE TRUE
// stdout: -42 8 TRUE 8
// stdout: 6
// stdout: n1
// stdout: pointer
// stdout: node
// stdout: string
// stdout: TRUE
// stdout: show 3
