if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "bench"

syntax match benchKeyword /\c^\s*\zs\(input\|output\)\ze\s*(/
syntax match benchOperator /=/ nextgroup=benchGate skipwhite
syntax match benchGate /[^ \t#=(),]\+/ contained
syntax match benchDirective /\<causeway:/ contained
syntax match benchComment /#.*/ contains=benchDirective,@Spell

highlight default link benchKeyword Keyword
highlight default link benchGate Function
highlight default link benchOperator Operator
highlight default link benchDirective SpecialComment
highlight default link benchComment Comment
