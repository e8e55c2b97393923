-- Keeps the code lenses fresh, since Neovim 0.11 asks for them only when told to.
local server = require("causeway.server")

local M = {}

--- Asks our server alone, and every time: `vim.lsp.codelens.refresh` drops a call while another is under way.
---@param buffer integer
local function refresh(buffer)
  local client = server.client(buffer)
  if not client then
    return
  end
  local parameters = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local tick = vim.b[buffer].changedtick
  client:request("textDocument/codeLens", parameters, function(failure, lenses)
    if not failure and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick then
      vim.lsp.codelens.save(lenses, buffer, client.id)
      vim.lsp.codelens.display(lenses, buffer, client.id)
    end
  end, buffer)
end

---@param buffer integer
function M.follow(buffer)
  vim.api.nvim_create_autocmd({ "DiagnosticChanged", "TextChanged", "InsertLeave" }, {
    group = vim.api.nvim_create_augroup("causeway.verdicts." .. buffer, {}),
    buffer = buffer,
    callback = vim.schedule_wrap(function()
      refresh(buffer)
    end),
  })
  refresh(buffer)
end

return M
