" Vim syntax file for LITTLE, with the macros of the SETL run-time library.
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax keyword littleStatement call data dims end fnct go goby goto if return size subr to
syntax match littleControl "\<\(e\=dom\|\(cont\|quit\)do\|\(cont\|quit\|end\)\=while\|then\|else\|endif\)\d\=\>"
syntax match littleOperator "\.\a\+\."
syntax match littleNumber "\<\d\+b\=\>"
syntax match littleMacro "+\*\s*\a\w*\|\*\*"
syntax match littleLabel "\(^\|;\)\s*\zs/\a\w*/"
syntax region littleString start="'" end="'" oneline
syntax region littleString start="≠" end="≠" oneline
syntax region littleComment start="/\*" end="\*/"

highlight default link littleStatement Statement
highlight default link littleControl Conditional
highlight default link littleOperator Operator
highlight default link littleNumber Number
highlight default link littleMacro PreProc
highlight default link littleLabel Label
highlight default link littleString String
highlight default link littleComment Comment

let b:current_syntax = "little"
