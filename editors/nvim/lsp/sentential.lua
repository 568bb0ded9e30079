local server = require('sentential.server')

---@type vim.lsp.Config
return {
  cmd = server.start,
  filetypes = vim.tbl_keys(require('sentential.filetypes').languages),
  root_dir = server.attach,
}
