begin
  comment Jensen's device. A parameter called by name is evaluated afresh at each use,
    so changing index changes what term stands for. Each use is a frame: a thunk;

  integer i, j;

  integer procedure total(index, last, term); value last; integer index, last, term;
  begin
    integer sum;
    sum := 0;
    for index := 1 step 1 until last do
      sum := sum + term;
    total := sum
  end total;

  outinteger(1, total(i, 4, i * i));
  outinteger(1, total(i, 3, total(j, i, i * j)));
  outstring(1, "\n")
end
