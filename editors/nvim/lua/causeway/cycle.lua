-- The steps of a loop, as a location list.
local server = require("causeway.server")

local M = {}

local LOOP_CODES = { "non-constructive", "cyclic-constructive", "undecided", "instantaneous-loop" }

--- The diagnostic's own place, and then its related ones.
---@param diagnostic lsp.Diagnostic
---@param uri string
---@return lsp.DiagnosticRelatedInformation[]
local function steps_of(diagnostic, uri)
  local first = { location = { uri = uri, range = diagnostic.range }, message = diagnostic.message:match("[^\n]*") }
  return vim.list_extend({ first }, diagnostic.relatedInformation or {})
end

--- A loop with a step on the line wins; then the gravest; then the nearest.
---@param buffer integer
---@param line integer Counted from 0.
---@return lsp.DiagnosticRelatedInformation[]?
local function nearest_loop(buffer, line)
  local uri = vim.uri_from_bufnr(buffer)
  local best, best_rank = nil, math.huge
  local lines = vim.api.nvim_buf_line_count(buffer)
  for _, diagnostic in ipairs(vim.diagnostic.get(buffer)) do
    if diagnostic.source == "causeway" and vim.list_contains(LOOP_CODES, diagnostic.code) then
      local steps = steps_of(diagnostic.user_data.lsp, uri)
      for _, step in ipairs(steps) do
        local distance = math.abs(step.location.range.start.line - line)
        local rank = distance == 0 and diagnostic.severity or (diagnostic.severity + 4) * lines + distance
        if step.location.uri == uri and rank < best_rank then
          best, best_rank = steps, rank
        end
      end
    end
  end
  return best
end

function M.list()
  local buffer = vim.api.nvim_get_current_buf()
  local client = server.needed_client(buffer)
  if not client then
    return
  end
  local steps = nearest_loop(buffer, vim.fn.line(".") - 1)
  if not steps then
    return server.tell("no loop is reported in this file.")
  end
  -- One at a time, since `locations_to_items` sorts what it is given.
  local items = vim.tbl_map(function(step)
    local item = vim.lsp.util.locations_to_items({ step.location }, client.offset_encoding)[1]
    return vim.tbl_extend("force", item, { text = step.message })
  end, steps)
  vim.fn.setloclist(0, {}, " ", { title = "Causeway: the steps of the loop", items = items })
  vim.cmd.lopen()
  vim.api.nvim_win_set_height(0, math.min(vim.api.nvim_win_text_height(0, {}).all, 10))
end

return M
