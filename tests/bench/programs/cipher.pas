{$mode objfpc}{$H+}
{ A Vigenere cipher, written as a student would write it. }
const Alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

function Shifted(c, key: char; direction: integer): char;
var at: integer;
begin
  at := pos(c, Alphabet);
  if at = 0 then Result := c
  else Result := Alphabet[(at - 1 + direction * (ord(key) - ord('A')) + 26) mod 26 + 1]
end;

function Encrypted(const text, key: string): string;
var i: integer;
begin
  Result := '';
  for i := 1 to length(text) do
    Result := Result + Shifted(upcase(text[i]), key[(i - 1) mod length(key) + 1], 1)
end;

procedure Decrypt(var text: string; const key: string);
var i: integer;
begin
  for i := 1 to length(text) do text[i] := Shifted(text[i], key[(i - 1) mod length(key) + 1], -1)
end;

var plain, secret: string; i, round, spaces: integer;
begin
  plain := '';
  for i := 1 to 2000 do plain := plain + 'the quick brown fox jumps over the lazy dog ';
  spaces := 0;
  for round := 1 to 20 do
  begin
    secret := Encrypted(plain, 'LEMON');
    Decrypt(secret, 'LEMON');
    for i := 1 to length(secret) do if copy(secret, i, 1) = ' ' then inc(spaces)
  end;
  writeln(copy(secret, 1, 19), ' ', spaces)
end.
