" The text diagram that :BlockscopeDiagram shows.

if exists('b:current_syntax')
  finish
endif

syntax match blockscopeChain /[┏┓┗┛━┃┫┨┪]\+/
syntax match blockscopeReference /[●┈┊]\+/
syntax match blockscopeTitle /\%([┏┌╭] \)\@4<=.\{-}\ze [━─╌]/
syntax match blockscopePassesOver /[┃│]\@3<=!\|^!/
syntax match blockscopeChanged /\%(= \)\@2<=.* \*\ze /

highlight default link blockscopeChain DiagnosticInfo
highlight default link blockscopeReference DiagnosticOk
highlight default link blockscopeTitle Title
highlight default link blockscopePassesOver DiagnosticWarn
highlight default link blockscopeChanged Changed

let b:current_syntax = 'blockscope-diagram'
