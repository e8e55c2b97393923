local t = require("support")

local function health()
  vim.cmd("silent checkhealth causeway")
  return t.text(0)
end

return function(test)
  test("checkhealth finds the server", function()
    local report = health()
    t.contains(report, "OK causeway ")
    assert(not report:find("ERROR") and not report:find("WARNING"), report)
  end)

  test("the help tags are fresh, and cover every command", function()
    local folder = t.folder()
    assert(vim.uv.fs_copyfile(t.plugin .. "/doc/causeway.txt", folder .. "/causeway.txt"))
    vim.cmd.helptags(folder)
    t.equal(vim.fn.readfile(t.plugin .. "/doc/tags"), vim.fn.readfile(folder .. "/tags"))
    local commands = vim.fn.getcompletion("Causeway", "command")
    assert(#commands > 0)
    for _, command in ipairs(commands) do
      vim.cmd.help(":" .. command)
      t.contains(vim.fn.getline("."), "*:" .. command .. "*")
    end
  end)

  test("a missing server is reported, with what to do", function()
    vim.lsp.config("causeway", { cmd = { t.folder() .. "/causeway", "lsp" } })
    t.open("start.strl", t.START_ONCE)
    t.told("was not found. Run `cargo install")
    t.contains(health(), "ERROR")
  end)
end
