local support = require("support")

local function report()
  vim.cmd.checkhealth("blockscope")
  return support.text_of(0)
end

support.assert_contains(report(), "OK blockscope 0.")
support.assert_contains(report(), "nvim-dap is not installed")
vim.opt.runtimepath:append(vim.env.NVIM_DAP)
support.assert_contains(report(), "nvim-dap is configured")
vim.g.blockscope_path = "/no/such/blockscope"
support.assert_contains(report(), "cargo install")

vim.cmd.help(":BlockscopeDiagram")
support.assert_contains(vim.api.nvim_get_current_line(), "*:BlockscopeDiagram*")

-- The tags are committed, because lazy.nvim makes none when it first loads a local plugin.
local manual = vim.api.nvim_buf_get_name(0)
vim.fn.mkdir("doc")
assert(vim.uv.fs_copyfile(manual, "doc/blockscope.txt"))
vim.cmd.helptags("doc")
support.assert_equal(
  vim.fn.readfile(vim.fs.dirname(manual) .. "/tags"),
  vim.fn.readfile("doc/tags")
)
