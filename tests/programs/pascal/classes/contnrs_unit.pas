{$mode objfpc}{$H+}
uses classes, contnrs;
type
  TItem = class
    n: integer;
    constructor Create(a: integer);
    destructor Destroy; override;
  end;
constructor TItem.Create(a: integer); begin n := a end;
destructor TItem.Destroy; begin write('~', n, ' ') end;
var list: TObjectList; stack: TObjectStack; queue: TObjectQueue; table: TFPHashObjectList; kept: TObject; i: integer;
begin
  list := TObjectList.Create; stack := TObjectStack.Create; queue := TObjectQueue.Create;
  for i := 1 to 4 do list.Add(queue.Push(stack.Push(TItem.Create(i))));
  writeln(TItem(stack.Pop).n, TItem(stack.Peek).n, TItem(queue.Pop).n, queue.Count, list.IndexOf(list[2]));
  list.Delete(0); kept := list.Extract(list.Last); list[0] := kept; list.Free; writeln('|');
  table := TFPHashObjectList.Create;
  for i := 0 to 19 do table.Add(chr(ord('a') + i), TItem.Create(i));
  table.Delete(1);
  writeln(TItem(table.Find('t')).n, table.Find('b') = nil, table.FindIndexOf('c'), table.NameOfIndex(2))
end.
// stdout: 43132
// stdout: ~1 ~2 ~3 ~4 |
// stdout: ~1 19TRUE1d
