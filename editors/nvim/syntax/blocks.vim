" Blocks, blockscope's teaching language.

if exists('b:current_syntax')
  finish
endif

syntax keyword blocksStatement return break continue
syntax keyword blocksConditional if then else
syntax keyword blocksRepeat while do for
syntax keyword blocksType int bool void
syntax keyword blocksStorageClass const
syntax keyword blocksBoolean true false
" A parameter's mode is no reserved word.
syntax match blocksStorageClass /\<\%(value-result\|value\|reference\|name\|result\)\ze\s\+\h/
syntax match blocksLabel /\<\h\w*\ze\s*:\s*{/
syntax match blocksNumber /\<\d\+\>/
syntax region blocksString start=/"/ skip=/\\./ end=/"/ oneline
syntax region blocksComment start=+/\*+ end=+\*/+ contains=@Spell
syntax match blocksComment +//.*+ contains=@Spell

for s:group in split('Statement Conditional Repeat Type StorageClass Boolean Label Number String Comment')
  execute 'highlight default link blocks' . s:group s:group
endfor

let b:current_syntax = 'blocks'
