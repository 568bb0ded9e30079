" For where the tree-sitter parser is not built. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax match sententialOperator /::=\|:=\|->\|[→=|*+?&~]/
syntax match sententialHead /^\s*\k\+\ze\s*\%(::=\|:=\|->\|[→=]\)\|{\a\k*}/
syntax match sententialString /"\%([^"\\]\|\\.\)*"\|'\%([^'\\]\|\\.\)*'\|\[\%([^]\\]\|\\.\)*]\|\\./
syntax match sententialEmpty /[εϵλ∅]/
syntax match sententialDirective /^\s*%\a[[:alpha:]-]*/
syntax match sententialComment /^\s*#.*\|\s#\s.*/ contains=@Spell

highlight default link sententialOperator Operator
highlight default link sententialHead Type
highlight default link sententialString String
highlight default link sententialEmpty Constant
highlight default link sententialDirective PreProc
highlight default link sententialComment Comment

let b:current_syntax = 'sentential-rx'
