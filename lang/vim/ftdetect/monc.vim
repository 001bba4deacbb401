" Vim takes .mc for m4 unless told otherwise, so :setfiletype would come too late.
autocmd BufNewFile,BufRead *.mc,*.mh set filetype=monc
