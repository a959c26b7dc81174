uses sysutils, classes;
var thread: TThread; list: TStringList; s: AnsiString;
begin
  ExecuteProcess('a', 'b');
  list.SortStyle := 1;
  list.Sortt;
  writeln(s.IndexOfUnQuoted('a'), DaysBetween(1, 2), __CurrentFolder)
end.

// error[unsupported-feature]: `TThread` is not supported
// error[unsupported-feature]: `ExecuteProcess` is not supported
// error[unsupported-feature]: `TStringList.SortStyle` is not supported
// error[undeclared-name]: `TStringList` has no member `Sortt`
// error[unsupported-feature]: `TStringHelper.IndexOfUnQuoted` is not supported
// error[undeclared-name]: `DaysBetween` is not declared
// error[undeclared-name]: `__CurrentFolder` is not declared
// status: 1
