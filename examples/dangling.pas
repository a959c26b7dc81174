{ Two pointers share one object, and one of them disposes of it. Using the other is a run-time
  error that names both places. Without that line, --leaks lists the object that is left.

  blockscope run examples/dangling.pas }
program dangling(output);
var
  first, second, spare: ^integer;
begin
  new(first);
  new(spare);
  first^ := 1;
  second := first;
  dispose(first);
  writeln(second^)
end.
