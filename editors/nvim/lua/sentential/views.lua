-- Scratch buffers for what the server draws.
local M = {}

local server = require('sentential.server')

---@param buffer integer
---@param text string
local function fill(buffer, text)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, '\n', { trimempty = true }))
  vim.bo[buffer].modifiable = false
end

--- Opens a scratch buffer beside the current window, which keeps the cursor.
---@param text string
---@return integer buffer
local function scratch(text)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.bo[buffer].bufhidden = 'wipe'
  fill(buffer, text)
  local window = vim.api.nvim_open_win(buffer, false, { split = 'right' })
  vim.wo[window].wrap = false
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer })
  return buffer
end

---@return lsp.Position?
local function position()
  local client = vim.lsp.get_clients({ name = 'sentential', bufnr = 0 })[1]
  return client and vim.lsp.util.make_position_params(0, client.offset_encoding).position
end

--- Runs a command of the server, and shows its text.
---@param command string
---@param options table<string, any>
function M.open(command, options)
  server.execute(command, { vim.tbl_extend('keep', options, { position = position(), format = 'text' }) }, function(result)
    scratch(result.steps and result.steps .. '\nResult\n' .. result.text or result.text)
  end)
end

--- Shows the report, and draws it again after each edit for as long as it is open.
---@param sentence string?
function M.preview(sentence)
  local source, buffer = vim.api.nvim_get_current_buf(), scratch('')
  local function draw()
    if not vim.api.nvim_buf_is_valid(buffer) then
      return true
    end
    server.execute('sentential.show', { { what = 'report', sentence = sentence, position = position() } }, function(result)
      if vim.api.nvim_buf_is_valid(buffer) then
        fill(buffer, result.text)
      end
    end)
  end
  vim.keymap.set('n', '<CR>', function()
    local name, window = vim.fn.expand('<cword>'), vim.fn.bufwinid(source)
    if window == -1 then
      return
    end
    vim.api.nvim_set_current_win(window)
    server.execute('sentential.preview', {}, function(result)
      for _, target in ipairs(result.targets) do
        if vim.fn.trim(target.name, '<>') == name then
          return vim.api.nvim_win_set_cursor(window, { target.range.start.line + 1, 0 })
        end
      end
    end)
  end, { buffer = buffer, desc = 'Go to the rule of the name under the cursor' })
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave', 'CursorHold' }, { buffer = source, callback = draw })
  draw()
end

return M
