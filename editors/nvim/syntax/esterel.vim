if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "esterel"

syntax case match
syntax keyword esterelKeyword abort await call combine constant copymodule do emit end exec exit function halt handle
syntax keyword esterelKeyword immediate in input inputoutput module nothing output pause procedure relation return run
syntax keyword esterelKeyword sensor signal suspend sustain task timeout trap type upto var watching weak when with
syntax keyword esterelConditional case else elsif if present then
syntax keyword esterelRepeat each every loop positive repeat times
syntax keyword esterelOperator and mod not or pre
syntax keyword esterelBoolean true false
syntax keyword esterelType boolean double float integer string
syntax keyword esterelTick tick
syntax match esterelOperator /||\|:=\|[-+*/=<>#?]/
syntax match esterelNumber /\v(<\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?[fF]?/
syntax region esterelString start=/"/ skip=/""/ end=/"/ oneline
syntax match esterelDirective /\<causeway:/ contained
syntax match esterelComment /%.*/ contains=esterelDirective,@Spell
syntax region esterelComment start=/%{/ end=/}%/ contains=esterelDirective,@Spell
syntax sync fromstart

highlight default link esterelKeyword Keyword
highlight default link esterelConditional Conditional
highlight default link esterelRepeat Repeat
highlight default link esterelOperator Operator
highlight default link esterelBoolean Boolean
highlight default link esterelType Type
highlight default link esterelTick Special
highlight default link esterelNumber Number
highlight default link esterelString String
highlight default link esterelDirective SpecialComment
highlight default link esterelComment Comment
