local M = {}

M.plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2))))
M.checkout = vim.fs.dirname(vim.fs.dirname(M.plugin))
M.messages = {}

M.START_ONCE = [[
module StartOnce:
input Go;
output Start, Busy;
loop
  present [Go and not Busy] then
    emit Start;
    emit Busy
  end present;
  pause
end loop
end module]]

M.RING = "INPUT(en)\nOUTPUT(a)\na = NAND(en, c)\nb = BUFF(a)\nc = BUFF(b)"

function M.equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)))
end

function M.contains(text, part)
  assert(text:find(part, 1, true), ("expected %q in:\n%s"):format(part, text))
end

--- Repeats a check until it passes. The limit only keeps a failing test from hanging.
function M.eventually(check)
  local passed, result
  vim.wait((tonumber(vim.env.CAUSEWAY_TEST_PATIENCE) or 120) * 1000, function()
    passed, result = pcall(check)
    return passed
  end, 50)
  assert(passed, result)
  return result
end

function M.folder()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder, "p")
  return folder
end

function M.open(name, text)
  local path = vim.fs.joinpath(M.folder(), name)
  vim.fn.writefile(vim.split(text, "\n"), path)
  vim.cmd.edit(vim.fn.fnameescape(path))
  return vim.api.nvim_get_current_buf()
end

function M.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "mtx", false)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

function M.marks(buffer)
  return vim.tbl_map(function(mark)
    return vim.tbl_extend("error", mark[4], { row = mark[2], col = mark[3] })
  end, vim.api.nvim_buf_get_extmarks(buffer, -1, 0, -1, { details = true }))
end

--- The texts that are underlined as errors.
function M.squiggles(buffer)
  local texts = {}
  for _, mark in ipairs(M.marks(buffer)) do
    if mark.hl_group == "DiagnosticUnderlineError" then
      vim.list_extend(texts, vim.api.nvim_buf_get_text(buffer, mark.row, mark.col, mark.end_row, mark.end_col, {}))
    end
  end
  return texts
end

--- Opens a file, and waits for its one squiggle.
function M.open_failing(name, text)
  local buffer = M.open(name, text)
  M.eventually(function()
    M.equal(#M.squiggles(buffer), 1)
  end)
  return buffer
end

function M.shows(buffer, part)
  M.eventually(function()
    M.contains(M.text(buffer), part)
  end)
end

function M.told(part)
  M.eventually(function()
    M.contains(table.concat(M.messages, "\n"), part)
  end)
end

return M
