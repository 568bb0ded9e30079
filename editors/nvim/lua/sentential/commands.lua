local M = {}

---@param text string
---@return string[]
local function words_of(text)
  return vim.split(text, '%s+', { trimempty = true })
end

local FORMS = words_of('cnf cnf-new-start gnf no-left-recursion left-factored no-epsilon no-unit no-useless bnf regular')
local KINDS = words_of([[
  cfg rx nfa nfa-no-epsilon dfa total-dfa min-dfa pda pda-final-state pda-empty-stack lba tm jff
  parser-python parser-rust
]])
local VIEWS = words_of([[
  sets first follow ll1-table llk-table lr-table lr-automaton railroad dependencies tree witness nfa glushkov
  closures nfa-no-epsilon dfa total-dfa min-dfa nerode-classes diagram run pumping report
]])
local OPERATIONS = words_of('union concat star plus reverse intersection complement')

--- The options that may stand at the start of the text, each with what makes its value.
---@type table<string, fun(text: string): any>
local OPTIONS = { method = tostring, with = tostring, lemma = tostring, length = tonumber, lookahead = tonumber }

--- Takes options such as `--method textbook` off the front.
---@param text string
---@return table<string, any> options
---@return string rest
local function with_options(text)
  local options = {}
  while true do
    local name, value, rest = text:match('^%-%-(%l+)[%s=]+(%S+)%s*(.*)')
    if not OPTIONS[name] then
      return options, text
    end
    options[name] = OPTIONS[name](value) or value
    text = rest
  end
end

--- The same, after a first word that is the value of the option `key`.
---@param key string
---@param text string
---@return table<string, any> options
---@return string rest
local function after_word(key, text)
  local word, others = text:match('^(%S+)%s*(.*)')
  local options, rest = with_options(others)
  options[key] = word
  return options, rest
end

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
    require('sentential.views').open('sentential.show', (after_word('form', command.args)))
  end, { nargs = 1, complete = completer(FORMS), desc = 'Show the stages of a rewrite' })

  define('SententialPreview', function(command)
    require('sentential.views').preview(command.args ~= '' and command.args or nil)
  end, { nargs = '?', desc = 'Show the report beside the file, and keep it current' })

  define('SententialShow', function(command)
    local options, sentence = after_word('what', command.args)
    options.sentence = sentence ~= '' and sentence or nil
    options.steps = command.bang
    require('sentential.views').open('sentential.show', options)
  end, { nargs = 1, bang = true, complete = completer(VIEWS), desc = 'Show a table or a picture' })

  define('SententialParse', function(command)
    local options, sentence = with_options(command.args)
    options.sentence = sentence
    options.sententialForm = command.bang
    require('sentential.views').open('sentential.parse', options)
  end, { nargs = '?', bang = true, desc = 'Try a sentence, or with ! a sentential form' })

  define('SententialDerive', function(command)
    require('sentential.views').open('sentential.derive', { derivation = command.args })
  end, { nargs = 1, desc = 'Check a derivation' })

  define('SententialCombine', function(command)
    local options, paths = after_word('operation', command.args)
    if paths ~= '' then
      options.others = vim.tbl_map(function(path)
        return vim.uri_from_fname(vim.fn.fnamemodify(path, ':p'))
      end, words_of(paths))
    end
    require('sentential.views').open('sentential.combine', options)
  end, { nargs = 1, complete = completer(OPERATIONS), desc = 'Show a closure operation on this file and others' })

  define('SententialConvert', function(command)
    local options = after_word('to', command.args)
    options.steps = command.bang
    require('sentential.views').open('sentential.convert', options)
  end, { nargs = 1, bang = true, complete = completer(KINDS), desc = 'Show the same language as another kind of file' })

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
