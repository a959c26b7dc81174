local abs, sin, sqrt = math.abs, math.sin, math.sqrt
local weight, i = {}, 0
local function integral(f, low, high, parts)
  local width, sum = (high - low) / parts, 0.0
  for part = 1, parts do sum = sum + f(low + (part - 0.5) * width) end
  return sum * width
end
local function wave(x) return abs(sin(x)) + sqrt(x) end
local function sum(get, set, n, term)
  local total = 0.0
  set(1)
  while get() <= n do
    total = total + term()
    set(get() + 1)
  end
  return total
end
for k = 1, 1000 do weight[k] = integral(wave, k - 1, k, 3000) end
local total = 0.0
for _ = 1, 3000 do
  local part = sum(function() return i end, function(v) i = v end, 1000,
    function() return weight[i] end)
  total = total + part / 3000
end
print(math.floor(total))
