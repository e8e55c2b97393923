-- What a buffer of one of our languages gets.
local M = {}

---@param filetype string
function M.set_up(filetype)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1
  local comment = require("causeway.languages").all[filetype].comment
  vim.bo.commentstring = comment .. " %s"
  vim.bo.comments = ":" .. comment
  vim.b.undo_ftplugin = "setlocal commentstring< comments< | call v:lua.vim.treesitter.stop()"
  require("causeway.parsers").highlight(vim.api.nvim_get_current_buf(), filetype)
end

--- Shows the values along failing loops, and each unit's verdict.
---@param buffer integer
function M.annotate(buffer)
  if vim.g.causeway_annotations == false or vim.g.causeway_annotations == 0 then
    return
  end
  vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  require("causeway.verdicts").follow(buffer)
end

return M
