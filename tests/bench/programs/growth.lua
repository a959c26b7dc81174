local sin = math.sin
local size, total = 1.0, 0.0
for i = 1, 4000000 do
  local t = i * 0.00001
  size = size + 0.001 * size * (1 - size / 80.3)
  total = total + size * sin(t) * 0.01
end
print(math.floor(total + 0.5))
