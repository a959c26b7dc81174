{ The part of the unit strutils that is not built into blockscope. }
unit StrUtils;

{$mode objfpc}{$H+}

interface

uses
  SysUtils;

const
  { The ten digits. }
  DigitChars = ['0'..'9'];
  { The three kinds of brackets. }
  Brackets = ['(', ')', '[', ']', '{', '}'];
  { The characters that are usually between words. }
  StdWordDelims = [#0..' ', ',', '.', ';', '/', '\', ':', '''', '"', '`'] + Brackets;

{ The first `ACount` characters. }
function LeftStr(const AText: string; ACount: SizeInt): string;
{ The last `ACount` characters. }
function RightStr(const AText: string; ACount: SizeInt): string;
{ The same as `LeftStr`. }
function AnsiLeftStr(const AText: string; ACount: SizeInt): string;
{ The same as `RightStr`. }
function AnsiRightStr(const AText: string; ACount: SizeInt): string;
{ The same as `copy`. }
function AnsiMidStr(const AText: string; AStart, ACount: SizeInt): string;
{ Whether `ASubText` occurs in `AText`. }
function ContainsStr(const AText, ASubText: string): boolean;
{ The same as `ContainsStr`. }
function AnsiContainsStr(const AText, ASubText: string): boolean;
{ Whether `AText` starts with `ASubText`. }
function StartsStr(const ASubText, AText: string): boolean;
{ The same as `StartsStr`. }
function AnsiStartsStr(const ASubText, AText: string): boolean;
{ Whether `AText` ends with `ASubText`. }
function EndsStr(const ASubText, AText: string): boolean;
{ The same as `EndsStr`. }
function AnsiEndsStr(const ASubText, AText: string): boolean;
{ The text with each `AFromText` replaced by `AToText`. }
function ReplaceStr(const AText, AFromText, AToText: string): string;
{ The same as `ReplaceStr`. }
function AnsiReplaceStr(const AText, AFromText, AToText: string): string;
{ The index of the text among the values, or -1. }
function IndexStr(const AText: string; const AValues: array of string): integer;
{ The same as `IndexStr`. }
function AnsiIndexStr(const AText: string; const AValues: array of string): integer;
{ Whether the text is one of the values. }
function MatchStr(const AText: string; const AValues: array of string): boolean;
{ The same as `MatchStr`. }
function AnsiMatchStr(const AText: string; const AValues: array of string): boolean;
{ Whether `ASubText` occurs in `AText`, ignoring case. }
function ContainsText(const AText, ASubText: string): boolean;
{ The same as `ContainsText`. }
function AnsiContainsText(const AText, ASubText: string): boolean;
{ Whether `AText` starts with `ASubText`, ignoring case. }
function StartsText(const ASubText, AText: string): boolean;
{ The same as `StartsText`. }
function AnsiStartsText(const ASubText, AText: string): boolean;
{ Whether `AText` ends with `ASubText`, ignoring case. }
function EndsText(const ASubText, AText: string): boolean;
{ The same as `EndsText`. }
function AnsiEndsText(const ASubText, AText: string): boolean;
{ The text with each `AFromText` replaced by `AToText`, ignoring case. }
function ReplaceText(const AText, AFromText, AToText: string): string;
{ The same as `ReplaceText`. }
function AnsiReplaceText(const AText, AFromText, AToText: string): string;
{ The index of the text among the values, ignoring case, or -1. }
function IndexText(const AText: string; const AValues: array of string): integer;
{ The same as `IndexText`. }
function AnsiIndexText(const AText: string; const AValues: array of string): integer;
{ Whether the text is one of the values, ignoring case. }
function MatchText(const AText: string; const AValues: array of string): boolean;
{ The same as `MatchText`. }
function AnsiMatchText(const AText: string; const AValues: array of string): boolean;
{ The parts of `S` between each two occurrences of `Delimiters`. }
function SplitString(const S, Delimiters: string): TStringArray;
{ The text with a part replaced by `ASubText`. }
function StuffString(const AText: string; AStart, ALength: cardinal;
  const ASubText: string): string;
{ One of the values, chosen at random. }
function RandomFrom(const AValues: array of string): string;
{ The string with each old pattern replaced by the new one at the same index. }
function StringsReplace(const S: string; const OldPattern, NewPattern: array of string;
  Flags: TReplaceFlags): string;
{ The position of the last `Substr` in `Source`, or 0. }
function RPos(const Substr, Source: string): SizeInt;
{ The position of the last `Substr` that ends at or before `Offs`, or 0. }
function RPosEx(const Substr, Source: string; Offs: SizeInt): SizeInt;
{ The position of occurrence number `N` of `C` in `S`, or 0. }
function NPos(const C, S: string; N: integer): SizeInt;
{ The first position from `Count` on of one of the characters, or 0. }
function PosSetEx(const C: TSysCharSet; const S: string; Count: integer): SizeInt;
{ The same, with the characters of a string. }
function PosSetEx(const C, S: string; Count: integer): SizeInt;
{ The first position of one of the characters, or 0. }
function PosSet(const C: TSysCharSet; const S: string): SizeInt;
{ The same, with the characters of a string. }
function PosSet(const C, S: string): SizeInt;
{ The string without these characters at its start. }
function TrimLeftSet(const S: string; const CSet: TSysCharSet): string;
{ The string without these characters at its end. }
function TrimRightSet(const S: string; const CSet: TSysCharSet): string;
{ The string without these characters at its start and its end. }
function TrimSet(const S: string; const CSet: TSysCharSet): string;
{ Removes these characters from the start. }
procedure RemoveLeadingChars(var S: string; const CSet: TSysCharSet);
{ Removes these characters from the end. }
procedure RemoveTrailingChars(var S: string; const CSet: TSysCharSet);
{ Removes these characters from the start and the end. }
procedure RemovePadChars(var S: string; const CSet: TSysCharSet);
{ Whether the string has only these characters. }
function IsEmptyStr(const S: string; const EmptyChars: TSysCharSet): boolean;
{ The string without this character. }
function DelChars(const S: string; Chr: char): string;
{ The string without spaces. }
function DelSpace(const S: string): string;
{ The string with each run of spaces reduced to one. }
function DelSpace1(const S: string): string;
{ The string with each tab replaced by `Numb` spaces. }
function Tab2Space(const S: string; Numb: byte): string;
{ The string, filled on the left with `C` up to a width. }
function AddChar(C: char; const S: string; N: integer): string;
{ The string, filled on the right with `C` up to a width. }
function AddCharR(C: char; const S: string; N: integer): string;
{ The string, with spaces added on both sides up to a width. }
function PadCenter(const S: string; Len: SizeInt): string;
{ The text before the first `Symb`. }
function Copy2Symb(const S: string; Symb: char): string;
{ The text before the first `Symb`. Removes both from `S`. }
function Copy2SymbDel(var S: string; Symb: char): string;
{ The text before the first space. }
function Copy2Space(const S: string): string;
{ The text before the first space. Removes both from `S`. }
function Copy2SpaceDel(var S: string): string;
{ The string in lower case, with the first letter of each word in upper case. }
function AnsiProperCase(const S: string; const WordDelims: TSysCharSet): string;
{ The number of words between the delimiters. }
function WordCount(const S: string; const WordDelims: TSysCharSet): SizeInt;
{ The position of word number `N`, counted from 1, or 0. }
function WordPosition(N: integer; const S: string; const WordDelims: TSysCharSet): SizeInt;
{ Word number `N`, counted from 1. `Pos` is set to its position. }
function ExtractWordPos(N: integer; const S: string; const WordDelims: TSysCharSet;
  out Pos: integer): string;
{ Word number `N`, counted from 1, or an empty string. }
function ExtractWord(N: integer; const S: string; const WordDelims: TSysCharSet): string;
{ Part number `N`, counted from 1. Unlike a word, a part can be empty. }
function ExtractDelimited(N: integer; const S: string; const Delims: TSysCharSet): string;
{ The text from `Pos` to the next delimiter. Moves `Pos` past the delimiters. }
function ExtractSubstr(const S: string; var Pos: integer; const Delims: TSysCharSet): string;
{ Whether `W` is one of the words of `S`. }
function IsWordPresent(const W, S: string; const WordDelims: TSysCharSet): boolean;
{ The digits, with a comma between the thousands. }
function Numb2USA(const S: string): string;
{ The number in base 2, with a space after each `Spaces` digits. }
function IntToBin(Value: int64; Digits: integer; Spaces: integer = 0): string;
{ The number that these digits in base 16 stand for. }
function Hex2Dec(const S: string): longint;
{ The same as `Hex2Dec`, for 64 bits. }
function Hex2Dec64(const S: string): int64;
{ The number in a base, with at least `Len` digits. }
function Dec2Numb(N: longint; Len, Base: byte): string;
{ The number that these digits in a base stand for. }
function Numb2Dec(const S: string; Base: byte): longint;
{ The number in Roman numerals. }
function IntToRoman(Value: longint): string;
{ Converts Roman numerals to a number. Returns whether that worked. }
function TryRomanToInt(const S: string; out N: longint): boolean;
{ The number that Roman numerals stand for. }
function RomanToInt(const S: string): longint;
{ The same, but returns `ADefault` for any other text. }
function RomanToIntDef(const S: string; ADefault: longint = 0): longint;

implementation

function LeftStr(const AText: string; ACount: SizeInt): string;
begin
  Result := Copy(AText, 1, ACount);
end;

function RightStr(const AText: string; ACount: SizeInt): string;
begin
  Result := SysUtils.RightStr(AText, ACount);
end;

function AnsiLeftStr(const AText: string; ACount: SizeInt): string;
begin
  Result := LeftStr(AText, ACount);
end;

function AnsiRightStr(const AText: string; ACount: SizeInt): string;
begin
  Result := RightStr(AText, ACount);
end;

function AnsiMidStr(const AText: string; AStart, ACount: SizeInt): string;
begin
  Result := Copy(AText, AStart, ACount);
end;

function ContainsStr(const AText, ASubText: string): boolean;
begin
  Result := Pos(ASubText, AText) > 0;
end;

function AnsiContainsStr(const AText, ASubText: string): boolean;
begin
  Result := ContainsStr(AText, ASubText);
end;

function StartsStr(const ASubText, AText: string): boolean;
begin
  Result := AText.StartsWith(ASubText);
end;

function AnsiStartsStr(const ASubText, AText: string): boolean;
begin
  Result := StartsStr(ASubText, AText);
end;

function EndsStr(const ASubText, AText: string): boolean;
begin
  Result := AText.EndsWith(ASubText);
end;

function AnsiEndsStr(const ASubText, AText: string): boolean;
begin
  Result := EndsStr(ASubText, AText);
end;

function ReplaceStr(const AText, AFromText, AToText: string): string;
begin
  Result := StringReplace(AText, AFromText, AToText, [rfReplaceAll]);
end;

function AnsiReplaceStr(const AText, AFromText, AToText: string): string;
begin
  Result := ReplaceStr(AText, AFromText, AToText);
end;

function IndexStr(const AText: string; const AValues: array of string): integer;
var
  I: integer;
begin
  for I := 0 to High(AValues) do
    if AValues[I] = AText then Exit(I);
  Result := -1;
end;

function AnsiIndexStr(const AText: string; const AValues: array of string): integer;
begin
  Result := IndexStr(AText, AValues);
end;

function MatchStr(const AText: string; const AValues: array of string): boolean;
begin
  Result := IndexStr(AText, AValues) >= 0;
end;

function AnsiMatchStr(const AText: string; const AValues: array of string): boolean;
begin
  Result := MatchStr(AText, AValues);
end;

function ContainsText(const AText, ASubText: string): boolean;
begin
  Result := Pos(UpCase(ASubText), UpCase(AText)) > 0;
end;

function AnsiContainsText(const AText, ASubText: string): boolean;
begin
  Result := ContainsText(AText, ASubText);
end;

function StartsText(const ASubText, AText: string): boolean;
begin
  Result := AText.StartsWith(ASubText, True);
end;

function AnsiStartsText(const ASubText, AText: string): boolean;
begin
  Result := StartsText(ASubText, AText);
end;

function EndsText(const ASubText, AText: string): boolean;
begin
  Result := AText.EndsWith(ASubText, True);
end;

function AnsiEndsText(const ASubText, AText: string): boolean;
begin
  Result := EndsText(ASubText, AText);
end;

function ReplaceText(const AText, AFromText, AToText: string): string;
begin
  Result := StringReplace(AText, AFromText, AToText, [rfReplaceAll, rfIgnoreCase]);
end;

function AnsiReplaceText(const AText, AFromText, AToText: string): string;
begin
  Result := ReplaceText(AText, AFromText, AToText);
end;

function IndexText(const AText: string; const AValues: array of string): integer;
var
  I: integer;
begin
  for I := 0 to High(AValues) do
    if SameText(AValues[I], AText) then Exit(I);
  Result := -1;
end;

function AnsiIndexText(const AText: string; const AValues: array of string): integer;
begin
  Result := IndexText(AText, AValues);
end;

function MatchText(const AText: string; const AValues: array of string): boolean;
begin
  Result := IndexText(AText, AValues) >= 0;
end;

function AnsiMatchText(const AText: string; const AValues: array of string): boolean;
begin
  Result := MatchText(AText, AValues);
end;

function SplitString(const S, Delimiters: string): TStringArray;
begin
  Result := S.Split([Delimiters]);
end;

function StuffString(const AText: string; AStart, ALength: cardinal;
  const ASubText: string): string;
begin
  Result := Copy(AText, 1, AStart - 1) + ASubText + Copy(AText, AStart + ALength, MaxInt);
end;

function RandomFrom(const AValues: array of string): string;
begin
  if Length(AValues) = 0 then Result := '' else Result := AValues[Random(longint(Length(AValues)))];
end;

function StringsReplace(const S: string; const OldPattern, NewPattern: array of string;
  Flags: TReplaceFlags): string;
var
  At, I: SizeInt;
begin
  if Length(OldPattern) <> Length(NewPattern) then
    raise Exception.Create('Amount of search and replace strings don''t match');
  Result := '';
  At := 1;
  while At <= Length(S) do
  begin
    I := 0;
    while (I <= High(OldPattern)) and ((OldPattern[I] = '') or
      not Copy(S, At, Length(OldPattern[I])).StartsWith(OldPattern[I], rfIgnoreCase in Flags)) do
      Inc(I);
    if I > High(OldPattern) then
    begin
      Result := Result + S[At];
      Inc(At);
      Continue;
    end;
    Result := Result + NewPattern[I];
    Inc(At, Length(OldPattern[I]));
    if not (rfReplaceAll in Flags) then Exit(Result + Copy(S, At, MaxInt));
  end;
end;

function RPos(const Substr, Source: string): SizeInt;
begin
  Result := Source.LastIndexOf(Substr) + 1;
end;

function RPosEx(const Substr, Source: string; Offs: SizeInt): SizeInt;
begin
  if Offs > Length(Source) then Result := 0 else Result := Source.LastIndexOf(Substr, Offs - 1) + 1;
end;

function NPos(const C, S: string; N: integer): SizeInt;
var
  I: integer;
begin
  Result := 0;
  for I := 1 to N do
  begin
    Result := Pos(C, S, Result + 1);
    if Result = 0 then Exit;
  end;
end;

function SetOf(const S: string): TSysCharSet;
var
  C: char;
begin
  Result := [];
  for C in S do Include(Result, C);
end;

{ The first position from At on whose character is not in the set. It may be past the end. }
function Skip(const S: string; At: SizeInt; const Skipped: TSysCharSet): SizeInt;
begin
  Result := At;
  while (Result <= Length(S)) and (S[Result] in Skipped) do Inc(Result);
end;

function SkipTo(const S: string; At: SizeInt; const Wanted: TSysCharSet): SizeInt;
begin
  Result := Skip(S, At, [#0..#255] - Wanted);
end;

function PosSetEx(const C: TSysCharSet; const S: string; Count: integer): SizeInt;
begin
  Result := SkipTo(S, Count, C);
  if Result > Length(S) then Result := 0;
end;

function PosSetEx(const C, S: string; Count: integer): SizeInt;
begin
  Result := PosSetEx(SetOf(C), S, Count);
end;

function PosSet(const C: TSysCharSet; const S: string): SizeInt;
begin
  Result := PosSetEx(C, S, 1);
end;

function PosSet(const C, S: string): SizeInt;
begin
  Result := PosSetEx(SetOf(C), S, 1);
end;

function TrimLeftSet(const S: string; const CSet: TSysCharSet): string;
begin
  Result := Copy(S, Skip(S, 1, CSet), MaxInt);
end;

function TrimRightSet(const S: string; const CSet: TSysCharSet): string;
begin
  Result := ReverseString(TrimLeftSet(ReverseString(S), CSet));
end;

function TrimSet(const S: string; const CSet: TSysCharSet): string;
begin
  Result := TrimLeftSet(TrimRightSet(S, CSet), CSet);
end;

procedure RemoveLeadingChars(var S: string; const CSet: TSysCharSet);
begin
  S := TrimLeftSet(S, CSet);
end;

procedure RemoveTrailingChars(var S: string; const CSet: TSysCharSet);
begin
  S := TrimRightSet(S, CSet);
end;

procedure RemovePadChars(var S: string; const CSet: TSysCharSet);
begin
  S := TrimSet(S, CSet);
end;

function IsEmptyStr(const S: string; const EmptyChars: TSysCharSet): boolean;
begin
  Result := Skip(S, 1, EmptyChars) > Length(S);
end;

function DelChars(const S: string; Chr: char): string;
begin
  Result := ReplaceStr(S, Chr, '');
end;

function DelSpace(const S: string): string;
begin
  Result := DelChars(S, ' ');
end;

function DelSpace1(const S: string): string;
begin
  Result := S;
  while Pos('  ', Result) > 0 do Result := ReplaceStr(Result, '  ', ' ');
end;

function Tab2Space(const S: string; Numb: byte): string;
begin
  Result := ReplaceStr(S, #9, StringOfChar(' ', Numb));
end;

function AddChar(C: char; const S: string; N: integer): string;
begin
  Result := S.PadLeft(N, C);
end;

function AddCharR(C: char; const S: string; N: integer): string;
begin
  Result := S.PadRight(N, C);
end;

function PadCenter(const S: string; Len: SizeInt): string;
begin
  Result := PadRight(StringOfChar(' ', Len div 2 - Length(S) div 2) + S, Len);
end;

function Copy2Symb(const S: string; Symb: char): string;
begin
  Result := Copy(S, 1, Pos(Symb, S + Symb) - 1);
end;

function Copy2SymbDel(var S: string; Symb: char): string;
begin
  Result := Copy2Symb(S, Symb);
  Delete(S, 1, Length(Result) + 1);
end;

function Copy2Space(const S: string): string;
begin
  Result := Copy2Symb(S, ' ');
end;

function Copy2SpaceDel(var S: string): string;
begin
  Result := Copy2SymbDel(S, ' ');
end;

function AnsiProperCase(const S: string; const WordDelims: TSysCharSet): string;
var
  I: SizeInt;
begin
  Result := LowerCase(S);
  for I := 1 to Length(S) do
    if (I = 1) or (S[I - 1] in WordDelims) then Result[I] := UpCase(S[I]);
end;

function WordCount(const S: string; const WordDelims: TSysCharSet): SizeInt;
var
  I: SizeInt;
begin
  Result := 0;
  for I := 1 to Length(S) do
    if not (S[I] in WordDelims) and ((I = 1) or (S[I - 1] in WordDelims)) then Inc(Result);
end;

function WordPosition(N: integer; const S: string; const WordDelims: TSysCharSet): SizeInt;
var
  I: integer;
begin
  Result := Skip(S, 1, WordDelims);
  for I := 2 to N do Result := Skip(S, SkipTo(S, Result, WordDelims), WordDelims);
  if (N < 1) or (Result > Length(S)) then Result := 0;
end;

function ExtractWordPos(N: integer; const S: string; const WordDelims: TSysCharSet;
  out Pos: integer): string;
begin
  Pos := WordPosition(N, S, WordDelims);
  if Pos = 0 then Result := '' else Result := Copy(S, Pos, SkipTo(S, Pos, WordDelims) - Pos);
end;

function ExtractWord(N: integer; const S: string; const WordDelims: TSysCharSet): string;
var
  Start: integer;
begin
  Result := ExtractWordPos(N, S, WordDelims, Start);
end;

function ExtractDelimited(N: integer; const S: string; const Delims: TSysCharSet): string;
var
  I, Start: SizeInt;
begin
  if N < 1 then Exit('');
  Start := 1;
  for I := 2 to N do Start := SkipTo(S, Start, Delims) + 1;
  Result := Copy(S, Start, SkipTo(S, Start, Delims) - Start);
end;

function ExtractSubstr(const S: string; var Pos: integer; const Delims: TSysCharSet): string;
begin
  Result := Copy(S, Pos, SkipTo(S, Pos, Delims) - Pos);
  Pos := Skip(S, Pos + Length(Result), Delims);
end;

function IsWordPresent(const W, S: string; const WordDelims: TSysCharSet): boolean;
var
  I: integer;
begin
  for I := 1 to WordCount(S, WordDelims) do
    if ExtractWord(I, S, WordDelims) = W then Exit(True);
  Result := False;
end;

function Grouped(const S: string; Size: integer; Between: char): string;
var
  At: SizeInt;
begin
  Result := S;
  At := Length(S) - Size;
  while (Size > 0) and (At > 0) do
  begin
    Insert(Between, Result, At + 1);
    Dec(At, Size);
  end;
end;

function Numb2USA(const S: string): string;
begin
  Result := Grouped(S, 3, ',');
end;

function IntToBin(Value: int64; Digits: integer; Spaces: integer): string;
begin
  Result := Grouped(BinStr(Value, Digits), Spaces, ' ');
end;

function Hex2Dec(const S: string): longint;
begin
  Result := StrToInt('$' + TrimLeftSet(S, ['$']));
end;

function Hex2Dec64(const S: string): int64;
begin
  Result := StrToInt64('$' + TrimLeftSet(S, ['$']));
end;

const
  AllDigits: string = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';
  RomanValues: array[1..13] of integer = (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1);
  RomanDigits: array[1..13] of string =
    ('M', 'CM', 'D', 'CD', 'C', 'XC', 'L', 'XL', 'X', 'IX', 'V', 'IV', 'I');

function Dec2Numb(N: longint; Len, Base: byte): string;
begin
  Result := '';
  repeat
    Result := AllDigits[N mod Base + 1] + Result;
    N := N div Base;
  until N = 0;
  Result := AddChar('0', Result, Len);
end;

function Numb2Dec(const S: string; Base: byte): longint;
var
  C: char;
begin
  Result := 0;
  for C in UpCase(S) do Result := Result * Base + Pos(C, AllDigits) - 1;
end;

function IntToRoman(Value: longint): string;
var
  I: integer;
begin
  Result := '';
  for I := 1 to 13 do
  begin
    Result := Result + DupeString(RomanDigits[I], Value div RomanValues[I]);
    Value := Value mod RomanValues[I];
  end;
end;

function TryRomanToInt(const S: string; out N: longint): boolean;
var
  I, Value, Previous: integer;
begin
  N := 0;
  Previous := 0;
  for I := Length(S) downto 1 do
  begin
    if (I = 1) and (S[I] = '-') and (N > 0) then
    begin
      N := -N;
      Break;
    end;
    Value := IndexText(S[I], RomanDigits) + 1;
    if Value = 0 then Exit(False);
    if RomanValues[Value] < Previous then
      Dec(N, RomanValues[Value]) else Inc(N, RomanValues[Value]);
    Previous := RomanValues[Value];
  end;
  Result := S <> '';
end;

function RomanToInt(const S: string): longint;
begin
  if not TryRomanToInt(S, Result) then raise EConvertError.Create(S +
    ' is not a valid Roman numeral');
end;

function RomanToIntDef(const S: string; ADefault: longint): longint;
begin
  if not TryRomanToInt(S, Result) then Result := ADefault;
end;

end.
