var s: string; long: AnsiString; few: string[3];
procedure Both(const seen: string; var changed: string);
begin changed := 'new'; writeln(seen) end;
procedure Show(letters: array of char);
begin s := letters; writeln('<' + letters + '>', s, letters = 'elm') end;
begin
  s := StringOfChar('x', 255); long := 'a';
  writeln(length(s + s), ' ', length(s + 'a'), ' ', length('ab' + s + s), ' ', length(concat(s, s)));
  writeln(length(s + long), ' ', length(s + s + long), ' ', length(long + s + s));
  few := 'ab' + s; long := s + s; writeln(few, length(long), ' ', length(few + few));
  s := 'old'; Both(s, s); Both('text', s); Both(s + '!', s); Both(few, s); Both('c', s);
  Show(['e', 'l', 'm']); Show(['a', #0, 'b'])
end.

// stdout: 255 255 255 255
// stdout: 256 256 511
// stdout: abx255 6
// stdout: new
// stdout: text
// stdout: new!
// stdout: abx
// stdout: c
// stdout: <elm>elmTRUE
// stdout: <a>aFALSE
