-- A user's init.lua, and the helpers that the scenarios share.

vim.g.blockscope_path = vim.env.BLOCKSCOPE
vim.o.swapfile = false
vim.lsp.enable("blockscope")

local support = {}
package.loaded.support = support

function support.eventually(what, ask)
  assert(vim.wait(60000, ask, 20), "gave up waiting for " .. what)
end

function support.text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

function support.assert_contains(text, part)
  assert(text:find(part, 1, true), ("%q is not in:\n%s"):format(part, text))
end

function support.assert_equal(actual, expected)
  local message = ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual))
  assert(vim.deep_equal(actual, expected), message)
end
