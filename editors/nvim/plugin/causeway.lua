if vim.g.loaded_causeway then
  return
end
vim.g.loaded_causeway = true

if vim.fn.has("nvim-0.11") == 0 then
  vim.notify("Causeway needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

local languages = require("causeway.languages")
languages.detect()
vim.lsp.enable("causeway")

vim.api.nvim_create_autocmd("FileType", {
  group = vim.api.nvim_create_augroup("causeway", {}),
  pattern = languages.filetypes(),
  desc = "Say so if the Causeway server is missing",
  callback = function()
    require("causeway.server").warn_if_missing()
  end,
})

vim.api.nvim_create_user_command("CausewayCycle", function()
  require("causeway.cycle").list()
end, { bar = true, desc = "Put the steps of the nearest loop into the location list" })

vim.api.nvim_create_user_command("CausewayWitness", function()
  require("causeway.witness").open()
end, { bar = true, desc = "Show the run in which the nearest loop fails" })

vim.api.nvim_create_user_command("CausewayBuildParsers", function(command)
  require("causeway.parsers").build_all(command.fargs[1])
end, { nargs = "?", complete = "dir", desc = "Compile Causeway's tree-sitter parsers" })
