{ Routines for characters that end with #0. The unit sysutils has them too. }
unit Strings;

{$mode objfpc}{$H+}

interface

{ Copies Source to Dest, which must have room for it and its #0. Returns Dest. }
function StrCopy(Dest, Source: PChar): PChar;
{ The same, but it returns the end of the copy. }
function StrECopy(Dest, Source: PChar): PChar;
{ Copies at most MaxLen characters, and adds a #0. }
function StrLCopy(Dest, Source: PChar; MaxLen: SizeInt): PChar;
{ Copies a string, and adds a #0. }
function StrPCopy(Dest: PChar; const Source: string): PChar;
{ Copies at most MaxLen characters of a string, and adds a #0. }
function StrPLCopy(Dest: PChar; const Source: string; MaxLen: SizeInt): PChar;
{ Copies Count characters, even past a #0. }
function StrMove(Dest, Source: PChar; Count: SizeInt): PChar;
{ A pointer to the first #0. }
function StrEnd(Text: PChar): PChar;
{ Appends Source to Dest. }
function StrCat(Dest, Source: PChar): PChar;
{ Appends as much of Source as keeps Dest within MaxLen characters. }
function StrLCat(Dest, Source: PChar; MaxLen: SizeInt): PChar;
{ -1 if A comes before B, 0 if they are equal, and 1 otherwise. }
function StrComp(A, B: PChar): SizeInt;
{ Compares at most MaxLen characters. Returns the difference of the first two that differ. }
function StrLComp(A, B: PChar; MaxLen: SizeInt): SizeInt;
{ Compares without regard to case. }
function StrIComp(A, B: PChar): SizeInt;
{ Compares at most MaxLen characters, without regard to case. }
function StrLIComp(A, B: PChar; MaxLen: SizeInt): SizeInt;
{ A pointer to the first C, or nil. }
function StrScan(Text: PChar; C: char): PChar;
{ A pointer to the last C, or nil. }
function StrRScan(Text: PChar; C: char): PChar;
{ A pointer to the first Part in Text, or nil. }
function StrPos(Text, Part: PChar): PChar;
{ Changes a to z to upper case. }
function StrUpper(Text: PChar): PChar;
{ Changes A to Z to lower case. }
function StrLower(Text: PChar): PChar;
{ A new block for Size characters. StrDispose frees it. }
function StrAlloc(Size: SizeInt): PChar;
{ A copy in a new block, or nil if there are no characters. }
function StrNew(Text: PChar): PChar;
{ Frees what StrNew or StrAlloc made. }
procedure StrDispose(Text: PChar);

implementation

function Difference(A, B: PChar; MaxLen: SizeInt; IgnoresCase: boolean): SizeInt;
var
  I: SizeInt;
begin
  Result := 0;
  I := 0;
  while (Result = 0) and (I < MaxLen) do
  begin
    if IgnoresCase then
      Result := Ord(UpCase(A[I])) - Ord(UpCase(B[I]))
    else
      Result := Ord(A[I]) - Ord(B[I]);
    if A[I] = #0 then
      Exit;
    Inc(I);
  end;
end;

function StrCopy(Dest, Source: PChar): PChar;
begin
  Move(Source^, Dest^, StrLen(Source) + 1);
  Result := Dest;
end;

function StrECopy(Dest, Source: PChar): PChar;
begin
  Result := StrEnd(StrCopy(Dest, Source));
end;

function StrLCopy(Dest, Source: PChar; MaxLen: SizeInt): PChar;
var
  Count: SizeInt;
begin
  Count := 0;
  while (Count < MaxLen) and (Source[Count] <> #0) do
    Inc(Count);
  Move(Source^, Dest^, Count);
  Dest[Count] := #0;
  Result := Dest;
end;

function StrPCopy(Dest: PChar; const Source: string): PChar;
begin
  Result := StrMove(Dest, PChar(Source), Length(Source) + 1);
end;

function StrPLCopy(Dest: PChar; const Source: string; MaxLen: SizeInt): PChar;
begin
  Result := StrPCopy(Dest, Copy(Source, 1, MaxLen));
end;

function StrMove(Dest, Source: PChar; Count: SizeInt): PChar;
begin
  Move(Source^, Dest^, Count);
  Result := Dest;
end;

function StrEnd(Text: PChar): PChar;
begin
  Result := Text + StrLen(Text);
end;

function StrCat(Dest, Source: PChar): PChar;
begin
  StrCopy(StrEnd(Dest), Source);
  Result := Dest;
end;

function StrLCat(Dest, Source: PChar; MaxLen: SizeInt): PChar;
begin
  if StrLen(Dest) < MaxLen then
    StrLCopy(StrEnd(Dest), Source, MaxLen - StrLen(Dest));
  Result := Dest;
end;

function StrComp(A, B: PChar): SizeInt;
begin
  Result := StrLComp(A, B, High(SizeInt));
  Result := Ord(Result > 0) - Ord(Result < 0);
end;

function StrLComp(A, B: PChar; MaxLen: SizeInt): SizeInt;
begin
  Result := Difference(A, B, MaxLen, False);
end;

function StrIComp(A, B: PChar): SizeInt;
begin
  Result := Difference(A, B, High(SizeInt), True);
end;

function StrLIComp(A, B: PChar; MaxLen: SizeInt): SizeInt;
begin
  Result := Difference(A, B, MaxLen, True);
end;

function StrScan(Text: PChar; C: char): PChar;
begin
  Result := Text;
  while Result^ <> C do
  begin
    if Result^ = #0 then
      Exit(nil);
    Inc(Result);
  end;
end;

function StrRScan(Text: PChar; C: char): PChar;
begin
  Result := StrEnd(Text);
  while Result^ <> C do
  begin
    if Result = Text then
      Exit(nil);
    Dec(Result);
  end;
end;

function StrPos(Text, Part: PChar): PChar;
var
  Position: SizeInt;
begin
  Position := Pos(StrPas(Part), StrPas(Text));
  if Position = 0 then
    Exit(nil);
  Result := Text + Position - 1;
end;

function StrUpper(Text: PChar): PChar;
begin
  Result := StrPCopy(Text, UpCase(StrPas(Text)));
end;

function StrLower(Text: PChar): PChar;
begin
  Result := StrPCopy(Text, LowerCase(StrPas(Text)));
end;

function StrAlloc(Size: SizeInt): PChar;
begin
  GetMem(Result, Size);
end;

function StrNew(Text: PChar): PChar;
begin
  if StrLen(Text) = 0 then
    Exit(nil);
  Result := StrCopy(StrAlloc(StrLen(Text) + 1), Text);
end;

procedure StrDispose(Text: PChar);
begin
  FreeMem(Text);
end;

end.
