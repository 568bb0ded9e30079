-- Which buffers are ours, and how they are highlighted.
local M = {}

--- The file types that have a tree-sitter grammar, each with its folder.
---@type table<string, string>
M.languages = { ['sentential-cfg'] = 'cfg', ['sentential-rx'] = 'rx', ['sentential-automaton'] = 'automaton' }

--- All of our file types.
---@type string[]
M.all = vim.list_extend(vim.tbl_keys(M.languages), { 'sentential-abnf' })

--- The file types that the server attaches to: ours, and those that keep their own colours and options.
---@return string[]
function M.served()
  local served = vim.deepcopy(M.all)
  for _, filetype in pairs(require('sentential.shared')) do
    if not vim.list_contains(served, filetype) then
      served[#served + 1] = filetype
    end
  end
  return served
end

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

  -- With a negative priority, these apply only where nothing else knows the extension.
  for extension, filetype in pairs(require('sentential.shared')) do
    vim.filetype.add({ pattern = { ['.*%.' .. extension] = { filetype, { priority = -1 } } } })
  end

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
    pattern = M.all,
    desc = 'Highlight with tree-sitter where its parser is built',
    callback = function(event)
      vim.bo[event.buf].commentstring = event.match == 'sentential-abnf' and '; %s' or '# %s'
      require('sentential.parser').highlight(event.buf)
    end,
  })
end

return M
