uses left, right;
procedure Hide; var x: integer; begin x := 9; ShowLeft end;
begin ShowLeft; ShowRight; Hide end.
//- left.pas
unit left; interface procedure ShowLeft; implementation
var x: integer = 1;
procedure ShowLeft; begin writeln(x) end;
end.
//- right.pas
unit right; interface procedure ShowRight; implementation
var x: integer;
procedure ShowRight; begin writeln(x) end;
begin x := 2 end.

// run:
// stdout: 1
// stdout: 2
// stdout: 1

// run: --scope dynamic
// stdout: 1
// stdout: 2
// stdout: 9

// run: --scope most-recent
// stdout: 1
// stdout: 2
// stdout: 1
