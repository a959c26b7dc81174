local inside = 0
for row = 0, 499 do
  for column = 0, 499 do
    local a, b = column / 200 - 2, row / 200 - 1.25
    local x, y = 0.0, 0.0
    for _ = 1, 200 do
      x, y = x * x - y * y + a, 2 * x * y + b
      if x * x + y * y > 4 then goto escaped end
    end
    inside = inside + 1
    ::escaped::
  end
end
print(inside)
