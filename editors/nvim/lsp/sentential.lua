local server = require('sentential.server')

---@type vim.lsp.Config
return {
  cmd = server.start,
  filetypes = require('sentential.filetypes').served(),
  root_dir = server.attach,
}
