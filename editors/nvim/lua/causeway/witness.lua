-- The window that shows the run in which a loop fails. There is one at a time.
local page = require("causeway.witness_page")
local server = require("causeway.server")

local M = {}

local NAME = "causeway://witness"
local namespace = vim.api.nvim_create_namespace("causeway.witness")

---@class causeway.Witness
---@field source integer The buffer with the loop.
---@field source_window integer
---@field position lsp.Position
---@field buffer? integer
---@field lines? causeway.Line[]
---@field timeline? causeway.Timeline
---@field request? integer The latest one. Answers to others are dropped.

--- Asks for the picture in the given instant, or else in the failing one.
---@param witness causeway.Witness
---@param instant integer?
---@param on_picture fun(picture: causeway.Picture?)
local function ask(witness, instant, on_picture)
  local client = server.client(witness.source)
  if not client then
    return
  end
  local document = vim.lsp.util.make_text_document_params(witness.source)
  local parameters = { textDocument = document, position = witness.position, instant = instant }
  local request = (witness.request or 0) + 1
  witness.request = request
  client:request("causeway/picture", parameters, function(failure, picture)
    if witness.request ~= request then
      return
    elseif failure then
      return server.tell(failure.message, vim.log.levels.ERROR)
    end
    on_picture(picture)
  end, witness.source)
end

---@param witness causeway.Witness
---@param picture causeway.Picture?
local function draw(witness, picture)
  local buffer = witness.buffer
  if not buffer or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  witness.lines, witness.timeline = page.lines(picture), picture and picture.timeline
  local texts, marks = {}, {}
  for row, line in ipairs(witness.lines) do
    local text = ""
    for _, chunk in ipairs(line.chunks) do
      table.insert(marks, { row - 1, #text, { end_col = #text + #chunk[1], hl_group = chunk[2], strict = false } })
      text = text .. chunk[1]
    end
    texts[row] = vim.fn.trim(text, " ", 2)
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  vim.bo[buffer].modifiable = false
  for _, mark in ipairs(marks) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, unpack(mark))
  end
end

---@param witness causeway.Witness
---@param instant integer?
local function redraw(witness, instant)
  ask(witness, instant, function(picture)
    draw(witness, picture)
  end)
end

---@param witness causeway.Witness
---@param direction integer
local function step(witness, direction)
  local timeline = witness.timeline
  if timeline then
    timeline.instant = math.max(1, math.min(timeline.instant + direction * vim.v.count1, page.instants(timeline)))
    redraw(witness, timeline.instant)
  end
end

---@param witness causeway.Witness
local function go_to_source(witness)
  local location, client = witness.lines[vim.fn.line(".")].location, server.client(witness.source)
  if location and client then
    if vim.fn.win_gotoid(witness.source_window) == 0 then
      vim.cmd("aboveleft split")
      witness.source_window = vim.api.nvim_get_current_win()
    end
    vim.lsp.util.show_document(location, client.offset_encoding)
  end
end

---@param witness causeway.Witness
---@param picture causeway.Picture
local function show(witness, picture)
  if vim.fn.bufexists(NAME) == 1 then
    vim.api.nvim_buf_delete(vim.fn.bufadd(NAME), { force = true })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  witness.buffer = buffer
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.bo[buffer].bufhidden = "wipe"
  draw(witness, picture)
  local height = math.min(#witness.lines, math.floor(vim.o.lines / 2))
  vim.api.nvim_open_win(buffer, true, { split = "below", win = -1, height = height, style = "minimal" })
  vim.cmd("setlocal nowrap winfixheight filetype=causeway-witness")

  for key, direction in pairs({ ["<"] = -1, [">"] = 1 }) do
    vim.keymap.set("n", key, function()
      step(witness, direction)
    end, { buffer = buffer, nowait = true, desc = "Step through the run" })
  end
  vim.keymap.set("n", "<CR>", function()
    go_to_source(witness)
  end, { buffer = buffer, desc = "Go to the source" })
  vim.keymap.set("n", "q", "<Cmd>bwipeout<CR>", { buffer = buffer, nowait = true, desc = "Close the witness" })

  vim.api.nvim_create_autocmd({ "DiagnosticChanged", "TextChanged", "InsertLeave" }, {
    group = vim.api.nvim_create_augroup("causeway.witness", {}),
    buffer = witness.source,
    callback = function()
      if not vim.api.nvim_buf_is_loaded(buffer) then
        return true
      end
      redraw(witness)
    end,
  })
end

function M.open()
  local source = vim.api.nvim_get_current_buf()
  local client = server.needed_client(source)
  if not client then
    return
  end
  local position = vim.lsp.util.make_position_params(0, client.offset_encoding).position
  ---@type causeway.Witness
  local witness = { source = source, source_window = vim.api.nvim_get_current_win(), position = position }
  ask(witness, nil, function(picture)
    if picture then
      show(witness, picture)
    else
      server.tell("there is no loop to show in this file.")
    end
  end)
end

return M
