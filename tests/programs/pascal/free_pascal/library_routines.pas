{$mode objfpc}{$H+}
uses strutils, math, types;
var s: string; data: TDoubleDynArray; p: TPoint; at: integer; x, y: double; w: word; n: dword;
begin
  s := ' one two,  three ';
  writeln(WordCount(s, StdWordDelims), ExtractWord(2, s, [' ', ',']), WordPosition(3, s, [' ']), ExtractDelimited(2, 'a,,b', [',']));
  writeln(RPos('e', s), ' ', RPosEx('e', s, 10), ' ', NPos('e', s, 2), ' ', PosSet(['t', 'w'], s), DelSpace(s), DelSpace1(s), TrimSet(s, [' ', 'e']));
  writeln(LeftStr(s, 3), RightStr(s, 3), StartsStr(' o', s), EndsText('EE ', s), ContainsText(s, 'TWO'), IndexStr('b', ['a', 'b']));
  writeln(ReplaceText(s, 'T', '_'), AnsiProperCase(s, [' ']), StuffString('abcdef', 2, 3, '-'), PadCenter('a', 4), AddChar('0', '7', 3));
  for s in SplitString('a b  c', ' ') do write('[', s, ']');
  s := 'key=value'; writeln(Copy2SymbDel(s, '='), ' ', s);
  at := 1; writeln(ExtractSubstr('a,,b', at, [',']), at);
  writeln(IntToBin(5, 8), ' ', IntToBin(5, 8, 4), ' ', Numb2USA('1234567'), ' ', Dec2Numb(255, 4, 16), ' ', Numb2Dec('zz', 36), ' ', Hex2Dec('ff'));
  writeln(IntToRoman(1994), RomanToInt('MCMXCIV'));
  data := [2, 4, 4, 4, 5, 5, 7, 9];
  writeln(Variance(data):0:4, StdDev(data):7:4, PopnStdDev(data):7:4, Norm(data):8:4, SumOfSquares(data):6:1);
  SinCos(1, x, y);
  writeln(x:0:4, y:7:4, SimpleRoundTo(2.5, 0):4:1, FMod(7.5, 2):4:1, ArcSinh(1):7:4, Ldexp(3, 4):5:1, ' ', 2 ** 10, ' ', 2.0 ** 0.5:0:4);
  writeln(CompareValue(1, 2), CompareValue(2.5, 2.4, 0.2), IsZero(x), Floor64(-2.5), Ceil64(1e10 + 0.5));
  p := Point(1, 2) + TPoint.Create(2, 2);
  writeln(p.X, p.Y, p.Distance(Point(0, 0)):4:1, PtInRect(Rect(0, 0, 3, 5), p), Bounds(1, 1, 4, 2).Width);
  w := $1234; n := $80000001;
  writeln(Swap(w), ' ', SwapEndian(n), ' ', RolDWord(n, 4), ' ', RorWord(w, 4), ' ', PopCnt(n), BsrDWord(n), SarLongint(-8, 1), Space(2), '|')
end.

// stdout: 3two12
// stdout: 16 4 15 6onetwo,three one two, three one two,  thr
// stdout:  onee TRUETRUETRUE1
// stdout:  one _wo,  _hree  One Two,  Three a-ef  a 007
// stdout: [a][b][][c]key value
// stdout: a4
// stdout: 00000101 0000 0101 1,234,567 00FF 1295 255
// stdout: MCMXCIV1994
// stdout: 4.5714 2.1381 2.0000 15.2315 232.0
// stdout: 0.8415 0.5403 3.0 1.5 0.8814 48.0 1024 1.4142
// stdout: -10FALSE-310000000000
// stdout: 34 5.0FALSE4
// stdout: 13330 16777344 24 16675 231-4  |
