uses first, second, third;
begin writeln('never') end.
//- first.pas
unit first;
interface
implementation
finalization writeln('first ends'); flush(output)
end.
//- second.pas
unit second;
interface
implementation
finalization writeln('second ends'); halt(5)
end.
//- third.pas
unit third;
interface
implementation
initialization writeln('third starts'); halt(4)
finalization writeln('third ends')
end.

// stdout: third starts
// stdout: second ends
// stdout: first ends
// status: 5
