-- Drives a real Neovim. `cargo xtask test-editors` runs it with the plugin on the runtime path.
local root = require('sentential.paths').home
local folder = vim.fn.tempname() .. '/grammars é'
vim.fn.mkdir(folder, 'p')
vim.o.swapfile = false

local messages = {}
vim.notify = function(message)
  messages[#messages + 1] = message
end

local passed = 0
local function test(name, body)
  body()
  passed = passed + 1
  io.stdout:write('ok ', name, '\n')
end

local function await(what, condition)
  assert(vim.wait(60000, condition, 20), 'timed out: ' .. what .. '\n' .. vim.inspect(messages))
end

local function diagnostic(code)
  local function find()
    return vim.iter(vim.diagnostic.get(0)):find(function(found)
      return found.code == code
    end)
  end
  await(code, function()
    return find() ~= nil
  end)
  return find()
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

local function open(name, lines)
  vim.fn.writefile(lines, folder .. '/' .. name)
  vim.cmd.edit(vim.fn.fnameescape(folder .. '/' .. name))
end

local function said(part)
  return #vim.tbl_filter(function(message)
    return message:find(part, 1, true) ~= nil
  end, messages)
end

test('a missing server is one message', function()
  local path = vim.g.sentential_path
  vim.g.sentential_path = folder .. '/none'
  open('one.bnf', { 's ::= "a"' })
  open('two.bnf', { 's ::= "a"' })
  assert(#messages == 1 and said('PATH') == 1, vim.inspect(messages))
  vim.g.sentential_path = path
end)

test('files are told apart by their text', function()
  for kind, wanted in pairs({ grammar = true, other = false }) do
    for name in vim.fs.dir(root .. '/tests/detection/' .. kind) do
      open(name, vim.fn.readfile(root .. '/tests/detection/' .. kind .. '/' .. name))
      assert((vim.bo.filetype == 'sentential-cfg') == wanted, name)
      assert(name ~= 'setup.cfg' or (vim.bo.filetype == 'dosini' and #vim.lsp.get_clients({ bufnr = 0 }) == 0))
    end
  end
end)

test('a new file is taken once a rule is typed', function()
  open('new.cfg', {})
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'S -> SS | a' })
  vim.api.nvim_exec_autocmds('TextChanged', { buffer = 0 })
  diagnostic('ambiguous')
end)

test('ABNF has its own comments, and the server reads it', function()
  open('words.abnf', { 'line = *word ; no "space" between them', 'word = 1*ALPHA' })
  assert(vim.bo.filetype == 'sentential-abnf' and vim.bo.commentstring == '; %s')
  assert(diagnostic('ambiguous').message:find('`line` is ambiguous', 1, true))
  assert(vim.fn.synIDattr(vim.fn.synID(1, 21, 1), 'name') == 'sententialComment')
end)

test('an ANTLR parser is read with the buffer of its lexer', function()
  open('Words.g4', { 'lexer grammar Words;', 'WORD : [a-z]+ ;', "SPACE : ' ' -> skip ;" })
  local lexer = vim.api.nvim_get_current_buf()
  open('Lines.g4', { 'parser grammar Lines;', 'options { tokenVocab = Words; }', 'line : WORD* WORD* EOF ;' })
  local parser = vim.api.nvim_get_current_buf()
  assert(vim.bo.filetype == 'antlr4' and vim.bo.commentstring ~= '# %s')
  diagnostic('ambiguous')

  vim.api.nvim_win_set_cursor(0, { 3, 8 })
  vim.lsp.buf.rename('NAME')
  await('the rename', function()
    return text(lexer):find('NAME : [a-z]+', 1, true) ~= nil and text(parser):find('NAME* NAME*', 1, true) ~= nil
  end)
  vim.lsp.buf.definition()
  await('the definition', function()
    return vim.api.nvim_get_current_buf() == lexer and vim.fn.line('.') == 2
  end)

  vim.api.nvim_buf_set_lines(lexer, 1, 2, false, { 'OTHER : [a-z]+ ;' })
  vim.api.nvim_set_current_buf(parser)
  assert(diagnostic('shadowed-token').message:find('`NAME`', 1, true))
end)

test('a yacc file keeps its file type, and one of Happy gets no errors', function()
  open('happy.y', { '{', 'module Main where', '}', '%name calc', '%%', 'Exp : int { $1 }' })
  local happy = vim.api.nvim_get_current_buf()
  for _, name in ipairs({ 'sums.y', 'sums.ypp' }) do
    open(name, { '%token N', '%%', "e : e '+' e | N ;" })
    assert(vim.bo.filetype == 'yacc')
    diagnostic('lr-conflict')
  end
  assert(#vim.diagnostic.get(happy) == 0)
end)

test('a buffer without a name works', function()
  vim.cmd.enew()
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { 'S -> aS' })
  vim.bo.filetype = 'sentential-cfg'
  diagnostic('empty-language')
end)

test('the witness, hover, the Greibach fix and its undo', function()
  open('sums.cfg', { '# 𝔾 sums', 'E -> E + E | ( E ) | id' })
  assert(diagnostic('ambiguous').message:find('id + id + id', 1, true))
  vim.api.nvim_win_set_cursor(0, { 2, 0 })
  vim.lsp.buf.hover()
  await('hover', function()
    return vim.b.lsp_floating_preview ~= nil
  end)
  local hover = text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
  assert(hover:find('FIRST') and hover:find('FOLLOW'), hover)

  local before = text()
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.kind == 'quickfix' and action.title:find('Greibach') ~= nil
    end,
  })
  await('the fix', function()
    return text():find("E' -> + E", 1, true) ~= nil
  end)
  vim.cmd.undo()
  assert(text() == before)
  vim.cmd.SententialRewrite('no-left-recursion')
  await('the rewrite', function()
    return text():find('ε') ~= nil
  end)
end)

test('highlighting works without the parser and with it', function()
  assert(vim.fn.synIDattr(vim.fn.synID(2, 1, 1), 'name') == 'sententialHead')
  vim.cmd.SententialBuildParser()
  vim.treesitter.get_parser(0):parse(true)
  assert(vim.treesitter.get_captures_at_pos(0, 1, 0)[1].capture == 'type')
end)

local function beside(part)
  await(part, function()
    return vim.fn.winnr('$') > 1 and text(vim.fn.winbufnr(2)):find(part, 1, true) ~= nil
  end)
end

test('regular definitions and machines', function()
  open('pairs.rx', { 'pairs = (a|aa)*' })
  diagnostic('ambiguous')
  vim.treesitter.get_parser(0):parse(true)
  assert(#vim.treesitter.get_captures_at_pos(0, 0, 0) > 0)
  open('ends.automaton', { '%start p', '%final q', 'δ(p, 1) = q', 'δ(lost, 1) = q' })
  diagnostic('unreachable-state')
end)

test('scratch buffers', function()
  vim.cmd.only()
  open('views.cfg', { 'S -> S + T | T', 'T -> a' })
  diagnostic('left-recursion')
  for command, part in pairs({
    ['SententialParse a + a'] = 'accepted, with 1 tree',
    ['SententialShow sets'] = 'FOLLOW',
    ['SententialSteps cnf'] = '->',
    ['SententialConvert pda'] = 'δ(',
    ['SententialShow! sets'] = 'Round 1',
    ['SententialShow llk-table --lookahead 3'] = 'a + a',
    ['SententialShow first T + S'] = 'FIRST(T + S)',
    ['SententialParse! S + T'] = 'as a sentential form',
    ['SententialParse --with lr0 a'] = 'shift',
    ['SententialDerive S => T => a'] = 'valid:',
    ['SententialConvert! rx --method kleene'] = 'Round 0',
    ['SententialCombine star --method textbook'] = 'Start ->',
    ['SententialCompare'] = 'equal',
  }) do
    vim.cmd(command)
    beside(part)
    vim.cmd.only()
  end
end)

test('the preview follows edits, and leads to a rule', function()
  vim.cmd('SententialPreview b')
  beside('rejected')
  vim.api.nvim_buf_set_lines(0, 1, 2, false, { 'T -> a | b' })
  vim.api.nvim_exec_autocmds('TextChanged', { buffer = 0 })
  beside('accepted')
  vim.cmd.wincmd('l')
  vim.fn.search([[\<T\>]])
  vim.cmd.normal(vim.keycode('<CR>'))
  await('the rule', function()
    return vim.bo.filetype == 'sentential-cfg' and vim.fn.line('.') == 2
  end)
  vim.cmd.only()
  vim.bo.modified = false
end)

test('a crash is one message, and a restart mends it', function()
  local children = vim.api.nvim_get_proc_children(vim.fn.getpid())
  open('after.cfg', { 'S -> a | a' })
  diagnostic('duplicate-production')
  messages = {}
  vim.uv.kill(children[1], 'sigkill')
  await('the message', function()
    return #messages > 0 and #vim.diagnostic.get(0) == 0
  end)
  assert(#messages == 1 and said(':SententialRestart') == 1, vim.inspect(messages))
  vim.cmd.SententialRestart()
  diagnostic('duplicate-production')
end)

test('the health check and the help', function()
  vim.cmd.checkhealth('sentential')
  assert(text():find('OK sentential %d') and not text():find('ERROR'), text())
  vim.cmd.help('sentential-install')
  assert(vim.bo.filetype == 'help')
end)

io.stdout:write(('%d passed, 0 failed\n'):format(passed))
