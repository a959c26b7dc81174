program blocks;
{$mode objfpc}{$H+}
type
  TRow = array[1..100000000] of integer;
  TNames = array[0..999] of string;
  PNode = ^TNode;
  TNode = record value: integer; next: PNode end;
  PHeader = ^THeader;
  THeader = record kind: byte; size: integer end;
  PList = ^TList;
  TList = record count: integer; items: array[0..9999999] of word end;
var
  row: ^TRow; names: ^TNames; node: PNode; list: PList;
  numbers: PInteger; raw, cursor: pointer;
  i: integer; text: string;

function Sum(var values: TRow; count: integer): integer;
var i: integer;
begin Result := 0; for i := 1 to count do inc(Result, values[i]) end;

begin
  GetMem(row, 4 * SizeOf(integer));
  for i := 1 to 4 do row^[i] := i * i;
  ReallocMem(row, 6 * SizeOf(integer)); row^[5] := 1; row^[6] := 2;
  writeln(Sum(row^, 6)); FreeMem(row, 6 * SizeOf(integer));

  names := AllocMem(3 * SizeOf(string));
  for i := 0 to 2 do begin names^[i] := 'n'; names^[i] := names^[i] + chr(48 + i) end;
  text := names^[1]; names^[1][1] := 'N'; SetLength(names^[2], 1);
  writeln(names^[0], names^[1], names^[2], text); FreeMem(names);

  numbers := nil;
  for i := 0 to 4 do begin ReallocMem(numbers, (i + 1) * SizeOf(integer)); numbers[i] := 10 * i end;
  writeln(numbers[1], ' ', (numbers + 4)^); ReallocMem(numbers, 0); writeln(numbers = nil);

  GetMem(node, SizeOf(TNode)); node^.value := 1; node^.next := GetMem(SizeOf(node^));
  node^.next^.value := 2; writeln(node^.value + node^.next^.value);
  FreeMem(node^.next); FreeMem(node); FreeMem(nil);

  GetMem(raw, SizeOf(THeader) + 8);
  PHeader(raw)^.kind := 1; PHeader(raw)^.size := 8;
  cursor := raw; inc(PByte(cursor), SizeOf(THeader));
  text := 'abcdefgh'; Move(text[1], cursor^, 8);
  SetString(text, PChar(cursor) + 1, PHeader(raw)^.size - 2); writeln(text);
  PDouble(cursor)^ := 0.5; writeln(PDouble(raw + 8)^:0:1, ' ', PHeader(raw)^.kind);
  FreeMem(raw);

  GetMem(list, 4 + 3 * 2); list^.count := 3;
  with list^ do for i := 0 to count - 1 do items[i] := 100 + i;
  writeln(list^.items[2]); FreeMem(list)
end.

// stdout: 33
// stdout: n0N1nn1
// stdout: 10 40
// stdout: TRUE
// stdout: 3
// stdout: bcdefg
// stdout: 0.5 1
// stdout: 102
