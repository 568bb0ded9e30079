-- Which buffers are ours, and how they are highlighted.
local M = {}

--- Each file type, with the folder of its tree-sitter grammar.
---@type table<string, string>
M.languages = { ['sentential-cfg'] = 'cfg', ['sentential-rx'] = 'rx', ['sentential-automaton'] = 'automaton' }

---@param buffer integer
---@return string?
local function by_content(buffer)
  return buffer and require('sentential.detect').is_grammar(buffer) and 'sentential-cfg' or nil
end

function M.register()
  vim.filetype.add({
    extension = require('sentential.extensions'),
    -- A pattern that returns nil leaves the file to Neovim's own rules; an extension would not.
    pattern = {
      ['.*%.cfg'] = function(_, buffer)
        return by_content(buffer)
      end,
    },
  })

  local group = vim.api.nvim_create_augroup('sentential', {})
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI' }, {
    group = group,
    pattern = '*.cfg',
    desc = 'Take a new file once a rule is typed',
    nested = true,
    callback = function(event)
      local options = vim.bo[event.buf]
      if options.filetype == 'cfg' or options.filetype == '' then
        local found = by_content(event.buf)
        if found then
          options.filetype = found
        end
      end
    end,
  })
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = vim.tbl_keys(M.languages),
    desc = 'Highlight with tree-sitter where its parser is built',
    callback = function(event)
      vim.bo[event.buf].commentstring = '# %s'
      require('sentential.parser').highlight(event.buf)
    end,
  })
end

return M
