local t = require("support")

-- Each has a keyword at the start of its first line, and a comment on its second. A fifth item names the syntax,
-- where that is not the file type's own.
local SAMPLES = {
  { "a.strl", "esterel", "module M:\n%{ emit }%\nnothing\nend module", "% " },
  { "A.Strl", "esterel", "module M:\n% emit\nnothing\nend module", "% " },
  { "a.scest", "scest", "module M:\n% note\ntop: unemit S\nend module", "% ", "esterel" },
  { "a.scl", "scl", "module M\n// note\ntop: pause;", "// " },
  { "a.bench", "bench", "INPUT(a)\n# note\nOUTPUT(a)", "# " },
  { "a.blif", "blif", ".model m\n# note\n.end", "# " },
  { "a.eblif", "blif", ".model m\n# note\n.end", "# " },
  { "a.eqn", "eqn", "INORDER = a;\n# note\nOUTORDER = a;", "# " },
}

local function syntax_at(line, column)
  return vim.fn.synIDattr(vim.fn.synID(line, column, 1), "name")
end

local function capture_at(line)
  assert(not vim.treesitter.get_parser():parse()[1]:root():has_error())
  local captures = vim.treesitter.get_captures_at_pos(0, line - 1, 0)
  return captures[#captures].capture
end

return function(test)
  test("file types, comments and Vim syntax work at once", function()
    for _, sample in ipairs(SAMPLES) do
      local name, filetype, text, comment, syntax = unpack(sample)
      syntax = syntax or filetype
      t.open(name, text)
      t.equal(vim.bo.filetype, filetype)
      t.equal({ syntax_at(1, 1), syntax_at(2, 4) }, { syntax .. "Keyword", syntax .. "Comment" })
      t.type("gcc")
      t.equal(vim.fn.getline(1), comment .. text:match("[^\n]*"))
    end
  end)

  test("the Vim syntax knows every reserved word of the grammar", function()
    for name, file in pairs({ esterel = "words.strl", scl = "words.scl" }) do
      local grammar = table.concat(vim.fn.readfile(("%s/grammars/%s/grammar.js"):format(t.checkout, name)), "\n")
      t.open(file, (vim.trim(grammar:match("RESERVED = `(.-)`")):gsub("%s+", "\n")))
      for line = 1, vim.fn.line("$") do
        assert(syntax_at(line, 1) ~= "", vim.fn.getline(line))
      end
    end
  end)

  test("the words of SCEst are keywords only there", function()
    for file, expected in pairs({ ["a.scest"] = "esterelKeyword", ["a.strl"] = "" }) do
      t.open(file, "unemit S;\nset := 1")
      t.equal({ syntax_at(1, 1), syntax_at(2, 1) }, { expected, "" })
    end
  end)

  test("the queries are those of the grammars", function()
    for _, grammar in ipairs(require("causeway.languages").grammars()) do
      local original = ("%s/grammars/%s/queries/highlights.scm"):format(t.checkout, grammar)
      local copy = ("%s/queries/%s/highlights.scm"):format(t.plugin, grammar)
      assert(vim.deep_equal(vim.fn.readfile(copy), vim.fn.readfile(original)), ("copy %s to %s"):format(original, copy))
    end
  end)

  test("a wrong folder of grammars is reported", function()
    vim.cmd.CausewayBuildParsers(t.folder())
    t.told("Give the command the `grammars` folder")
  end)

  test("built parsers highlight open buffers and new ones", function()
    t.open("open.strl", t.START_ONCE)
    vim.cmd.CausewayBuildParsers()
    t.contains(table.concat(t.messages), "built the parsers")
    t.equal(capture_at(1), "keyword")
    for _, sample in ipairs(SAMPLES) do
      t.open(sample[1], sample[3])
      t.equal({ capture_at(1), capture_at(2) }, { "keyword", "comment" })
    end
    vim.bo.filetype = "text"
    t.equal(vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()], nil)
    vim.cmd("silent checkhealth causeway")
    t.contains(t.text(0), "esterel: tree-sitter")
  end)
end
