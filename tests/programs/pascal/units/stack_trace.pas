uses ratios;
begin writeln(Ratio(1, 0)) end.
//- ratios.pas
unit ratios;
interface
function Ratio(a, b: integer): integer;
implementation
function Ratio(a, b: integer): integer; begin Ratio := a div b end;
end.

// stderr: error: division by zero: 1 div 0
// stderr:  --> ratios.pas:5:56
// stderr:   |
// stderr: 5 | function Ratio(a, b: integer): integer; begin Ratio := a div b end;
// stderr:   |                                                        ^^^^^^^
// stderr:
// stderr: Call stack, newest first; `in` names each frame's static link:
// stderr:   #3 Ratio in #1 ratios  at ratios.pas:5
// stderr:   #2 program             at a.pas:2
// stderr:   #1 ratios              at ratios.pas:1
// status: 3
