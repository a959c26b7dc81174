program p(input, output);
begin try writeln(1) except writeln(2) end end.

// error[unsupported-feature]: exception handling is not supported
// status: 1
