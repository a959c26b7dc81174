{$C+}
begin
  try assert(false) except writeln('swallowed') end
end.

// error: an assertion failed
// status: 3
