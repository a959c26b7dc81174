if vim.g.loaded_blockscope then
  return
end
vim.g.loaded_blockscope = true

vim.api.nvim_create_user_command("BlockscopeDiagram", function(command)
  require("blockscope.diagram").open(command.fargs[1])
end, {
  desc = "Keep the diagram of the debugged program's stack in a split",
  nargs = "?",
  complete = function(start)
    return vim.tbl_filter(function(view)
      return vim.startswith(view, start)
    end, require("blockscope.diagram").views)
  end,
})

vim.api.nvim_create_user_command("BlockscopeStepBackIn", function()
  require("blockscope.dap").step_back_in()
end, { desc = "Step backward, into the call that has just returned" })

-- Waiting for a program lets nvim-dap be loaded after this plugin, or lazily.
vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("blockscope", {}),
  pattern = require("blockscope").filetypes,
  callback = function()
    require("blockscope.dap").connect()
  end,
})
