{$mode objfpc}{$H+}
uses sysutils, classes;
type TWatcher = class procedure Changed(Sender: TObject); end;
procedure TWatcher.Changed(Sender: TObject); begin write('(', TStrings(Sender).Count, ')') end;
procedure Show(list: TStrings);
var s: string;
begin for s in list do write('[', s, ']'); writeln end;
function ByLength(list: TStringList; a, b: integer): integer;
begin Result := Length(list[a]) - Length(list[b]) end;
function ByValue(a, b: pointer): integer;
begin Result := PInteger(a)^ - PInteger(b)^ end;
var l, other: TStringList; w: TWatcher; i, at: integer; items: TList; p: pointer; n: array[0..6] of integer;
begin
  l := TStringList.Create; other := TStringList.Create; w := TWatcher.Create; items := TList.Create;
  l.CommaText := 'a b,"c ""d",,e ,  f,"g"h,'; Show(l); writeln(l.CommaText);
  l.StrictDelimiter := true; l.DelimitedText := 'a b,"c ""d",,e ,x"y'; Show(l); writeln(l.DelimitedText);
  l.Text := 'b'#13#10'C'#13'a'#10#10'_'#10'k=v'; l.Sort; Show(l);
  l.Values['K'] := 'w'; l.Values['z'] := '1'; Show(l);
  writeln(l.Values['k'], l.Names[5], l.ValueFromIndex[6], l.IndexOfName('z'), l.IndexOf('c'), l.IndexOf('no'));
  l.Delete(0); l.Insert(1, 'new'); l.Exchange(0, 2); l.Move(0, 3); Show(l);
  l.SaveToFile('list.tmp'); other.LoadFromFile('list.tmp'); writeln(other.Equals(l), DeleteFile('list.tmp'));
  l.Clear; l.AddStrings(['ccc', 'a', 'dddd', 'bb']); l.CustomSort(@ByLength); write(l.Text);
  l.AddObject('w', w); l.AddObject('seven', TObject(PtrInt(7))); writeln(l.IndexOfObject(w), PtrInt(l.Objects[5]));
  other.Assign(l); other.Sorted := true; other.Add('BB'); other.Add('c'); Show(other);
  writeln(other.Find('d', at), at);
  l.OnChange := @w.Changed; l.Add('x'); l.BeginUpdate; l.Add('y'); l.Add('z'); l.EndUpdate; writeln;
  for i := 0 to 6 do begin n[i] := i * 5 mod 7; items.Add(@n[i]) end;
  items.Sort(@ByValue); items.Remove(@n[1]); items.Move(0, 2);
  for p in items do write(PInteger(p)^);
  writeln(' ', items.Count, PInteger(items.Last)^);
  other.Duplicates := dupError;
  for i := 1 to 5 do
    try
      case i of
        1: writeln(l[30]);
        2: items.Delete(-1);
        3: other.Insert(0, 'b');
        4: other.Add('A');
        5: l.LoadFromFile('missing.tmp')
      end
    except
      on E: Exception do writeln(E.ClassName, ': ', E.Message)
    end;
  l.Free; other.Free; w.Free; items.Free
end.

// stdout: [a][b][c "d][][e][f][g][h][]
// stdout: a,b,"c ""d",,e,f,g,h,
// stdout: [a b][c "d][][e ][x"y]
// stdout: a b,"c ""d",,e ,"x""y"
// stdout: [][_][a][b][C][k=v]
// stdout: [][_][a][b][C][K=w][z=1]
// stdout: wK164-1
// stdout: [new][_][b][a][C][K=w][z=1]
// stdout: TRUETRUE
// stdout: a
// stdout: bb
// stdout: ccc
// stdout: dddd
// stdout: 47
// stdout: [a][bb][c][ccc][dddd][seven][w]
// stdout: FALSE4
// stdout: (7)(9)
// stdout: 120346 66
// stdout: EStringListError: List index (30) out of bounds
// stdout: EListError: List index (-1) out of bounds
// stdout: EStringListError: Operation not allowed on sorted list
// stdout: EStringListError: String list does not allow duplicates
// stdout: EFOpenError: Unable to open file "missing.tmp": No such file or directory
