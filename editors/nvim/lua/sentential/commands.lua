local M = {}

local FORMS = { 'cnf', 'gnf', 'no-left-recursion', 'left-factored', 'no-epsilon', 'no-unit', 'no-useless', 'bnf' }
local KINDS = { 'cfg', 'rx', 'nfa', 'dfa', 'min-dfa', 'pda', 'jff', 'parser-python', 'parser-rust' }
local VIEWS = vim.split(
  'sets ll1-table lr-table lr-automaton railroad dependencies tree witness nfa glushkov dfa min-dfa diagram pumping report',
  ' '
)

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

  define('SententialSteps', function(command)
    require('sentential.views').open('sentential.show', { form = command.args })
  end, { nargs = 1, complete = completer(FORMS), desc = 'Show the stages of a rewrite' })

  define('SententialPreview', function(command)
    require('sentential.views').preview(command.args ~= '' and command.args or nil)
  end, { nargs = '?', desc = 'Show the report beside the file, and keep it current' })

  define('SententialShow', function(command)
    local what, sentence = command.args:match('^(%S+)%s*(.*)')
    local options = { what = what, sentence = sentence ~= '' and sentence or nil, steps = command.bang }
    require('sentential.views').open('sentential.show', options)
  end, { nargs = 1, bang = true, complete = completer(VIEWS), desc = 'Show a table or a picture' })

  define('SententialParse', function(command)
    require('sentential.views').open('sentential.parse', { sentence = command.args })
  end, { nargs = '?', desc = 'Try a sentence' })

  define('SententialConvert', function(command)
    require('sentential.views').open('sentential.convert', { to = command.args })
  end, { nargs = 1, complete = completer(KINDS), desc = 'Show the same language as another kind of file' })

  define('SententialCompare', function()
    require('sentential.views').open('sentential.compareWithSaved', {})
  end, { desc = 'Compare the language with that of the saved file' })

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
