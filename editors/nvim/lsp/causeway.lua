---@type vim.lsp.Config
return {
  cmd = { "causeway", "lsp" },
  filetypes = require("causeway.languages").filetypes(),
  root_markers = { "causeway.toml", ".git" },
  before_init = function(parameters)
    require("causeway.watch").offer(parameters)
  end,
  handlers = {
    ["client/registerCapability"] = function(...)
      return require("causeway.watch").register(...)
    end,
  },
  on_attach = function(client, buffer)
    require("causeway.buffer").annotate(buffer)
    require("causeway.watch").folder(client.id, vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)))
  end,
  on_exit = function(_, _, client_id)
    require("causeway.watch").stop(client_id)
  end,
}
