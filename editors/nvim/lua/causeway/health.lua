-- `:checkhealth causeway`
local M = {}

local VERSION_TIMEOUT_MILLISECONDS = 10000

local function check_server()
  local server = require("causeway.server")
  local program = server.program()
  if not program then
    return vim.health.info("A function of your configuration starts the server.")
  elseif vim.fn.executable(program) == 0 then
    return vim.health.error(("`%s` was not found."):format(program), server.INSTALL)
  end
  local started, result = pcall(function()
    return vim.system({ program, "--version" }, { text = true }):wait(VERSION_TIMEOUT_MILLISECONDS)
  end)
  if not started or not result or result.code ~= 0 then
    return vim.health.error(("`%s --version` failed."):format(program), server.INSTALL)
  end
  vim.health.ok(("%s, at %s"):format(vim.trim(result.stdout), vim.fn.exepath(program)))
  for _, client in ipairs(vim.lsp.get_clients({ name = "causeway" })) do
    vim.health.info(("Running for %s."):format(client.root_dir or "files outside any project"))
  end
end

local function check_parsers()
  local parsers = require("causeway.parsers")
  for _, grammar in ipairs(require("causeway.languages").grammars()) do
    local is_ready, problem = parsers.load(grammar)
    if is_ready then
      vim.health.ok(grammar .. ": tree-sitter")
    elseif problem then
      vim.health.warn(grammar .. ": " .. problem, "Run `:CausewayBuildParsers`, and restart Neovim.")
    else
      vim.health.info(grammar .. ": Vim syntax. `:CausewayBuildParsers` adds tree-sitter.")
    end
  end
  if not parsers.compiler() then
    vim.health.info("Building the parsers needs a C compiler, and none was found.")
  end
end

function M.check()
  vim.health.start("Language server")
  if vim.fn.has("nvim-0.11") == 0 then
    return vim.health.error("Causeway needs Neovim 0.11 or later.")
  end
  check_server()
  vim.health.start("Highlighting")
  check_parsers()
end

return M
