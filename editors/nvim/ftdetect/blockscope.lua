---@param path string
---@param buffer integer?
---@return string?
local function by_text(path, buffer)
  return require("blockscope.filetype").detect(vim.fn.fnamemodify(path, ":e"):lower(), buffer)
end

-- Neovim knows Pascal's own endings, but not in the upper case of files from DOS.
vim.filetype.add({
  extension = {
    alg = "algol60",
    a60 = "algol60",
    algol = "algol60",
    algol60 = "algol60",
    blk = "blocks",
    PAS = "pascal",
    DPR = "pascal",
    LPR = "pascal",
  },
  -- Unlike an extension, a pattern that gives no type leaves Neovim's own detection in place.
  pattern = { [".*%.[pP][pP]?"] = by_text, [".*%.[iI][nN][cC]"] = by_text },
})
