-- Lays out the answer to `causeway/picture` as text.
local M = {}

---@class causeway.Node
---@field name string
---@field detail string
---@field value? string
---@field isInput boolean
---@field location? lsp.Location

---@class causeway.Timeline
---@field instant integer
---@field unit string
---@field rows { name: string, isInput: boolean, values: string[] }[]

---@class causeway.Picture
---@field title string
---@field nodes causeway.Node[]
---@field timeline? causeway.Timeline

---@alias causeway.Chunk { [1]: string, [2]: string? } Text and its highlight group.

---@class causeway.Line
---@field chunks causeway.Chunk[]
---@field location? lsp.Location

local VALUE_GROUPS = { ["1"] = "DiagnosticOk", ["0"] = "Comment", ["⊥"] = "DiagnosticError" }
local MOST_COLUMNS = 12

---@param text string
---@param width integer
---@return string
local function padded(text, width)
  return text .. (" "):rep(width - vim.fn.strdisplaywidth(text))
end

---@param named { name: string }[]
---@return integer
local function widest(named)
  return vim.iter(named):fold(0, function(width, item)
    return math.max(width, vim.fn.strdisplaywidth(item.name))
  end)
end

---@param timeline causeway.Timeline
---@return integer
function M.instants(timeline)
  return timeline.rows[1] and #timeline.rows[1].values or timeline.instant
end

--- Of a long run, only the instants round the chosen one.
---@param timeline causeway.Timeline
---@return causeway.Line[]
local function timeline_lines(timeline)
  local last = math.min(M.instants(timeline), math.max(timeline.instant + MOST_COLUMNS / 2, MOST_COLUMNS))
  local first = math.max(1, last - MOST_COLUMNS + 1)
  local name_width, cell_width = math.max(widest(timeline.rows), #timeline.unit) + 1, #tostring(last) + 2
  local numbers = { name = timeline.unit, values = {} }
  for instant = first, last do
    numbers.values[instant] = tostring(instant)
  end
  return vim.tbl_map(function(row)
    local chunks = { { padded(row.name, name_width), row == numbers and "Title" or "Identifier" } }
    for instant = first, last do
      local value = row.values[instant]
      local cell = (instant == timeline.instant and "[%s]" or " %s "):format(value)
      table.insert(chunks, { padded(cell, cell_width), row == numbers and "Title" or VALUE_GROUPS[value] })
    end
    table.insert(chunks, { row.isInput and " input" or "", "Comment" })
    return { chunks = chunks }
  end, vim.list_extend({ numbers }, timeline.rows))
end

---@param nodes causeway.Node[]
---@return causeway.Line[]
local function node_lines(nodes)
  local width = widest(nodes) + 2
  return vim.tbl_map(function(node)
    local value = { node.value and node.value .. " " or "", VALUE_GROUPS[node.value] }
    local detail = { (node.isInput and "read by the loop, " or "") .. node.detail, "Comment" }
    return { chunks = { value, { padded(node.name, width), "Identifier" }, detail }, location = node.location }
  end, nodes)
end

---@param picture causeway.Picture?
---@return causeway.Line[]
function M.lines(picture)
  if not picture then
    return { { chunks = { { "There is no loop to show." } } } }
  end
  local blank = { chunks = {} }
  local lines = { { chunks = { { picture.title, "Title" } } }, blank }
  if picture.timeline then
    table.insert(vim.list_extend(lines, timeline_lines(picture.timeline)), blank)
  end
  vim.list_extend(lines, node_lines(picture.nodes))
  local steps = picture.timeline and ("< > change the %s   "):format(picture.timeline.unit) or ""
  return vim.list_extend(lines, { blank, { chunks = { { steps .. "<CR> go to the source   q close", "Comment" } } } })
end

return M
