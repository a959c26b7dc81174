uses sysutils;
begin
  try raise IntToStr(1) except on E: integer do writeln(E) end;
  try writeln except on E: Exception do writeln end;
  writeln(E.Message)
end.

// error[type-mismatch]: only an object can be raised, but this is a string
// error[invalid-declaration]: a handler needs a class, such as `Exception`, but `integer` is not one
// error[undeclared-name]: `E` is not declared
// status: 1
