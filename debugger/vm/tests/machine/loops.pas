{$mode objfpc}{$H+}
{ Everyday loops over strings and dynamic arrays, each of which must take linear time.
  The input is the name of one and its number of iterations. It prints that number. }
uses sysutils;
type
  List = array of integer;
  Entry = record text: string; items: List end;
var
  name, s, t: string; a: List; e: Entry; texts: array [1..2] of string; entries: array of Entry;
  p: ^Entry; n, i, count: integer;

function Letter(i: integer): char; begin Result := chr(ord('a') + i mod 26) end;
function Built: string;
var i: integer;
begin Result := ''; for i := 1 to n do Result := Result + Letter(i) end;
function Last(const text: string): char; begin Result := text[length(text)] end;
function Size(entry: Entry): integer; begin Result := length(entry.items) end;
function Top(const items: array of integer): integer; begin Result := items[high(items)] end;
procedure Add(var text: string; c: char); begin text := text + c end;
procedure AddToGlobal; begin s += 'x' end;
procedure Push(var items: List; x: integer);
begin SetLength(items, length(items) + 1); items[high(items)] := x end;
procedure Change(var c: char); begin c := 'x' end;

begin
  readln(name); readln(n);
  s := ''; t := Built; a := nil; e := Default(Entry); texts[2] := ''; count := 0;
  SetLength(entries, 1); new(p); p^ := e;
  case name of
    's := s + c': for i := 1 to n do s := s + t[i];
    's := s + t + u': for i := 1 to n div 4 do s := s + 'ab' + IntToStr(10 + i mod 90);
    'Result := Result + c': s := Built;
    'a global string': for i := 1 to n do AddToGlobal;
    'a var string': for i := 1 to n do Add(s, 'x');
    'a field': begin for i := 1 to n do with e do text := text + 'x'; s := e.text end;
    'an element': begin for i := 1 to n do texts[2] := texts[2] + Letter(i); s := texts[2] end;
    'a dynamic element':
      begin for i := 1 to n do entries[0].text := entries[0].text + Letter(i); s := entries[0].text end;
    'a string in the heap': begin for i := 1 to n do p^.text := p^.text + Letter(i); s := p^.text end;
    'a const string': for i := 1 to n do begin s := s + 'x'; t[i] := Last(s) end;
    's[i] := c': begin s := t; for i := 1 to n do s[i] := upcase(s[ord(Letter(0)) - 97 + i]) end;
    'var s[i]': begin s := t; for i := 1 to n do Change(s[i]) end;
    'copy(s, i, 1)': for i := 1 to length(t) do s := s + copy(t, i, 1);
    'pos(c, s, i)': for i := 1 to n do if pos(Letter(i), t, i) = i then inc(count);
    'insert(c, s, end)': for i := 1 to n do insert('x', s, length(s) + 1);
    'delete(s, end, 1)': while t <> '' do begin delete(t, length(t), 1); inc(count) end;
    'SetLength(s, n + 1)': for i := 1 to n do begin SetLength(s, i); s[i] := 'x' end;
    'SetLength(a, n + 1)': for i := 1 to n do Push(a, i);
    'SetLength(a, n - 1)':
      begin SetLength(a, n); while a <> nil do begin SetLength(a, high(a)); inc(count) end end;
    'insert(x, a, end)': for i := 1 to n do insert(i, a, length(a));
    'delete(a, end, 1)':
      begin SetLength(a, n); while a <> nil do begin delete(a, high(a), 1); inc(count) end end;
    'concat(a, [x])': for i := 1 to n do a := concat(a, [i]);
    'an array of records':
      for i := 1 to n do begin SetLength(entries, i); entries[i - 1].text := t; inc(count) end;
    'a record by value': for i := 1 to n do begin Push(e.items, i); count := Size(e) end;
    'copy(a, i, 1)':
      for i := 1 to n do begin Push(e.items, i); count := Top(copy(e.items, i - 1, 1)) end;
    'an open array': for i := 1 to n do begin Push(e.items, i); count := Top(e.items) end;
  end;
  writeln(length(s) + length(a) + count)
end.
