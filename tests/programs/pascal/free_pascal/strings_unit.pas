program zeros;
uses strings;
var buffer: array[0..31] of char; p: PChar;
begin
  StrCopy(buffer, 'tulip'); StrCat(buffer, ' bulb'); writeln(buffer, ' ', StrLen(buffer), ' ', StrPas(buffer));
  writeln(StrECopy(buffer, 'ab') - PChar(buffer), ' ', StrLCat(buffer, 'cdefg', 4), ' ', StrEnd(buffer)^ = #0);
  writeln(StrLCopy(buffer, 'daffodil', 3)); writeln(StrUpper(StrPCopy(buffer, 'Rose'))); writeln(StrLower(buffer));
  writeln(StrComp('a', 'd'), ' ', StrComp('ab', 'a'), ' ', StrComp('a', 'a'), ' ', StrIComp('a', 'D'));
  writeln(StrLComp('abc', 'abz', 3), ' ', StrLComp('abc', 'abz', 2), ' ', StrLIComp('ABc', 'abz', 2));
  p := StrNew('banana');
  writeln(StrScan(p, 'n'), ' ', StrRScan(p, 'n'), ' ', StrScan(p, 'x') = nil, ' ', StrRScan(p, 'x') = nil);
  writeln(StrPos(p, 'ana'), ' ', StrPos(p, 'x') = nil, ' ', StrMove(p, 'BAN', 2));
  StrDispose(p)
end.

// stdout: tulip bulb 10 tulip bulb
// stdout: 2 abcd TRUE
// stdout: daf
// stdout: ROSE
// stdout: rose
// stdout: -1 1 0 -3
// stdout: -23 0 0
// stdout: nana na TRUE TRUE
// stdout: anana TRUE BAnana
