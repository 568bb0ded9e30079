-- Where the plugin's own files are.
local M = {}

---@type string
M.plugin = vim.fn.fnamemodify(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)) or '', ':h:h:h')

--- The checkout or the unpacked archive that holds the plugin.
---@type string
M.home = vim.fn.fnamemodify(M.plugin, ':h:h')

return M
