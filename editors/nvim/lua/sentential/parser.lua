-- The tree-sitter parsers, which are optional: without them the syntax files highlight.
local M = {}

local languages = require('sentential.filetypes').languages

---@param folder string
---@return string
local function library(folder)
  return vim.fs.joinpath(vim.fn.stdpath('data'), 'sentential', folder .. '.so')
end

--- Loads a file type's parser, and gives its language's name if that worked.
---@param filetype string
---@return string?
function M.load(filetype)
  local folder = languages[filetype]
  local language, built = 'sentential_' .. folder, library(folder)
  local ok, loaded = pcall(vim.treesitter.language.add, language, { path = vim.uv.fs_stat(built) and built or nil })
  if ok and loaded then
    vim.treesitter.language.register(language, filetype)
    return language
  end
end

---@param buffer integer
function M.highlight(buffer)
  local filetype = vim.bo[buffer].filetype
  local language = languages[filetype] and M.load(filetype)
  if language then
    vim.treesitter.start(buffer, language)
  end
end

--- Compiles the parsers, and gives the reason if that fails.
---@return string?
function M.build()
  local compiler = vim.env.CC or 'cc'
  if vim.fn.executable(compiler) == 0 then
    return ('there is no C compiler `%s`; install one, or set $CC'):format(compiler)
  end
  for _, folder in pairs(languages) do
    local source, target = vim.fs.joinpath(require('sentential.paths').home, 'grammar-syntax', folder, 'src'), library(folder)
    vim.fn.mkdir(vim.fs.dirname(target), 'p')
    -- Another Neovim may have the old library loaded, so it is replaced, not overwritten.
    local command = { compiler, '-shared', '-fPIC', '-O2', '-I', source, source .. '/parser.c', '-o', target .. '.new' }
    local result = vim.system(command):wait()
    if result.code ~= 0 then
      return result.stderr
    end
    vim.uv.fs_rename(target .. '.new', target)
  end
  vim.iter(vim.api.nvim_list_bufs()):each(M.highlight)
end

return M
