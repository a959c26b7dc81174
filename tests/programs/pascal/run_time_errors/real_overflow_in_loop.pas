var x: real;
begin x := 5; repeat x := x * 25 until x < 1 end.

// error: real overflow: 1.7610509143420652e308 * 25.0
// status: 3
