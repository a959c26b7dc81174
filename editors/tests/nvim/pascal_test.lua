-- The examples that the VS Code extension passes too.

local support = require("support")

local TESTS = vim.fs.dirname(vim.fs.dirname(debug.getinfo(1).source:sub(2)))
local LITERALS = { "Comment", "Number", "Character", "String", "PreProc" }

local function open(file, text)
  vim.fn.writefile(vim.split(text, "\n"), file)
  vim.cmd.edit(file)
end

local function read(name)
  return table.concat(vim.fn.readfile(vim.fs.joinpath(TESTS, name)), "\n")
end

--- The name of the standard group that a character's group is linked to.
local function group_at(line, column)
  local group = vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name")
  while group and vim.startswith(group, "pascal") do
    group = vim.api.nvim_get_hl(0, { name = group }).link
  end
  return group or ""
end

--- Checks that the syntax finds the «keywords» and the ‹literals and comments›, and no others.
local function assert_marks(file, marked)
  open(file, vim.fn.substitute(marked, "[«»‹›]", "", "g"))
  for number, expected in ipairs(vim.split(marked, "\n")) do
    local found = vim.fn.getline(number):gsub("()(.)", function(column, character)
      local group = group_at(number, column)
      if vim.list_contains(LITERALS, group) then
        return "‹" .. character .. "›"
      end
      return group ~= "" and character:gsub("%w", "«%0»") or character
    end)
    support.assert_equal(found:gsub("›‹", ""):gsub("»«", ""), (expected:gsub("›‹", "")))
  end
end

assert_marks("words.pas", read("pascal-words.txt"))
assert_marks("delphi.pas", "‹{$mode delphi}› ‹{ { }› ‹(* (* *)› «begin»")

for language, examples in pairs(vim.json.decode(read("endings.json"))) do
  for _, example in ipairs(examples) do
    open(example[1], example[2])
    assert((vim.bo.filetype == "pascal") == (language == "pascal"), example[1])
  end
end

for _, file in ipairs({ "a.lpr", "a.dpr", "OLD.PAS", "a.pp" }) do
  open(file, "program a; begin writeln(totl) end.")
  support.eventually("a diagnostic in " .. file, function()
    return #vim.diagnostic.get(0) > 0
  end)
end

open("chosen.php.inc", "<?php")
support.assert_equal(vim.bo.filetype, "php")
vim.g.filetype_pp = "puppet"
open("chosen.pp", "program a;")
support.assert_equal(vim.bo.filetype, "puppet")
