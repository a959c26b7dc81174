local byte, char = string.byte, string.char
local vowels = { [97] = true, [101] = true, [105] = true, [111] = true, [117] = true }
local function score(s)
  local sum = 0
  for i = 1, #s do
    local letter = byte(s, i)
    if vowels[letter] then sum = sum + 1
    elseif letter == 113 or letter == 122 then sum = sum + 10
    elseif letter == 106 or letter == 120 then sum = sum + 8
    else sum = sum + 3 end
  end
  return sum
end
local entries, seed, total = {}, 1, 0
for _ = 1, 250 do
  for i = 1, 300 do
    local moved = { spelling = "", score = 0 }
    for _ = 1, 12 do
      seed = seed * 75 % 65537
      moved.spelling = moved.spelling .. char(97 + seed % 26)
    end
    moved.score = score(moved.spelling)
    local j = i
    while j > 1 and entries[j - 1].score > moved.score do
      entries[j] = entries[j - 1]
      j = j - 1
    end
    entries[j] = moved
  end
  total = total + entries[150].score
end
print(total)
