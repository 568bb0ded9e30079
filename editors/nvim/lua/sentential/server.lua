-- Finds and starts the language server.
local M = {}

M.remedy = 'Put `sentential` on your PATH, or set vim.g.sentential_path. See :help sentential-install'

--- The binary, or nil and what was looked for.
---@return string? path
---@return string origin
function M.find()
  local home = require('sentential.paths').home
  local candidates = vim.g.sentential_path and { { vim.fs.normalize(vim.g.sentential_path), 'vim.g.sentential_path' } }
    or {
      { 'sentential', 'PATH' },
      { home .. '/sentential', 'the release archive' },
      { home .. '/target/release/sentential', 'the checkout' },
    }
  for _, candidate in ipairs(candidates) do
    if vim.fn.executable(candidate[1]) == 1 then
      return vim.fn.exepath(candidate[1]), candidate[2]
    end
  end
  return nil, candidates[1][1]
end

--- Starts the server for a buffer, if there is a server to start.
---@param buffer integer
---@param start fun(root: string?)
function M.attach(buffer, start)
  local path, wanted = M.find()
  if not path then
    vim.notify_once(('Sentential cannot find its server, `%s`. %s'):format(wanted, M.remedy), vim.log.levels.ERROR)
    return
  end
  -- Neovim cannot route a server's answers to a buffer without a name.
  if vim.api.nvim_buf_get_name(buffer) == '' then
    vim.api.nvim_buf_set_name(buffer, 'untitled://grammar-' .. buffer)
    return start(nil)
  end
  start(vim.fs.root(buffer, { 'sentential.toml', '.git' }))
end

---@param dispatchers vim.lsp.rpc.Dispatchers
---@return vim.lsp.rpc.PublicClient
function M.start(dispatchers)
  local path, origin = M.find()
  vim.lsp.log.info(('sentential: starting %s, from %s'):format(path, origin))
  local function on_exit(code, signal)
    if code ~= 0 or (signal ~= 0 and signal ~= 15) then
      vim.schedule(function()
        local message = 'The Sentential server stopped (status %d, signal %d). Run :SententialRestart; :checkhealth sentential has more.'
        vim.notify(message:format(code, signal), vim.log.levels.ERROR)
      end)
    end
    -- As a clean exit, so that Neovim does not report it a second time.
    dispatchers.on_exit(0, 0)
  end
  return vim.lsp.rpc.start({ path, 'lsp' }, vim.tbl_extend('force', dispatchers, { on_exit = on_exit }))
end

function M.restart()
  for _, client in ipairs(vim.lsp.get_clients({ name = 'sentential' })) do
    client:stop(true)
  end
  vim.wait(2000, function()
    return #vim.lsp.get_clients({ name = 'sentential' }) == 0
  end)
  vim.lsp.enable('sentential')
end

--- Runs a command of the server on the current buffer.
---@param command string
---@param arguments any[] Those after the buffer's URI.
---@param done? fun(result: any)
function M.execute(command, arguments, done)
  local client = vim.lsp.get_clients({ name = 'sentential', bufnr = 0 })[1]
  if not client then
    return vim.notify('Sentential is not attached to this buffer; see :checkhealth sentential', vim.log.levels.WARN)
  end
  local params = { command = command, arguments = { vim.uri_from_bufnr(0), unpack(arguments) } }
  client:request('workspace/executeCommand', params, function(failure, result)
    if failure and failure.code == vim.lsp.protocol.ErrorCodes.ContentModified then
      return
    elseif failure then
      vim.notify('Sentential: ' .. failure.message, vim.log.levels.WARN)
    elseif done then
      done(result)
    end
  end, vim.api.nvim_get_current_buf()) -- With 0, Neovim would not send the latest edits first.
end

return M
