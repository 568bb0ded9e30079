if vim.g.loaded_sentential then
  return
end
vim.g.loaded_sentential = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Sentential needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

require('sentential.filetypes').register()
require('sentential.commands').register()
vim.lsp.enable('sentential')
