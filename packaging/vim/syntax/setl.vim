" The SETL of 1979 and GNU SETL, as Polysetl runs them.
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax keyword setlStatement assert call case command const continue do doing else elseif end exit
syntax keyword setlStatement expr for goto if init loop null of op operator otherwise package pass
syntax keyword setlStatement proc procedure prog program quit rd repr return routine rw sel step
syntax keyword setlStatement stop term then until use var when while wr yield
syntax keyword setlOperator and arb div domain exists forall from fromb frome impl in incs less
syntax keyword setlOperator lessf max min mod not notexists notin npow or pow range rem st subset
syntax keyword setlOperator where with
syntax keyword setlConstant false om stderr stdin stdout true
syntax match setlNumber "\<\d\+\(#\w\+#\=\|\(\.\d\+\)\=\(e[-+]\=\d\+\)\=\)"
syntax region setlString start=+"+ skip=+\\.+ end=+"+ oneline
syntax region setlString start=+'+ skip=+\\.+ end=+'+ oneline
syntax match setlComment "\(\$\|--\).*$" contains=@Spell
syntax region setlComment start="/\*" end="\*/" contains=@Spell
syntax match setlDirective "^\s*#\s*\(include\|define\|undef\|if\|ifn\=def\|elif\|else\|endif\)\>"

highlight default link setlStatement Statement
highlight default link setlOperator Operator
highlight default link setlConstant Constant
highlight default link setlNumber Number
highlight default link setlString String
highlight default link setlComment Comment
highlight default link setlDirective PreProc

let b:current_syntax = "setl"
