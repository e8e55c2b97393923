local t = require("support")

local TOP = '`include "%s"\nmodule top(input a, output y);\n  assign y = !`SOURCE;\nendmodule'
local LOOPING, SOUND = "`define SOURCE y", "`define SOURCE a"

local function has_codes(buffer, codes)
  t.eventually(function()
    local found = vim.tbl_map(function(diagnostic)
      return diagnostic.code
    end, vim.diagnostic.get(buffer))
    t.equal(found, codes)
  end)
end

local function beside(buffer, name)
  return vim.fs.joinpath(vim.fs.dirname(vim.api.nvim_buf_get_name(buffer)), name)
end

return function(test)
  if vim.fn.executable("yosys") == 0 then
    assert(not vim.env.CAUSEWAY_REQUIRE_VERILOG, "yosys is not installed")
    return io.stdout:write("skipped: yosys is not installed\n")
  end

  test("an include in a folder of its own is read again when it changes", function()
    local include = vim.fs.joinpath(t.folder(), "macros[1].inc")
    vim.fn.writefile({ LOOPING }, include)
    local buffer = t.open("top.sv", TOP:format(include))
    has_codes(buffer, { "non-constructive" })
    vim.fn.writefile({ SOUND, "" }, include)
    has_codes(buffer, {})
    vim.fn.writefile({ LOOPING }, include)
    has_codes(buffer, { "non-constructive" })
  end)

  test("a new header is noticed, and its unsaved text counts", function()
    local buffer = t.open("top.sv", TOP:format("macros.vh"))
    t.eventually(function()
      assert(vim.diagnostic.get(buffer, { severity = { min = vim.diagnostic.severity.WARN } })[1])
    end)
    vim.fn.writefile({ LOOPING }, beside(buffer, "macros.vh"))
    has_codes(buffer, { "non-constructive" })
    vim.cmd.split(vim.fn.fnameescape(beside(buffer, "macros.vh")))
    vim.api.nvim_buf_set_lines(0, 0, -1, false, { SOUND })
    has_codes(buffer, {})
  end)
end
