if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "blif"

syntax match blifKeyword /^\s*\zs\.[^ \t#]\+/
syntax match blifCube /^\s*[-01][-01 \t]*\ze\(#\|$\)/
syntax match blifContinuation /\\\ze\s*\(#\|$\)/
syntax match blifDirective /\<causeway:/ contained
syntax match blifComment /#.*/ contains=blifDirective,@Spell

highlight default link blifKeyword Keyword
highlight default link blifCube Number
highlight default link blifContinuation Special
highlight default link blifDirective SpecialComment
highlight default link blifComment Comment
