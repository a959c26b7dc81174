var c: currency;
begin c := 1000000000000; writeln(c:0:2); c := c + 0.01 end.

// stdout: 1000000000000.00
// error: a `currency` amount with decimals is not supported beyond 549755813888
// status: 3
