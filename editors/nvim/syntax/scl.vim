if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "scl"

syntax case match
syntax keyword sclKeyword fork goto input join module output par pause
syntax keyword sclConditional else if then
syntax keyword sclBoolean true false
syntax keyword sclType bool float int
syntax match sclLabel /\v\.?<\h\w*\ze\s*:/
syntax match sclOperator /[-+*/%=<>!&|^]/
syntax match sclNumber /\v(<\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?[fF]?/
syntax match sclDirective /\<causeway:/ contained
syntax match sclComment "//.*" contains=sclDirective,@Spell
syntax region sclComment start="/\*" end="\*/" contains=sclDirective,@Spell
syntax sync fromstart

highlight default link sclKeyword Keyword
highlight default link sclConditional Conditional
highlight default link sclBoolean Boolean
highlight default link sclType Type
highlight default link sclLabel Label
highlight default link sclOperator Operator
highlight default link sclNumber Number
highlight default link sclDirective SpecialComment
highlight default link sclComment Comment
