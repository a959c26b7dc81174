begin
  comment Formal procedures with parameters, standard functions, and elements called by name;
  real array weight[1 : 1000];
  integer i, round;
  real total;
  real procedure integral(f, low, high, parts);
    value low, high, parts; real procedure f; real low, high; integer parts;
  begin
    real width, sum;
    integer part;
    width := (high - low) / parts; sum := 0;
    for part := 1 step 1 until parts do sum := sum + f(low + (part - 0.5) * width);
    integral := sum * width
  end;
  real procedure wave(x); value x; real x; wave := abs(sin(x)) + sqrt(x);
  real procedure sum(k, n, term); value n; integer k, n; real term;
  begin
    real total;
    total := 0;
    for k := 1 step 1 until n do total := total + term;
    sum := total
  end;
  for i := 1 step 1 until 1000 do weight[i] := integral(wave, i - 1, i, 3000);
  total := 0;
  for round := 1 step 1 until 3000 do total := total + sum(i, 1000, weight[i]) / 3000;
  outinteger(1, entier(total))
end
