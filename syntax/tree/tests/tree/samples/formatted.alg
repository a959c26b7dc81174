comment A little of everything;
real procedure mean(a, n) weighted by: (w); value n; integer n; real array a; real w;
begin
  integer i;
  real running total;
  running total := 0;
  for i := 1 step 1 until n do running total := running total + w * a[i];
  mean := running total / n
end mean;
start:
begin
  own integer calls;
  Boolean done, odd;
  array x, y[1:10], z[-1:1, 0:2];
  switch exits := near, if done then far else 20;
  procedure nothing; ;
  procedure elsewhere(s); string s; code;
  procedure walk(depth, out); value depth; integer depth; label out;
  begin
    comment The jump leaves every activation at once;
    if depth > 3 & !done then
    begin
      outstring(1, "deep\n");
      go to out
    end
    else if depth % 2 = 0 -> odd then walk(depth + 1, out)
    else
    begin
      integer next;
      next := calls := depth ^ 2 - (if odd then 1 else -2);
      walk(next, exits[1])
    end of the other case
  end walk;
  for x[1] := 1.5#-3, 2 step 2 until 8, x[1] * 2 while x[1] <= 100 do nothing;
  walk(0, far);
near:;
20:
  outreal(1, mean(x, 10) weighted by: (.5));
far:
end
