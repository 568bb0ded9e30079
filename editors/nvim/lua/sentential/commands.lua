local M = {}

local FORMS = { 'cnf', 'gnf', 'no-left-recursion', 'bnf' }

---@param words string[]
---@return fun(typed: string): string[]
local function completer(words)
  return function(typed)
    return vim.tbl_filter(function(word)
      return vim.startswith(word, typed)
    end, words)
  end
end

function M.register()
  local define = vim.api.nvim_create_user_command

  define('SententialRewrite', function(command)
    require('sentential.server').execute('sentential.rewrite', { command.args })
  end, { nargs = 1, complete = completer(FORMS), desc = 'Rewrite the grammar into a form' })

  define('SententialRestart', function()
    require('sentential.server').restart()
  end, { desc = 'Restart the Sentential server' })

  define('SententialBuildParser', function()
    local failure = require('sentential.parser').build()
    if failure then
      vim.notify('Sentential cannot build its parser: ' .. failure, vim.log.levels.ERROR)
    else
      vim.notify('Sentential built its tree-sitter parsers.')
    end
  end, { desc = 'Compile the tree-sitter parsers' })
end

return M
