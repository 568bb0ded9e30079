-- Generated from the table of formats, by `cargo xtask generate`.

--- The file types that belong to Neovim or to other plugins, by extension.
---@type table<string, string>
return {
  ['y'] = 'yacc',
  ['yy'] = 'yacc',
  ['ypp'] = 'yacc',
  ['g4'] = 'antlr4',
}
