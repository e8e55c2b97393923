-- Runs one file of tests in this Neovim: `nvim -u NORC --cmd "set rtp^=PLUGIN" -l run.lua FILE`.
package.path = vim.fs.dirname(arg[0]) .. "/?.lua;" .. package.path
local support = require("support")

vim.notify = function(message)
  table.insert(support.messages, message)
end

local failures = 0
dofile(arg[1])(function(name, body)
  support.messages = {}
  local passed, problem = xpcall(function()
    body()
    vim.cmd("silent %bwipeout!")
    support.equal(vim.v.errmsg, "")
  end, debug.traceback)
  io.stdout:write(passed and "ok     " or "FAILED ", name, "\n")
  if not passed then
    failures = failures + 1
    io.stdout:write(problem, "\n", table.concat(support.messages, "\n"), "\n")
    vim.cmd("silent %bwipeout! | let v:errmsg = ''")
  end
end)
vim.cmd.cquit({ count = math.min(failures, 1), bang = true })
