uses io;
var n: integer;
begin
  Ask(n); writeln(n);
  readln(n); Redirect; writeln(n); Restore; writeln(Saved)
end.
//- io.pas
unit io;
interface
procedure Ask(var n: integer);
procedure Redirect;
procedure Restore;
function Saved: string;
implementation
procedure Ask(var n: integer); begin write('n? '); readln(n) end;
procedure Redirect; begin flush(output); assign(output, 'out.txt'); rewrite(output) end;
procedure Restore; begin close(output); assign(output, ''); rewrite(output) end;
function Saved: string;
var f: text;
begin assign(f, 'out.txt'); reset(f); readln(f, result); close(f); result := 'saved ' + result end;
end.

// stdin: 1
// stdin: 2
// stdout: n? 1
// stdout: saved 2
