-- Read by vim.lsp.enable("blockscope").

local blockscope = require("blockscope")

---@param action fun(file: string)
---@return fun(command: lsp.Command)
local function on_file(action)
  return function(command)
    local uri = assert(command.arguments)[1] --[[@as string]]
    action(vim.uri_to_fname(uri))
  end
end

---@type vim.lsp.Config
return {
  cmd = { blockscope.executable(), "lsp" },
  filetypes = blockscope.filetypes,
  root_markers = { "blockscope.toml", ".git" },
  -- The server offers the code lenses whose commands are listed here.
  init_options = { commands = { "blockscope.run", "blockscope.debug" } },
  commands = {
    ["blockscope.run"] = on_file(blockscope.run),
    ["blockscope.debug"] = on_file(blockscope.debug),
  },
}
