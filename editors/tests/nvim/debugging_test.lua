local support = require("support")

vim.opt.runtimepath:append(vim.env.NVIM_DAP)
local dap = require("dap")

local function expect_diagram(part)
  local buffer = vim.fn.bufnr("blockscope://diagram")
  vim.wait(60000, function()
    return support.text_of(buffer):find(part, 1, true) ~= nil
  end, 20)
  support.assert_contains(support.text_of(buffer), part)
end

local function stop_at(file, line)
  vim.cmd.edit(file)
  vim.fn.cursor(line, 1)
  dap.toggle_breakpoint()
  vim.cmd.BlockscopeDiagram()
  dap.continue()
  expect_diagram(("Before line %d of %s"):format(line, file))
end

local function finish()
  dap.terminate()
  expect_diagram("The program has ended.")
  support.eventually("the session to end", function()
    return dap.session() == nil
  end)
end

stop_at("older.alg", 8)
expect_diagram("#4 report belongs to #2 visit")
expect_diagram("┌ #3 visit")
dap.up()
expect_diagram("┏ #3 visit")
dap.step_back()
expect_diagram("Before line 11")
vim.cmd.BlockscopeStepBackIn()
expect_diagram("Before line 10")
dap
  .session()
  :request("evaluate", { expression = ":set mark := 4321", context = "repl" }, function() end)
expect_diagram("4321")
vim.cmd.BlockscopeDiagram("display")
expect_diagram("[1] = #3 visit")
vim.cmd.BlockscopeDiagram("chain")
finish()

stop_at("list.pas", 14)
expect_diagram("on the heap")
finish()

stop_at("counter.blk", 6)
expect_diagram("kept by a closure")
finish()

support.assert_equal(#vim.api.nvim_list_wins(), 2)
support.assert_equal(#dap.configurations.algol60, 1)
