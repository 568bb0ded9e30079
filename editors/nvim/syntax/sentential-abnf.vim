" The server's semantic tokens refine it.
if exists('b:current_syntax')
  finish
endif

syntax match sententialOperator /=\/\=\|\/\|\d*[*#]\d*/
syntax match sententialHead /^\s*\a[[:alnum:]-]*\ze\s*=/
syntax match sententialString /\%(%[siSI]\)\="[^"]*"\|<[^>]*>\|%[bdxBDX][[:xdigit:].-]\+/
syntax match sententialComment /;.*/ contains=@Spell

highlight default link sententialOperator Operator
highlight default link sententialHead Type
highlight default link sententialString String
highlight default link sententialComment Comment

let b:current_syntax = 'sentential-abnf'
