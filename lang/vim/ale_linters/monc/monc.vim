" Tells the plug-in ALE about `monc lsp`.

function! s:ProjectRoot(buffer) abort
  let l:repository = ale#path#FindNearestDirectory(a:buffer, '.git')
  return empty(l:repository) ? expand('#' . a:buffer . ':p:h') : fnamemodify(l:repository, ':h:h')
endfunction

call ale#linter#Define('monc', {
      \ 'name': 'monc',
      \ 'lsp': 'stdio',
      \ 'executable': 'monc',
      \ 'command': '%e lsp',
      \ 'project_root': function('s:ProjectRoot'),
      \ })
