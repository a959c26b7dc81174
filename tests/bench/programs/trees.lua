local function add(t, key)
  if t == nil then return { key = key, left = nil, right = nil } end
  if key < t.key then t.left = add(t.left, key) else t.right = add(t.right, key) end
  return t
end
local function fell(t)
  if t == nil then return 0 end
  return fell(t.left) + t.key % 10 + fell(t.right)
end
local seed, total = 1, 0
for _ = 1, 500 do
  local root
  for _ = 1, 1000 do
    seed = seed * 75 % 65537
    root = add(root, seed)
  end
  total = total + fell(root)
end
print(total)
