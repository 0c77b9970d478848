" SETLB. A single quote is left alone, since in one notation it means "such that".
if exists("b:current_syntax")
  finish
endif

syntax case ignore
syntax keyword setlbStatement case compute continue declare define definef do doing else end exit
syntax keyword setlbStatement finish go goto if local module noop of print quit read return then to
syntax keyword setlbStatement while forall exists
syntax match setlbOperator "\<\a\w*\.\d\@!"
syntax match setlbOperator "[→↑↓∨≡∈∀∃∧¬Ω]"
syntax match setlbNumber "\<\d\+\(b\|\.\d\+\(e[-+]\=\d\+\)\=\)\="
syntax region setlbString start=+\z(["≠]\)+ end=+\z1+ oneline
syntax region setlbComment start="/\*" end="\*/" contains=@Spell

highlight default link setlbStatement Statement
highlight default link setlbOperator Operator
highlight default link setlbNumber Number
highlight default link setlbString String
highlight default link setlbComment Comment

let b:current_syntax = "setlb"
