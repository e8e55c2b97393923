local t = require("support")

local function hover_on_squiggle()
  vim.diagnostic.jump({ count = 1, severity = vim.diagnostic.severity.ERROR })
  t.type("K")
  return t.eventually(function()
    return t.text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
  end)
end

local function shows_verdict(buffer, verdicts)
  t.eventually(function()
    local lens = vim.lsp.codelens.get(buffer)[1]
    assert(vim.list_contains(verdicts, lens.data.verdict), lens.data.verdict)
    t.contains(vim.inspect(t.marks(buffer)), lens.command.title)
  end)
end

return function(test)
  test("a program gets a squiggle, a hover with ⊥, hints and a verdict", function()
    local buffer = t.open_failing("start.strl", t.START_ONCE)
    t.equal(t.squiggles(buffer), { "Busy" })
    t.contains(hover_on_squiggle(), "is ⊥")
    t.eventually(function()
      t.contains(vim.inspect(vim.lsp.inlay_hint.get({ bufnr = buffer })), "=⊥")
    end)
    shows_verdict(buffer, { "non-constructive" })
  end)

  test("the versions fix clears the squiggle, and typing the error brings it back", function()
    local buffer = t.open_failing("start.strl", t.START_ONCE)
    vim.ui.select = function(items, options, choose)
      choose(vim.iter(items):find(function(item)
        return vim.startswith(options.format_item(item), "Split `Busy` into versions")
      end))
    end
    t.type("5GfBgra")
    t.eventually(function()
      assert(t.text(buffer) ~= t.START_ONCE, "the text is unchanged")
      t.equal(t.squiggles(buffer), {})
    end)
    shows_verdict(buffer, { "acyclic", "constructive" })

    vim.fn.search("present [")
    t.type("f[ci[Go and not Start<Esc>")
    t.eventually(function()
      t.equal(t.squiggles(buffer), { "Start" })
    end)
    shows_verdict(buffer, { "non-constructive" })
  end)

  for name, text in pairs({
    ["ring.bench"] = t.RING,
    ["RING.BLIF"] = ".model ring\n.inputs en\n.outputs a\n.names en a a\n10 1\n.end",
    ["ring.eqn"] = "INORDER = en;\nOUTORDER = a;\na = en * !a;",
  }) do
    test(name .. " gets a squiggle and a hover with ⊥", function()
      t.open_failing(name, text)
      t.contains(hover_on_squiggle(), "is ⊥")
    end)
  end

  test("annotations can be turned off", function()
    vim.g.causeway_annotations = false
    local buffer = t.open_failing("start.strl", t.START_ONCE)
    vim.g.causeway_annotations = nil
    t.equal(vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }), false)
    t.equal(vim.lsp.codelens.get(buffer), {})
  end)

  test("settings reach the server", function()
    vim.lsp.config("causeway", { root_dir = t.folder(), settings = { causeway = { timeout = -1 } } })
    t.open("start.strl", t.START_ONCE)
    t.eventually(function()
      t.contains(table.concat(t.messages) .. vim.fn.execute("messages"), "timeout")
    end)
  end)
end
