begin
  comment Real arithmetic in a tight loop that a jump leaves;
  integer row, column, round, inside;
  real x, y, a, b, next;
  inside := 0;
  for row := 0 step 1 until 499 do
    for column := 0 step 1 until 499 do
    begin
      a := column / 200 - 2; b := row / 200 - 1.25;
      x := y := 0;
      for round := 1 step 1 until 200 do
      begin
        next := x * x - y * y + a;
        y := 2 * x * y + b;
        x := next;
        if x * x + y * y > 4 then goto escaped
      end;
      inside := inside + 1;
    escaped:
    end;
  outinteger(1, inside)
end
