local support = require("support")

local function open(file)
  vim.cmd.edit(file)
  support.eventually("the server to attach to " .. file, function()
    return #vim.lsp.get_clients({ bufnr = 0, name = "blockscope" }) == 1
  end)
end

local function request(method, parameters)
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  parameters.textDocument = vim.lsp.util.make_text_document_params(0)
  return assert(client:request_sync(method, parameters, 60000, 0)).result, client
end

local function hover(file, line, character)
  open(file)
  return request("textDocument/hover", { position = { line = line - 1, character = character } }).contents.value
end

open("broken.alg")
support.eventually("a diagnostic", function()
  return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0
end)
support.assert_contains(vim.diagnostic.get(0)[1].message, "totl")

support.assert_contains(hover("list.pas", 14, 2), "block 1")
support.assert_contains(hover("counter.blk", 6, 13), "1 static link")
support.assert_contains(hover("older.alg", 8, 21), "1 static link")

local lenses, client = request("textDocument/codeLens", {})
support.assert_equal(lenses[1].command.command, "blockscope.run")
client:exec_cmd(lenses[1].command)
support.eventually("the program's output", function()
  return vim.bo.buftype == "terminal" and support.text_of(0):find("10")
end)
