uses last;
begin write('main') end.
//- last.pas
unit last;
interface
implementation
finalization
  writeln(' flushed'); flush(output);
  writeln('.':256, 'lost'); writeln('too')
end.

// stdout: main flushed
// stdout: "                                                                                                                                                                                                                                                               ."
// stderr: warning: this output of a `finalization` part is lost, as it is in Free Pascal when the output is not a terminal
// stderr:   | lost
// stderr:   | too
// stderr:   = help: call `flush(output)` at the end of the `finalization` part
