" ALGOL 60 with reserved, quoted or underlined keywords.

if exists('b:current_syntax')
  finish
endif

" Where keywords are quoted or underlined, a bare word is an identifier.
let s:start = join(getline(1, 200))
if s:start =~? "' *\\(begin\\|procedure\\) *'"
  let s:Spell = {words -> "' *\\%(" . join(words, '\|') . "\\) *'"}
elseif stridx(s:start, "\u0332") >= 0
  let s:Spell = {words -> '\%(' . substitute(join(words, '\|'), '\a', "&\u0332", 'g') . '\)'}
else
  let s:Spell = {words -> '\<\%(' . join(words, '\|') . '\)\>'}
endif

function! s:Keywords(group, words) abort
  execute 'syntax match' a:group '/' . s:Spell(split(a:words)) . '/'
endfunction

syntax case ignore
syntax match algol60Number /\<\d\+\%([.·]\d\+\)\=\%([#@⏨e][+-]\=\d\+\)\=/
syntax match algol60Operator /:=\|[×÷↑≤≥≠¬∧∨⊃≡]/
call s:Keywords('algol60Statement', 'begin goto go to')
call s:Keywords('algol60Conditional', 'if then else')
call s:Keywords('algol60Repeat', 'for do step until while')
call s:Keywords('algol60Type', 'integer real boolean array procedure switch label string')
call s:Keywords('algol60StorageClass', 'own value code')
call s:Keywords('algol60Boolean', 'true false')
call s:Keywords('algol60Operator', 'div not and or impl equiv less greater equal')
call s:Keywords('algol60Operator', 'notless notgreater notequal power')

execute 'syntax region algol60Comment start=/' . s:Spell(['comment']) . '/ end=/;\|\.,/'
      \ 'contains=@Spell'
execute 'syntax region algol60Comment matchgroup=algol60Statement start=/' . s:Spell(['end']) . '/'
      \ 'end=/\ze\%(;\|\.,\|' . s:Spell(['end', 'else']) . '\)/'

syntax region algol60String start=/"/ skip=/\\./ end=/"/
syntax region algol60Nested start=/[`‘]/ end=/['’]/ contains=algol60Nested
syntax region algol60Nested start=/'('/ end=/')'/ contains=algol60Nested
syntax region algol60Nested start=/[{“«]/ end=/[}”»]/ contains=algol60Nested
syntax sync minlines=200

for s:group in split('Number Operator Statement Conditional Repeat Type StorageClass Boolean')
  execute 'highlight default link algol60' . s:group s:group
endfor
highlight default link algol60Comment Comment
highlight default link algol60String String
highlight default link algol60Nested String

let b:current_syntax = 'algol60'
