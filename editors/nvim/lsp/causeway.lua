---@type vim.lsp.Config
return {
  cmd = { "causeway", "lsp" },
  filetypes = require("causeway.languages").filetypes(),
  root_markers = { "causeway.toml", ".git" },
  on_attach = function(_, buffer)
    require("causeway.buffer").annotate(buffer)
  end,
}
