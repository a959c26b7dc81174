-- Stands in for nvim-dap: the few functions that the tests call, sending what nvim-dap sends.

local M = { adapters = {}, configurations = {} }
M.listeners = { after = vim.defaulttable(function()
  return {}
end) }

local session
local breakpoints = {}

local Session = {}
Session.__index = Session

function Session:request(command, arguments, reply)
  self.sequence = self.sequence + 1
  self.replies[self.sequence] = reply
  local body = vim.json.encode({
    seq = self.sequence,
    type = "request",
    command = command,
    arguments = arguments,
  })
  self.process:write(("Content-Length: %d\r\n\r\n%s"):format(#body, body))
end

function Session:select(index)
  self.selected, self.current_frame = index, self.frames[index]
  self:request("scopes", { frameId = self.current_frame.id })
end

function Session:event_initialized()
  for path, lines in pairs(breakpoints) do
    self:request("setBreakpoints", { source = { path = path }, breakpoints = lines })
  end
  self:request("configurationDone")
end

function Session:event_stopped(body)
  self.stopped_thread_id = body.threadId
  self:request("stackTrace", { threadId = body.threadId }, function(_, trace)
    self.frames = trace.stackFrames
    self:select(1)
  end)
end

function Session:close()
  for _, on_close in pairs(self.on_close) do
    on_close(self)
  end
  self.process:write(nil)
  self.closed, session = true, nil
end

function Session:receive(message)
  local name = message.command or "event_" .. message.event
  if Session[name] then
    Session[name](self, message.body)
  elseif self.replies[message.request_seq] then
    self.replies[message.request_seq](not message.success and message or nil, message.body)
  end
  for _, listener in pairs(M.listeners.after[name]) do
    listener(self)
  end
end

function Session:read(bytes)
  self.unread = self.unread .. (bytes or "")
  while not self.closed do
    local length, start = self.unread:match("^Content%-Length: (%d+)\r\n\r\n()")
    if not length or #self.unread < start + length - 1 then
      return
    end
    local message = vim.json.decode(self.unread:sub(start, start + length - 1))
    self.unread = self.unread:sub(start + length)
    self:receive(message)
  end
end

function M.run(config)
  local adapter = M.adapters[config.type]
  local started = setmetatable(
    { config = config, sequence = 0, replies = {}, on_close = {}, unread = "" },
    Session
  )
  started.process = vim.system({ adapter.command, unpack(adapter.args) }, {
    stdin = true,
    stdout = vim.schedule_wrap(function(_, bytes)
      started:read(bytes)
    end),
  })
  session = started
  session:request("initialize", { adapterID = "nvim-dap", linesStartAt1 = true }, function()
    started:request("launch", config)
  end)
end

function M.continue()
  local config = vim.deepcopy(M.configurations[vim.bo.filetype][1])
  config.program = config.program:gsub("${file}", vim.fn.expand("%:p"))
  M.run(config)
end

function M.toggle_breakpoint()
  breakpoints[vim.fn.expand("%:p")] = { { line = vim.fn.line(".") } }
end

function M.session()
  return session
end

function M.up()
  session:select(session.selected + 1)
end

function M.step_back()
  session:request("stepBack", { threadId = session.stopped_thread_id, granularity = "statement" })
end

function M.terminate()
  session:request("terminate", {}, function()
    session:close()
  end)
end

return M
