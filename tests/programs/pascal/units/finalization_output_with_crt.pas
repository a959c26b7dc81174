uses crt, last;
begin writeln('main') end.
//- last.pas
unit last;
interface
implementation
finalization
  writeln('shown')
end.

// stdout: main
// stdout: shown
