-- The languages that the server attaches to.
local M = {}

---@class causeway.Language
---@field extensions? string[] Left out where Neovim's own detection is to decide.
---@field comment? string What starts a line comment. Used by the file type's `ftplugin`.
---@field grammar? string A folder of `grammars/`.

--- By file type, which is also the LSP language id.
---@type table<string, causeway.Language>
M.all = {
  esterel = { extensions = { "strl" }, comment = "%", grammar = "esterel" },
  scest = { extensions = { "scest" }, comment = "%", grammar = "esterel" },
  scl = { extensions = { "scl" }, comment = "//", grammar = "scl" },
  bench = { extensions = { "bench" }, comment = "#", grammar = "bench" },
  blif = { extensions = { "blif", "eblif" }, comment = "#", grammar = "blif" },
  eqn = { extensions = { "eqn" }, comment = "#", grammar = "eqn" },
  verilog = { extensions = { "vh" } },
  systemverilog = {},
}

---@return string[]
function M.filetypes()
  return vim.fn.sort(vim.tbl_keys(M.all))
end

---@return string[]
function M.grammars()
  local grammars = {}
  for _, language in pairs(M.all) do
    table.insert(grammars, language.grammar)
  end
  return vim.fn.uniq(vim.fn.sort(grammars))
end

--- Teaches Neovim the extensions, in any letter case.
function M.detect()
  for filetype, language in pairs(M.all) do
    for _, extension in ipairs(language.extensions or {}) do
      local any_case = extension:gsub("%a", function(letter)
        return "[" .. letter .. letter:upper() .. "]"
      end)
      vim.filetype.add({ extension = { [extension] = filetype }, pattern = { [".*%." .. any_case] = filetype } })
    end
  end
end

return M
