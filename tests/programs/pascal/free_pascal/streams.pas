{$mode objfpc}{$H+}
uses sysutils, classes;
type TItem = record id: longint; weight: double end;
var m: TMemoryStream; f: TFileStream; t: TStringStream; item: TItem; s: string; found: TSearchRec;
begin
  m := TMemoryStream.Create;
  item.id := 7; item.weight := 2.5;
  m.WriteBuffer(item, SizeOf(item)); m.WriteAnsiString('text'); m.WriteByte(9);
  writeln(m.Size, ' ', m.Position, ' ', PByte(m.Memory)^);
  f := TFileStream.Create('stream.tmp', fmCreate); f.CopyFrom(m, 0); f.Free;
  f := TFileStream.Create('stream.tmp', fmOpenRead or fmShareDenyWrite);
  item := Default(TItem); f.ReadBuffer(item, SizeOf(item));
  writeln(item.id, item.weight:4:1, f.ReadAnsiString, f.ReadByte, f.Read(item, 4), ' ', f.Seek(-5, soEnd));
  SetLength(s, 4); f.Read(s[1], 4); writeln(s, f.Seek(0, soFromBeginning));
  try f.WriteByte(1) except on E: EStreamError do writeln(E.ClassName) end;
  f.Free;
  f := TFileStream.Create('stream.tmp', fmOpenReadWrite); f.Size := 4; f.Position := 6; f.WriteWord(1); f.Free;
  m.LoadFromFile('stream.tmp'); write(m.Position); m.Position := 0; writeln(m.Size, m.ReadDWord);
  try m.ReadQWord except on E: EReadError do writeln(E.Message) end;
  t := TStringStream.Create('hello'); writeln(t.ReadString(2)); t.WriteString('LLO!'); writeln(t.DataString, t.Size);
  if FindFirst('str?am*.tmp', faAnyFile, found) = 0 then
    repeat writeln(found.Name, ' ', found.Size, ' ', found.Attr and faDirectory) until FindNext(found) <> 0;
  FindClose(found);
  writeln(RenameFile('stream.tmp', 'other.tmp'), FindFirst('stream.tmp', faAnyFile, found), DeleteFile('other.tmp'));
  writeln(DirectoryExists('.'), DirectoryExists('missing'), DirectoryExists(GetCurrentDir), GetEnvironmentVariable('NO_SUCH_NAME'));
  m.Free; t.Free
end.

// stdout: 25 25 7
// stdout: 7 2.5text90 20
// stdout: text0
// stdout: EWriteError
// stdout: 887
// stdout: Stream read error
// stdout: he
// stdout: heLLO!6
// stdout: stream.tmp 8 0
// stdout: TRUE-1TRUE
// stdout: TRUEFALSETRUE
