program texts;
uses SysUtils;
var n: integer; x: double; year, month, day: word;
begin
  writeln(IntToStr(-42) + '!', ' ', StrToInt('17') + 1, ' ', StrToIntDef('x', -1), ' ', StrToFloat('2.5'):0:1, ' ', IntToHex(255, 4));
  writeln(TryStrToInt('12', n), n, TryStrToInt('1.5', n), TryStrToFloat('1.5', x), x:4:1);
  writeln(FloatToStr(1234.5678), ' ', FloatToStr(1e20), ' ', FloatToStr(100), ' ', FloatToStr(0.00001), ' ', FloatToStr(-1.5e-7), ' ', FloatToStr(0));
  x := 1234.5678;
  writeln(FloatToStrF(x, ffFixed, 8, 2), ' ', FloatToStrF(x, ffNumber, 8, 1), ' ', FloatToStrF(x, ffExponent, 5, 2), ' ', FloatToStrF(x, ffGeneral, 5, 0));
  writeln(FormatFloat('0.00', x), ' ', FormatFloat('#,##0.0', x * 1000), ' ', FormatFloat('#.##', 0.5), ' ', FormatFloat('000', 7), ' ', FormatFloat('0.0#', -2), ' ', FormatFloat('$0.00;(0.00)', -x), ' ', FormatFloat('0.00E+00', x));
  writeln(Format('%d|%5d|%-5d|%.3d|%s|%8.2f|%f|%g|%x|%n|%%|%.2s|%*d|%0:d', [1, 2, 3, 4, 'x', 1.5, x, x, 255, x, 'abc', 4, 9]));
  writeln('[', Trim('  a b  '), '][', TrimLeft(' a '), '][', TrimRight(' a '), '] ', UpperCase('abc'), LowerCase('DEF'), ' ', QuotedStr('it''s'));
  writeln(LeftStr('abcdef', 2), RightStr('abcdef', 2), ' ', CompareStr('a', 'b') < 0, CompareText('ABC', 'abc'), SameText('x', 'X'));
  writeln(StringReplace('a-A-a', 'a', 'bb', []), ' ', StringReplace('a-A-a', 'a', '', [rfReplaceAll, rfIgnoreCase]));
  writeln(BoolToStr(true), BoolToStr(false, true), ' ', FileExists('none.txt'), DeleteFile('none.txt'), ' ', IsLeapYear(1900), IsLeapYear(2000));
  x := 638945; x := x / 10; x := x / 100; writeln(x:0:2, ' ', Format('%f', [x]), ' ', FloatToStrF(x, ffFixed, 8, 2), ' ', FormatFloat('0.0', -x / 1e6));
  x := 45351.5625;
  DecodeDate(x, year, month, day);
  writeln(year, ' ', month, ' ', day, ' ', FormatDateTime('yyyy-mm-dd hh:mm:ss dddd mmm', x), ' ', DateToStr(x), ' ', TimeToStr(x), ' ', Now > x);
  writeln(ParamCount, '[', ParamStr(1), ']');
end.
