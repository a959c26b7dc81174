-- What the language server's and the debugger's configurations share.

local M = {}

--- These are also blockscope's names for the languages.
---@type string[]
M.filetypes = { "algol60", "pascal", "blocks" }

---@return string
function M.executable()
  return vim.fs.normalize(vim.g.blockscope_path or "blockscope")
end

---@param message string
function M.warn(message)
  vim.notify("blockscope: " .. message, vim.log.levels.WARN)
end

--- Writes a file's buffer if it has changed, so that what runs is what is shown.
---@param file string
local function save(file)
  vim.api.nvim_buf_call(vim.fn.bufadd(file), function()
    vim.cmd.update()
  end)
end

--- Runs a program in a terminal split.
---@param file string
function M.run(file)
  save(file)
  vim.cmd.new()
  vim.fn.jobstart({ M.executable(), "run", file }, { term = true })
  vim.cmd.startinsert()
end

--- Runs a program under nvim-dap.
---@param file string
function M.debug(file)
  local dap = require("blockscope.dap").connect()
  if not dap then
    return M.warn("debugging needs the plugin nvim-dap")
  end
  save(file)
  dap.run({ type = "blockscope", request = "launch", name = vim.fs.basename(file), program = file })
end

return M
