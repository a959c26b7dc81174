-- Keeps the adapter's text diagram in a split while one steps.

local adapter = require("blockscope.dap")
local blockscope = require("blockscope")

local M = {}

---@type string[]
M.views = { "chain", "display", "a-list", "crt", "descriptor" }

local WIDTH = 76

---@type integer?
local buffer
local view = "chain"
--- Counts updates, so that a reply which a later one has overtaken is dropped.
local generation = 0

---@param text string
local function show(text)
  if not buffer or not vim.api.nvim_buf_is_valid(buffer) then
    return
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text, "\n", { trimempty = true }))
  vim.bo[buffer].modifiable = false
end

local function finish()
  generation = generation + 1
  show("The program has ended.")
end

---@param session blockscope.Session
local function refresh(session)
  -- No one message tells of the end: nvim-dap may stop reading before the `terminated` event.
  session.on_close.blockscope = vim.schedule_wrap(finish)
  if not buffer or not session.current_frame then
    return
  end
  generation = generation + 1
  local asked = generation
  local arguments = { frameId = session.current_frame.id, format = "text", view = view }
  session:request("blockscope/diagram", arguments, function(failure, body)
    if asked == generation then
      show(failure and failure.message or body.content)
    end
  end)
end

---@param dap blockscope.Dap
local function listen(dap)
  -- nvim-dap asks for scopes at every stop, and whenever another frame is selected.
  -- An evaluation may be the REPL's `:set`.
  for _, request in ipairs({ "scopes", "evaluate", "setVariable", "setExpression" }) do
    dap.listeners.after[request].blockscope = function(session)
      if adapter.is_ours(session.config) then
        refresh(session)
      end
    end
  end
end

---@return integer buffer
local function create_buffer()
  local created = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(created, "blockscope://diagram")
  vim.bo[created].bufhidden = "wipe"
  vim.bo[created].filetype = "blockscope-diagram"
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = created, desc = "Close the diagram" })
  vim.api.nvim_create_autocmd("BufWipeout", {
    buffer = created,
    callback = function()
      buffer = nil
    end,
  })
  return created
end

---@param shown integer The buffer.
local function open_split(shown)
  local width = math.min(WIDTH, math.floor(vim.o.columns * 0.6))
  local window = vim.api.nvim_open_win(shown, false, { split = "right", win = -1, width = width })
  local options = vim.wo[window][0]
  options.wrap = false
  options.number = false
  options.relativenumber = false
  options.list = false
  options.spell = false
  options.signcolumn = "no"
  options.winfixwidth = true
  -- nvim-dap must not pick this window to show the source in.
  options.winfixbuf = true
end

--- Opens the split, unless it is open, and leaves the cursor where it is.
---@param chosen string? One of `M.views`. The default is the one last shown.
function M.open(chosen)
  if chosen and not vim.list_contains(M.views, chosen) then
    return blockscope.warn(
      ("no view is called %s; there are %s"):format(chosen, table.concat(M.views, ", "))
    )
  end
  local dap = adapter.connect()
  if not dap then
    return blockscope.warn("the diagram needs the plugin nvim-dap")
  end
  view = chosen or view
  listen(dap)
  if not buffer then
    buffer = create_buffer()
    show("Debug a program to see its stack here.")
  end
  if vim.fn.bufwinid(buffer) == -1 then
    open_split(buffer)
  end
  local session = dap.session()
  if session and adapter.is_ours(session.config) then
    refresh(session)
  end
end

return M
