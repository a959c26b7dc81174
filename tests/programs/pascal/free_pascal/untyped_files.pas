program blocks;
type TEntry = record id: word; score: real; name: string[5] end;
var
  f: file;
  typed: file of TEntry;
  entry: TEntry;
  buffer: array[1..300] of char;
  numbers: array[0..3] of longint;
  done: longint;
begin
  entry.id := 7; entry.score := 1.5; entry.name := 'ada';
  assign(f, 'blocks.tmp'); rewrite(f, SizeOf(entry));
  BlockWrite(f, entry, 1); entry.id := 8; BlockWrite(f, entry, 1, done);
  writeln(done, ' ', FileSize(f), ' ', FilePos(f)); close(f);
  assign(typed, 'blocks.tmp'); reset(typed); seek(typed, 1); read(typed, entry); close(typed);
  writeln(entry.id, ' ', entry.score:0:1, ' ', entry.name);
  reset(f, 1); seek(f, 17); BlockRead(f, buffer, 3); writeln(buffer[1], buffer[3], ' ', FileSize(f));
  BlockRead(f, buffer, SizeOf(buffer), done); writeln(done, ' ', eof(f));
  seek(f, 10); truncate(f); close(f);
  reset(f, 4); FillChar(numbers, SizeOf(numbers), 255); BlockRead(f, numbers, 4, done);
  writeln(done, ' ', numbers[2], ' ', FilePos(f));
  seek(f, 0); {$I-} BlockRead(f, numbers, 4); {$I+} writeln(IOResult); close(f);
  rewrite(f); BlockWrite(f, buffer, 2); close(f); reset(f, 1); writeln(FileSize(f));
  close(f); erase(f)
end.

// stdout: 1 2 2
// stdout: 8 1.5 ada
// stdout: aa 48
// stdout: 28 TRUE
// stdout: 2 -65536 2
// stdout: 100
// stdout: 256
