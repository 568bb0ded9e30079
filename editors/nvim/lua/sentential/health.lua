local M = {}

function M.check()
  local health, server = vim.health, require('sentential.server')
  health.start('Server')
  local path, origin = server.find()
  local ran, result = pcall(function()
    return path and vim.system({ path, '--version' }, { text = true }):wait(5000)
  end)
  if not path then
    health.error(('`%s` was not found'):format(origin), server.remedy)
  elseif ran and result and result.code == 0 then
    health.ok(('%s at %s, from %s'):format(vim.trim(result.stdout), path, origin))
  else
    health.error(('%s does not run'):format(path), server.remedy)
  end
  health.info(('%d running; the log is %s'):format(#vim.lsp.get_clients({ name = 'sentential' }), vim.lsp.log.get_filename()))

  health.start('Highlighting')
  for filetype in vim.spairs(require('sentential.filetypes').languages) do
    if require('sentential.parser').load(filetype) then
      health.ok(filetype .. ': the tree-sitter parser is built')
    else
      health.info(filetype .. ': using the syntax file; :SententialBuildParser builds the tree-sitter parser')
    end
  end
end

return M
