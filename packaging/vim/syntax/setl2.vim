" SETL2, as Polysetl runs it.
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax keyword setl2Statement assert body case class const continue else elseif end exit for if
syntax keyword setl2Statement inherit lambda loop native null otherwise package procedure program
syntax keyword setl2Statement rd return rw sel stop then until use var when while wr
syntax keyword setl2Operator and arb domain exists forall from fromb frome in incs less lessf max
syntax keyword setl2Operator min mod not notin npow or pow range subset with
syntax keyword setl2Constant false om self true
syntax match setl2Number "\<\d[0-9_]*\(\.\d\+\(e[-+]\=\d\+\)\=\)\="
syntax region setl2String start=+"+ skip=+\\.+ end=+"+ oneline
syntax match setl2Comment "--.*$" contains=@Spell

highlight default link setl2Statement Statement
highlight default link setl2Operator Operator
highlight default link setl2Constant Constant
highlight default link setl2Number Number
highlight default link setl2String String
highlight default link setl2Comment Comment

let b:current_syntax = "setl2"
