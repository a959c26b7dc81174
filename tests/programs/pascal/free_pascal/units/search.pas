{$unitpath parts;more/*}
uses cthreads, gear, greet in 'lib/greet.pas', wheel, math, verylongname;
begin Turn; Hello; Roll; writeln(Max(1, 2), ' ', Long) end.
//- parts/gear.pas
unit gear;
interface
procedure Turn;
implementation
uses beside;
procedure Turn; begin writeln('turn ', Teeth) end;
end.
//- beside.pas
unit beside; interface const Teeth = 12; implementation end.
//- verylongname.pas
unit verylongname; interface const Long = 1; implementation end.
//- lib/greet.pas
unit greet;
interface
procedure Hello;
implementation
procedure Hello; begin writeln('hello') end;
end.
//- more/round/wheel.pas
unit wheel; interface procedure Roll; implementation procedure Roll; begin writeln('roll') end; end.

// stdout: turn 12
// stdout: hello
// stdout: roll
// stdout: 2 1
