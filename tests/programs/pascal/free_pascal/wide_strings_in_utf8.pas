program wide;
{$mode objfpc}{$H+}{$codepage utf8}
uses cwstring;
var u: UnicodeString; s: string; w: WideChar;
begin
  u := 'añ€'; w := 'ω'; s := u + w;
  writeln(length(u), ' ', length(s), ' ', u:5, ' ', w, ' ', u[2] = 'ñ', ' ', length(UnicodeString(s)))
end.

// stdout: 3 8   añ€ ω TRUE 4
