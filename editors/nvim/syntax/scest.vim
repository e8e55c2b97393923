if exists("b:current_syntax")
  finish
endif
runtime! syntax/esterel.vim
let b:current_syntax = "scest"

" These words are not reserved: they are keywords only before a name.
syntax match esterelKeyword /\v<(goto|set|unemit)\ze\s+\h/
syntax match esterelType /\v<(bool|int)\ze\s+\h/
