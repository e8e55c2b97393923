if exists("b:current_syntax")
  finish
endif
let b:current_syntax = "eqn"

" Names are matched whole, so that nothing inside one is coloured.
syntax match eqnName /[^ \t#=();'"!~*&+|^]\+\|"[^"]\+"/
syntax match eqnKeyword /\C\(INORDER\|OUTORDER\|NAME\)\ze\s*=/
syntax match eqnConstant /[01][^ \t#=();'"!~*&+|^]\@!/
syntax match eqnOperator /[='!~*&+|^]/
syntax match eqnDirective /\<causeway:/ contained
syntax match eqnComment /#.*/ contains=eqnDirective,@Spell

highlight default link eqnKeyword Keyword
highlight default link eqnConstant Number
highlight default link eqnOperator Operator
highlight default link eqnDirective SpecialComment
highlight default link eqnComment Comment
