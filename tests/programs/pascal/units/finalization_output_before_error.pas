uses last;
begin writeln('main') end.
//- last.pas
unit last;
interface
implementation
finalization
  writeln('shown'); writeln(1 div ExitCode)
end.

// stdout: main
// stdout: shown
// error: division by zero: 1 div 0
// status: 3
