label 1, 2, 3;
var i: integer;
begin
  goto 1;
  try 1: writeln except goto 1 end;
  for i := 1 to 2 do try writeln finally break end;
  try writeln finally exit end;
  try writeln finally goto 2 end;
  try writeln finally goto 3; 3: end;
2:
  raise;
  try writeln except try raise finally end end
end.

// error[invalid-jump]: the label 1 is inside another statement, and a jump cannot enter that
// error[invalid-jump]: the label 1 is inside another statement, and a jump cannot enter that
// error[invalid-jump]: `break` cannot leave a `finally` part
// error[invalid-jump]: `exit` cannot leave a `finally` part
// error[invalid-jump]: `goto` cannot leave a `finally` part
// error[invalid-jump]: `raise` without an exception must be in the `except` part of a `try`
// error[invalid-jump]: `raise` without an exception cannot be in another `try` inside the handler
// status: 1
