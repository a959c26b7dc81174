program main;
uses numbers, texts;
var x: integer;
procedure Show(b: boolean); overload; begin writeln('own ', b) end;
procedure Inner(x: integer); begin main.x := x + 1; Show(main.x); Show(false) end;
begin
  Show(1); Show('abc'); Show(true); Show(1, 2); numbers.Show(2.5);
  Inner(5); main.Inner(main.x)
end.
//- numbers.pas
unit numbers;
interface
procedure Show(n: integer; width: integer = 3); overload;
procedure Show(r: real); overload;
implementation
procedure Show(r: real); begin writeln('real ', r:0:1) end;
procedure Show(n, width: integer); begin writeln('integer ', n:width) end;
end.
//- texts.pas
unit texts;
interface
procedure Show(const s: string); overload;
implementation
procedure Show(const s: string); begin writeln('string ', s) end;
end.

// stdout: integer   1
// stdout: string abc
// stdout: own TRUE
// stdout: integer  1
// stdout: real 2.5
// stdout: integer   6
// stdout: own FALSE
// stdout: integer   7
// stdout: own FALSE
