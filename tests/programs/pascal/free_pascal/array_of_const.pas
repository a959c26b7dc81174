program lists;
{$mode objfpc}{$H+}
uses sysutils;
type TColour = (red, green);
var i: integer; s: string; short: ShortString; big: int64; w: word;

procedure Show(const values: array of const);
var i: integer;
begin
  for i := 0 to high(values) do
    with values[i] do
    begin
      write(VType, ':');
      case VType of
        vtInteger: write(VInteger);
        vtBoolean: write(VBoolean);
        vtChar: write(VChar);
        vtExtended: write(VExtended^:0:2);
        vtString: write(VString^);
        vtPointer: write(VPointer = nil);
        vtPChar: write(VPChar);
        vtAnsiString: write(AnsiString(VAnsiString));
        vtInt64: write(VInt64^);
        vtQWord: write(VQWord^)
      end;
      write(' ')
    end;
  writeln(length(values))
end;

procedure Say(const pattern: string; values: array of const);
begin writeln(Format(pattern, values)); Show(values) end;

begin
  i := 3; s := 'long'; short := 'short'; big := 5000000000; w := 2;
  Show([]);
  Show([1, i, i + 1, big, w + w, green, length(s), abs(i), true, 'c', 2.5, nil, @i]);
  Show(['text', '', s, s + '!', short, PChar(s), s[1], IntToStr(i)]);
  Say('%s has %d legs, %.1f %s%s %d %s', ['an ant', 6, 0.25 * i, short, '!', big, PChar(s)])
end.

// stdout: 0
// stdout: 0:1 0:3 16:4 16:5000000000 17:4 0:1 16:4 0:3 1:TRUE 2:c 3:2.50 5:TRUE 5:FALSE 13
// stdout: 11:text 11: 11:long 11:long! 4:short 6:long 2:l 11:3 8
// stdout: an ant has 6 legs, 0.8 short! 5000000000 long
// stdout: 11:an ant 0:6 3:0.75 4:short 2:! 16:5000000000 6:long 7
