-- Generated from the table of formats, by `cargo xtask generate`.

--- The file type for each extension.
---@type table<string, string>
return {
  ['bnf'] = 'sentential-cfg',
  ['ebnf'] = 'sentential-cfg',
  ['gbnf'] = 'sentential-cfg',
  ['grammar'] = 'sentential-cfg',
  ['pcfg'] = 'sentential-cfg',
  ['abnf'] = 'sentential-abnf',
  ['rx'] = 'sentential-rx',
  ['automaton'] = 'sentential-automaton',
}
