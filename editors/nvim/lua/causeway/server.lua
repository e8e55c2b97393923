-- Finding the language server, and telling the user when it is not there.
local M = {}

M.INSTALL = "Run `cargo install --locked --path server/causeway` in the checkout, or see `:help causeway-settings`."

---@param message string
---@param level? integer
function M.tell(message, level)
  vim.notify("Causeway: " .. message, level or vim.log.levels.INFO)
end

--- The configured program, unless a function starts the server.
---@return string?
function M.program()
  local command = vim.lsp.config.causeway.cmd
  return type(command) == "table" and command[1] or nil
end

function M.warn_if_missing()
  local program = M.program()
  if program and vim.fn.executable(program) == 0 then
    vim.notify_once(("Causeway: `%s` was not found. %s"):format(program, M.INSTALL), vim.log.levels.WARN)
  end
end

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "causeway", bufnr = buffer })[1]
end

--- For commands: says why there is no client.
---@param buffer integer
---@return vim.lsp.Client?
function M.needed_client(buffer)
  local client = M.client(buffer)
  if not client then
    M.tell("the server is not attached to this buffer. See `:checkhealth causeway`.", vim.log.levels.WARN)
  end
  return client
end

return M
