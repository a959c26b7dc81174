local support = require("support")

local function underlined(word)
  return (word:gsub(".", "%0\u{332}"))
end

--- Each mark is a piece of the line, and the group that its first character has.
local function check(file, filetype, line, marks)
  vim.fn.writefile({ line }, file)
  vim.cmd.edit(file)
  support.assert_equal(vim.bo.filetype, filetype)
  for piece, group in pairs(marks) do
    local column = assert(line:find(piece, 1, true))
    support.assert_equal(
      { piece, vim.fn.synIDattr(vim.fn.synID(1, column, 1), "name") },
      { piece, group }
    )
  end
end

check("reserved.alg", "algol60", 'begin comment note; real ending; p("text", 12) end tail; after', {
  begin = "algol60Statement",
  note = "algol60Comment",
  real = "algol60Type",
  ending = "",
  text = "algol60String",
  ["12"] = "algol60Number",
  tail = "algol60Comment",
  after = "",
})
check("quoted.a60", "algol60", "'BEGIN' 'INTEGER' step; P('('A '('B')' Z')') 'END'", {
  ["'BEGIN'"] = "algol60Statement",
  ["'INTEGER'"] = "algol60Type",
  step = "",
  Z = "algol60Nested",
})
check(
  "underlined.algol",
  "algol60",
  underlined("begininteger") .. " step; " .. underlined("end") .. " tail",
  {
    [underlined("begin")] = "algol60Statement",
    [underlined("integer")] = "algol60Type",
    step = "",
    tail = "algol60Comment",
  }
)
check("modes.blk", "blocks", "{ void f(name int x) { result = 1; } } // note", {
  void = "blocksType",
  name = "blocksStorageClass",
  result = "",
  note = "blocksComment",
})
