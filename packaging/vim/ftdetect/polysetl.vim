autocmd BufRead,BufNewFile *.setl setlocal filetype=setl
autocmd BufRead,BufNewFile *.setl2 setlocal filetype=setl2
autocmd BufRead,BufNewFile *.setlb setlocal filetype=setlb
autocmd BufRead,BufNewFile *.balm setlocal filetype=balm
autocmd BufRead,BufNewFile *.little setlocal filetype=little
autocmd BufRead,BufNewFile *.stl call s:DetectStl()

" .stl is the extension of both SETL and SETL2, and of 3D models, which start with the word "solid".
function! s:DetectStl() abort
  if getline(1) =~? '^\s*solid'
    return
  endif
  let l:signs_of_setl = '\c^\s*\(\$\|(\s*\(for\|while\)\>\|proc\>\|loop\s\+for\>\|end\s\+program\>\)'
  if match(getline(1, 500), l:signs_of_setl) >= 0
    setlocal filetype=setl
  else
    setlocal filetype=setl2
  endif
endfunction
