-- Tells Pascal from the other languages that use its file endings. The VS Code extension has the
-- same rules, and editors/tests/endings.json has the examples for both.

local M = {}

--- Enough for a licence and the code after it.
local FIRST_LINES = 500
--- Free Pascal's directives count as code, since no other language has them.
local COMMENTS = { "{}", "{[^$][^}]*}", "%(%*[^$].-%*%)", "//[^\n]*" }

--- The ways in which a program, a unit or an include file starts: its first word, and the rest.
---@type table<string, string[]>
local STARTS = {
  ["program unit library uses"] = { "[%w_.]+%s*[;,(]", "[%w_.]+%s+in%s*'" },
  ["unit"] = { "[%w_.]+%s+deprecated", "[%w_.]+%s+experimental", "[%w_.]+%s+platform" },
  ["procedure constructor destructor"] = { "[%w_.]+%s*[;(]" },
  ["function"] = { "[%w_.]+%s*:%s*[%w_.]+%s*;", "[%w_.]+%s*%b()%s*:%s*[%w_.]+%s*;" },
  ["const type resourcestring"] = { "[%w_]+%s*[=:][^:][^;]*;" },
  ["var threadvar"] = { "[%w_]+%s*:", "[%w_]+%s*,[%w_,%s]+:" },
  ["begin implementation"] = { "[^;]*;", "[^;]*end%." },
}
local OTHER_STARTS = { "^{%$%a+[%s+}-]", "^%(%*%$%a+[%s+*-]", "^[%w_.]+%s*:=[^\n]*;" }

--- Neovim takes these languages for Pascal if a file starts with `{` or a word that Pascal has too.
---@type table<string, string>
local MISTAKEN = { pp = "puppet", p = "progress" }
local MISTAKEN_WORDS = { "def", "define", "function", "procedure", "type" }

---@param text string
---@return string
local function without_comments(text)
  for _, comment in ipairs(COMMENTS) do
    text = text:gsub(comment, " ")
  end
  return vim.trim(text)
end

---@param code string In lower case.
---@return boolean
local function is_pascal(code)
  local starts = vim.list_slice(OTHER_STARTS)
  for words, rests in pairs(STARTS) do
    for word in words:gmatch("%a+") do
      for _, rest in ipairs(rests) do
        table.insert(starts, "^" .. word .. "%s+" .. rest)
      end
    end
  end
  for _, start in ipairs(starts) do
    if code:find(start) then
      return true
    end
  end
  return false
end

--- The file type of a `.pp`, `.p` or `.inc` file.
---@param ending string In lower case.
---@param buffer integer?
---@return string? filetype Nil leaves the choice to Neovim.
function M.detect(ending, buffer)
  if not buffer or buffer < 0 or vim.g["filetype_" .. ending] then
    return nil
  end
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, FIRST_LINES, false), "\n"):lower()
  local code = without_comments(text)
  if is_pascal(code) then
    return "pascal"
  end
  local is_mistaken = vim.list_contains(MISTAKEN_WORDS, code:match("^%a+"))
  return is_mistaken and MISTAKEN[ending] or nil
end

return M
