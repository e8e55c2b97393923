std = "luajit"
max_line_length = 120
read_globals = {
  vim = {
    other_fields = true,
    fields = {
      b = { read_only = false, other_fields = true },
      bo = { read_only = false, other_fields = true },
      env = { read_only = false, other_fields = true },
      g = { read_only = false, other_fields = true },
    },
  },
}
files["tests"] = { globals = { "vim.notify", "vim.ui.select" } }
