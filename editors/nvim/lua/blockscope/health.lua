-- The report of :checkhealth blockscope.

local blockscope = require("blockscope")

local M = {}

local function check_executable()
  local executable = blockscope.executable()
  if vim.fn.executable(executable) == 0 then
    return vim.health.error(("%s is not an executable"):format(executable), {
      "Run `cargo install --locked --path .` in a clone of the blockscope repository.",
      "Or name the executable in `vim.g.blockscope_path`.",
    })
  end
  local result = vim.system({ executable, "--version" }, { text = true }):wait(5000)
  if result.code ~= 0 then
    return vim.health.error(("`%s --version` failed: %s"):format(executable, result.stderr))
  end
  vim.health.ok(("%s at %s"):format(vim.trim(result.stdout or ""), vim.fn.exepath(executable)))
end

local function check_server()
  -- Neovim 0.11.0 and 0.11.1 have no way to ask.
  if not vim.lsp.is_enabled or vim.lsp.is_enabled("blockscope") then
    local running = #vim.lsp.get_clients({ name = "blockscope" })
    vim.health.ok(("Language servers running: %d"):format(running))
  else
    vim.health.warn(
      "The language server is not enabled",
      'Add `vim.lsp.enable("blockscope")` to init.lua.'
    )
  end
end

function M.check()
  vim.health.start("blockscope")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Neovim 0.11 or later is needed")
  end
  check_executable()
  check_server()
  if require("blockscope.dap").connect() then
    vim.health.ok("nvim-dap is configured")
  else
    vim.health.warn("nvim-dap is not installed", "Install it to debug and to see the diagram.")
  end
end

return M
