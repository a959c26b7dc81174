begin
  integer total;
  total := totl + 1
end
