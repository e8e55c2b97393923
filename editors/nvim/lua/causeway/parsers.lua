-- Builds and loads the tree-sitter parsers. Without them the Vim syntax files do the highlighting.
local languages = require("causeway.languages")
local server = require("causeway.server")

local M = {}

---@param grammar string
---@return string
local function library(grammar)
  return vim.fs.joinpath(vim.fn.stdpath("data"), "site", "parser", grammar .. ".so")
end

--- The `grammars` folder of the checkout that holds this plugin, which may be installed by a link.
---@return string
local function own_grammars()
  local file = vim.fn.resolve(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p"))
  return vim.fs.joinpath(vim.fn.fnamemodify(file, ":h:h:h:h:h"), "grammars")
end

--- `$CC`, which may carry arguments, or the first of the usual compilers.
---@return string[]?
function M.compiler()
  for _, command in ipairs({ vim.env.CC or "cc", "gcc", "clang" }) do
    local words = vim.split(command, "%s+", { trimempty = true })
    if words[1] and vim.fn.executable(words[1]) == 1 then
      return words
    end
  end
end

---@param grammar string
---@return boolean is_ready
---@return string? problem Set if the parser is there but cannot be used.
function M.load(grammar)
  local path = library(grammar)
  local options = { path = vim.uv.fs_stat(path) and path or nil }
  local succeeded, result = pcall(function()
    return vim.treesitter.language.add(grammar, options) and vim.treesitter.query.get(grammar, "highlights")
  end)
  if not succeeded then
    return false, tostring(result)
  end
  return result ~= nil
end

---@param buffer integer
---@param filetype string
function M.highlight(buffer, filetype)
  local grammar = vim.tbl_get(languages.all, filetype, "grammar")
  if grammar and M.load(grammar) then
    vim.treesitter.language.register(grammar, filetype)
    vim.treesitter.start(buffer, grammar)
  end
end

---@param grammar string
---@param grammars string
---@return string? problem
local function build(grammar, grammars)
  local source = vim.fs.joinpath(grammars, grammar, "src")
  if not vim.uv.fs_stat(source .. "/parser.c") then
    return ("there is no %s/parser.c. Give the command the `grammars` folder of the checkout."):format(source)
  end
  local command = M.compiler()
  if not command then
    return "no C compiler was found. Install one, or set $CC."
  end
  -- Writing over a library that another Neovim has loaded would crash it.
  local target = library(grammar)
  local fresh = ("%s.%d"):format(target, vim.fn.getpid())
  vim.fn.mkdir(vim.fs.dirname(target), "p")
  vim.list_extend(command, { "-shared", "-fPIC", "-O1", "-I", source, "-o", fresh, source .. "/parser.c" })
  if vim.uv.fs_stat(source .. "/scanner.c") then
    table.insert(command, source .. "/scanner.c")
  end
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 or result.signal ~= 0 then
    return ("`%s` failed.\n%s"):format(command[1], result.stderr)
  end
  local _, problem = vim.uv.fs_rename(fresh, target)
  return problem
end

---@param grammars? string
function M.build_all(grammars)
  grammars = grammars and vim.fs.abspath(vim.fs.normalize(grammars)) or own_grammars()
  for _, grammar in ipairs(languages.grammars()) do
    local problem = build(grammar, grammars)
    if problem then
      return server.tell(("cannot build the %s parser: %s"):format(grammar, problem), vim.log.levels.ERROR)
    end
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      M.highlight(buffer, vim.bo[buffer].filetype)
    end
  end
  server.tell(("built the parsers for %s."):format(table.concat(languages.grammars(), ", ")))
end

return M
