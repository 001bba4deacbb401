" Monitor C. No word is reserved, so each is marked only where it starts one of the forms.
if exists("b:current_syntax")
  finish
endif
runtime! syntax/c.vim

syntax match moncStructure /\<monitor\%(\s\+type\)\?\ze\s\+\k\+\_s*{/
syntax match moncStorage /\%(\%(struct\|union\|enum\)\s\+\)\@20<!\<\%(entry\|shared\)\ze\s\+\K/
syntax match moncType /\%(\%(struct\|union\|enum\)\s\+\)\@20<!\<\%(condition\|\%(binary_\)\?semaphore\)\ze\%(\s\+\K\|\s\+\*\K\)/
syntax match moncStatement /\<discipline\s\+\%(hoare\|no_barging\|mesa\)\>/
syntax match moncStatement /\%(^\|[{};]\)\s*\zs\%(init\|destroy\)\ze\s*\%(([^()]*)\s*\)\?{/
syntax match moncStatement /\%(\.\|->\)\@2<!\<\%(invariant\|when\|await\|await_for\|parfor\)\ze\s*(/
syntax match moncStatement /\<parbegin\ze\_s*{/
syntax match moncStatement /\%(\%(struct\|union\|enum\)\s\+\)\@20<!\<outside\ze\_s*{/
syntax match moncStatement /\%(\%(struct\|union\|enum\)\s\+\)\@20<!\<region\ze\s\+[[:keyword:]*(][^;=]\{-}\%(\_s*{\|\<when\>\|\<do\>\)/
syntax match moncOperation /\%(\.\|->\)\@2<=\%(wait\|wait_for\|signal\|signal_all\|empty\|waiting\|min_rank\)\ze\s*(/

highlight default link moncStructure Structure
highlight default link moncStorage StorageClass
highlight default link moncType Type
highlight default link moncStatement Statement
highlight default link moncOperation Function

let b:current_syntax = "monc"
