-- Tells the server of changes on the disk.
--
-- Neovim's own watching is off on Linux, needs a root folder, and walks all that is under a folder. So the folders that
-- the server names, and those of the buffers, are watched here, without their subfolders.
local M = {}

local METHOD = "workspace/didChangeWatchedFiles"
local CHANGED, DELETED = 2, 3
--- One write causes several events.
local DELAY_MILLISECONDS = 100

---@class causeway.Watching
---@field handles table<string, uv.uv_fs_event_t> By folder.
---@field names table<string, vim.lpeg.Pattern> By glob. Each holds in all the folders.
---@field changed table<string, true> The paths that the server has yet to hear of.

---@type table<integer, causeway.Watching> By client.
local watchings = {}

local function watching_of(client_id)
  watchings[client_id] = watchings[client_id] or { handles = {}, names = {}, changed = {} }
  return watchings[client_id]
end

local function report(client_id, watching)
  local changes = {}
  for path in pairs(watching.changed) do
    table.insert(changes, { uri = vim.uri_from_fname(path), type = vim.uv.fs_stat(path) and CHANGED or DELETED })
  end
  watching.changed = {}
  local client = vim.lsp.get_client_by_id(client_id)
  if client then
    client:notify(METHOD, { changes = changes })
  end
end

local function is_wanted(watching, name)
  return vim.iter(vim.tbl_values(watching.names)):any(function(pattern)
    return pattern:match(name) ~= nil
  end)
end

---@param client_id integer
---@param folder string
function M.folder(client_id, folder)
  local watching = watching_of(client_id)
  local handle = not watching.handles[folder] and vim.uv.new_fs_event()
  if not handle then
    return
  end
  local is_started = handle:start(folder, {}, function(_, name)
    if not (name and is_wanted(watching, name)) then
      return
    end
    if not next(watching.changed) then
      vim.defer_fn(function()
        report(client_id, watching)
      end, DELAY_MILLISECONDS)
    end
    watching.changed[vim.fs.joinpath(folder, name)] = true
  end)
  if is_started then
    watching.handles[folder] = handle
  else
    handle:close()
  end
end

--- Changes a copy, since Neovim goes by the original when it decides whether to watch the whole workspace.
---@param parameters lsp.InitializeParams
function M.offer(parameters)
  local watching = { dynamicRegistration = true, relativePatternSupport = true }
  parameters.capabilities =
    vim.tbl_deep_extend("force", parameters.capabilities, { workspace = { didChangeWatchedFiles = watching } })
end

--- Handles `client/registerCapability`. Patterns for the whole workspace also go on to Neovim.
---@type lsp.Handler
function M.register(problem, parameters, context)
  for _, registration in ipairs(parameters.registrations) do
    if registration.method == METHOD then
      local for_neovim = {}
      for _, watcher in ipairs(registration.registerOptions.watchers) do
        local glob = watcher.globPattern
        if type(glob) == "string" then
          table.insert(for_neovim, watcher)
        else
          M.folder(context.client_id, vim.uri_to_fname(glob.baseUri))
        end
        local name = type(glob) == "string" and vim.fs.basename(glob) or glob.pattern
        watching_of(context.client_id).names[name] = vim.glob.to_lpeg(name)
      end
      registration.registerOptions.watchers = for_neovim
    end
  end
  return vim.lsp.handlers[context.method](problem, parameters, context)
end

---@param client_id integer
function M.stop(client_id)
  for _, handle in pairs(watching_of(client_id).handles) do
    handle:close()
  end
  watchings[client_id] = nil
end

return M
