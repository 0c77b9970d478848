autocmd BufRead,BufNewFile *.setl2 setlocal filetype=setl2
autocmd BufRead,BufNewFile *.setlb setlocal filetype=setlb
autocmd BufRead,BufNewFile *.balm setlocal filetype=balm
" .stl is also the extension of 3D models, which start with the word "solid".
autocmd BufRead,BufNewFile *.stl if getline(1) !~? '^\s*solid' | setlocal filetype=setl2 | endif
