{$mode objfpc}{$H+}
uses sysutils;
procedure Show(const parts: array of string);
var s: string;
begin for s in parts do write('[', s, ']'); writeln end;
var s, e: string; i: integer; b: byte; big: int64; d: double; yes: boolean; sb: TStringBuilder; one: single;
begin
  s := 'a,b,,c,'; e := '';
  Show(s.Split([','])); Show(s.Split([','], 2)); Show(e.Split([','])); Show(s.Split(','));
  Show(s.Split([','], TStringSplitOptions.ExcludeEmpty));
  Show(s.Split([','], TStringSplitOptions.ExcludeLastEmpty));
  s := 'a,"b,c";d--e'; Show(s.Split([',', ';'], '"')); Show(s.Split(['--', ';d']));
  s := 'Hello';
  writeln(s.StartsWith(''), s.EndsWith('LO', true), s.Contains('ell'), s.IndexOf('l'), s.IndexOf('l', 3), s.IndexOf('z'));
  writeln(s.LastIndexOf('l'), s.LastIndexOf('l', 2), s.LastIndexOf('ll', 2), s.CompareTo('Hz'), s.CountChar('l'));
  writeln(s.Remove(2), s.Remove(1, 2), s.Substring(1), s.Substring(1, 2), s.ToUpper, s.ToLower, s.Length, s.Chars[1]);
  writeln(s.PadLeft(7), s.PadRight(7, '.'), s.PadLeft(2), s.Replace('l', 'L'), s.QuotedString, s.IndexOfAny(['o', 'e']));
  writeln(s.Trim(['H', 'o']), '  x '.Trim.Length, string.Join('-', ['a', 'b']), e.IsEmpty, '%d!'.Format([3]));
  i := 255; b := 5; big := -2; d := 1.5; yes := true; one := 1 / 3;
  writeln(i.ToString, ' ', i.ToHexString, ' ', i.ToHexString(4), ' ', b.ToBinString, ' ', big.ToString, ' ', d.ToString);
  writeln(yes.ToString, yes.ToInteger, ' ', integer.MaxValue, ' ', integer.Parse('12') + '30'.ToInteger, Length(s).ToString);
  writeln(FloatToStr(one), ' ', IntToHex(b), ' ', IntToHex(i), ' ', IntToHex(big), ' ', StrToIntDef('99999999999', 0));
  writeln(IntToHex(5), ' ', IntToHex(300), ' ', IntToHex(-1), ' ', CompareText('_', 'a'), AnsiCompareText('_', 'a'), AnsiCompareStr('a', 'B'));
  writeln(BoolToStr(yes), BoolToStr(yes, true), BoolToStr(not yes, 'y', 'n'), StrToBool('TRUE'), StrToBoolDef('x', false));
  writeln(ExtractFileExt('a.b/c.txt'), '|', ExtractFileExt('.rc'), '|', ChangeFileExt('a.pas', '.o'), '|', ExtractFileDir('/a'),
    '|', ExtractFilePath('a/b/c'), '|', ExtractFileName('a\b'), '|', ConcatPaths(['a/', '/b', 'c']), '|', ExpandFileName('/a/./b/../c'));
  sb := TStringBuilder.Create;
  sb.Append('n=').Append(3).Append(' ').Append(true).Append(1.5).Append('-', 3).AppendLine;
  sb.Insert(0, '>'); sb.Remove(1, 2); sb.Replace('--', '+');
  write(sb.Length, sb.Chars[1], sb.ToString);
  sb.Free
end.

// stdout: [a][b][][c][]
// stdout: [a][b]
// stdout: []
// stdout: [a][b][][c][]
// stdout: [a][b][c]
// stdout: [a][b][][c]
// stdout: [a]["b,c"][d--e]
// stdout: [a,"b,c"][][e]
// stdout: TRUETRUETRUE23-1
// stdout: 32-1-12
// stdout: HeHloelloelHELLOhello5e
// stdout:   HelloHello..HelloHeLLo'Hello'1
// stdout: ell1a-bTRUE3!
// stdout: 255 000000FF 00FF 00000101 -2 1.5
// stdout: -11 2147483647 425
// stdout: 0.3333333433 05 000000FF FFFFFFFFFFFFFFFE 1215752191
// stdout: 05 012C FFFFFFFF 30-11
// stdout: -1TruenTRUEFALSE
// stdout: .txt||a.o|/|a/b/|b|a/b/c|/a/c
// stdout: 133>3 True1.5+-
