program p(input, output);
uses graph;
begin writeln(1) end.

// error[unsupported-feature]: the unit `graph` is not supported
// status: 1
