" For where the tree-sitter parser is not built. The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax match sententialOperator /::=\|:=\|-->\|->\|[→⟶|∣=:]/
syntax match sententialHead /^\s*[[:keyword:]'/]\%([[:keyword:]'/]\|-\k\)*\ze\s*\%(::=\|-->\|->\|[→⟶=:]\)/
syntax match sententialHead /<\k[[:keyword:] '-]*>/
syntax match sententialString /"\%([^"\\]\|\\.\)*"\|\%(\k\|'\)\@1<!'\%([^'\\]\|\\.\)*'/
syntax match sententialEmpty /[εϵλΛ]\|%empty/
syntax match sententialDirective /^\s*%\s\?\%(empty\)\@!\a[[:alpha:]-]*\|%prec\>/
syntax match sententialComment /\%(^\|\s\)#\s*[^ |].*\|\/\/.*\|^\s*\%(--[^>]\|%%\|;\s*\S\).*/ contains=@Spell
syntax region sententialComment start=/\/\*/ end=/\*\// contains=@Spell
syntax region sententialComment start=/(\*\s/ end=/\*)/ contains=@Spell

highlight default link sententialOperator Operator
highlight default link sententialHead Type
highlight default link sententialString String
highlight default link sententialEmpty Constant
highlight default link sententialDirective PreProc
highlight default link sententialComment Comment

let b:current_syntax = 'sentential-cfg'
