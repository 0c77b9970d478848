" BALM's built-in words.
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax keyword balmStatement begin do else elseif end for goto if means proc repeat return stop
syntax keyword balmStatement then while
syntax keyword balmOperator and eq ge gt hd le lt ne not null or tl
syntax keyword balmConstant nil true undef
syntax match balmNumber "\<\d\+\(\.\d\+\)\="
syntax region balmString start=+\z(["≠]\)+ end=+\z1+ oneline
syntax region balmComment start="/\*" end="\*/" contains=@Spell
syntax match balmComment "^\*.*$" contains=@Spell

highlight default link balmStatement Statement
highlight default link balmOperator Operator
highlight default link balmConstant Constant
highlight default link balmNumber Number
highlight default link balmString String
highlight default link balmComment Comment

let b:current_syntax = "balm"
