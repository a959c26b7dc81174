" Free Pascal. Most of its newer words are names outside their own places, so they are matched
" with their context, and only the words that every mode reserves are keywords.

if exists('b:current_syntax')
  finish
endif

syntax case ignore
syntax sync minlines=500

syntax keyword pascalStatement begin end goto with uses var const type label program
syntax keyword pascalConditional if then else case of
syntax keyword pascalRepeat for to downto do while repeat until
syntax keyword pascalOperator and or not xor div mod in shl shr
syntax keyword pascalStructure array record set file packed
syntax keyword pascalConstant true false nil self
syntax keyword pascalType integer real boolean char text string byte word shortint smallint longint
  \ longword cardinal int64 qword single double extended comp currency pointer pchar shortstring
  \ ansistring widestring unicodestring ansichar widechar variant textfile

syntax match pascalNumber /\<\d\+\%(\.\d\+\)\=\%(e[+-]\=\d\+\)\=\|\$\x\+\|%[01]\+\|&\o\+/
syntax match pascalCharacter /#\%(\d\+\|\$\x\+\|%[01]\+\|&\o\+\)/
syntax region pascalString start=/'/ end=/'\|$/
" After `&` or a dot, a keyword is a name.
syntax match pascalName /&\h\w*\|\.\@1<!\.\h\w*/

let s:nests = search('\c{\$mode\s\+\%(delphi\|tp\|iso\|macpas\)', 'cnw') == 0
execute 'syntax region pascalComment matchgroup=pascalComment start=/{/ end=/}/ contains=@Spell' . (s:nests ? ',pascalInBraces' : '')
execute 'syntax region pascalComment matchgroup=pascalComment start=/(\*/ end=/\*)/ contains=@Spell' . (s:nests ? ',pascalInStars' : '')
syntax region pascalInBraces matchgroup=pascalComment start=/{/ end=/}/ contained contains=pascalInBraces
syntax region pascalInStars matchgroup=pascalComment start=/(\*/ end=/\*)/ contained contains=pascalInStars
syntax match pascalComment +//.*+ contains=@Spell
syntax region pascalPreProc start=/{\$/ end=/}/
syntax region pascalPreProc start=/(\*\$/ end=/\*)/

" Patterns are very magic from here on.
let s:not_variable = '%(\s*%([]+*<>:,=.[)^-]|%(then|do|of)>))@!'
let s:before_name = '%(\s+%(%(then|do|of|and|or|div|mod|else|to)>)@![[:alnum:]_&$])@='
let s:routines = 'procedure|function|constructor|destructor'
let s:hints = 'deprecated|experimental|library|platform|unimplemented'
let s:conventions = 'cdecl|cppdecl|far|far16|hardfloat|interrupt|ms_abi_\w+|mwpascal|near|oldfpccall'
  \ . '|pascal|register|safecall|softfloat|stdcall|sysv_abi_\w+|vectorcall|winapi'
let s:directives = 'abstract|asmname|assembler|compilerproc|default|dispid|dynamic|enumerator|export'
  \ . '|external|final|forward|inline|internconst|internproc|iocheck|local|message|noinline|noreturn'
  \ . '|nostackframe|overload|override|reintroduce|rtlproc|section|static|syscall|varargs|virtual'
  \ . '|weakexternal|' . s:conventions . '|' . s:hints

" Highlights `words` between the patterns `before` and `after`.
function! s:words(group, before, words, after, options = '') abort
  let before = empty(a:before) ? '' : '%(' . a:before . ')@40<='
  execute 'syntax match' a:group '"\v' . before . '<%(' . a:words . ')>' . a:after . '"' a:options
endfunction

" A region from a keyword to its `;`. It also ends where it has been left unfinished.
function! s:clause(group, keyword, start, options) abort
  execute 'syntax region' a:group 'matchgroup=' . a:keyword 'start="\v' . a:start . '" matchgroup=NONE'
    \ 'end=";" end="\v\ze%(\)|<%(begin|end|else|except|finally|implementation)>)"' a:options
endfunction

call s:words('pascalStatement', '', 'unit|library', s:before_name)
call s:words('pascalStatement', '', 'interface|implementation|initialization|finalization'
  \ . '|resourcestring|threadvar|inherited|otherwise', s:not_variable)
call s:words('pascalException', '', 'try|except|finally', s:not_variable)
call s:words('pascalException', '', 'on', '%(\s+[[:alnum:]_&.]+%(\s*:\s*[[:alnum:]_&.]+)?\s+do>)@=')
call s:words('pascalOperator', '', 'is|as', s:before_name)
call s:words('pascalStructure', '%(\=|<packed|<bitpacked)\s*',
  \ 'class|object|interface|dispinterface|objcclass|objcprotocol|objccategory|cppclass', '')
call s:words('pascalModifier', '', 'class', '%(\s+%(' . s:routines . '|operator|property|var|threadvar)>)@=')
call s:words('pascalModifier', '<%(class|object)\s+', 'abstract|sealed', '%(\s*[:,])@!')
call s:words('pascalModifier', '<%(class|record|type)\s+', 'helper', '%(\s*\(|\s+for>)@=')
call s:words('pascalModifier', '', '%(strict\s+)?%(private|protected)|public|published',
  \ '%(%(\s*%($|\{|//|\(\*))@=|' . s:before_name . ')')
call s:words('pascalModifier', '', 'generic|specialize|bitpacked|absolute', s:before_name)
call s:words('pascalModifier', "[[:alnum:]_)'\\]]\\s+", s:hints, "%(\\s*[;'])@=")
call s:words('pascalModifier', ';\s*', 'cvar', '%(\s*;)@=')

syntax cluster pascalTrivia contains=pascalComment,pascalPreProc
syntax cluster pascalTokens contains=@pascalTrivia,pascalStatement,pascalConditional,pascalOperator,
  \pascalStructure,pascalConstant,pascalType,pascalNumber,pascalCharacter,pascalString,pascalName,
  \pascalModifier,pascalBrackets

syntax region pascalBrackets start=/(\*\@!\|\[/ end=/[])]\|\ze\<\%(begin\|end\)\>/ contained
  \ contains=@pascalTokens,pascalMode
call s:words('pascalMode', '', 'out|constref|procedure|function', s:before_name, 'contained')

let s:then_directives = ' nextgroup=pascalDirective,pascalGap skipwhite skipempty'
let s:operator = '<operator>%(\s*[-+*/<>=:.,&[:alnum:]_]+\s*\(\s*'
  \ . '%($|%(%(const|constref|var|out)\s+)?\&?\w+\s*[,:]))@='
call s:clause('pascalHeading', 'pascalStatement', '<%(' . s:routines . ')>|' . s:operator,
  \ 'contains=@pascalTokens,pascalConvention' . s:then_directives)
call s:words('pascalConvention', '<of\s+', 'object', '', 'contained')
call s:words('pascalConvention', '<is\s+', 'nested', '', 'contained')
call s:words('pascalConvention', '%(\)|:\s*\w+|<object)\s+', s:conventions, '', 'contained')

call s:clause('pascalProperty', 'pascalStatement', '<property>' . s:before_name,
  \ 'contains=@pascalTokens,pascalSpecifier' . s:then_directives)
call s:words('pascalSpecifier', '',
  \ 'read|write|index|stored|default|nodefault|implements|readonly|writeonly|dispid',
  \ '%(\s*[:[])@!', 'contained nextgroup=pascalAccessor skipwhite')
call s:words('pascalAccessor', '', 'read|write|index|stored|default', '', 'contained')

call s:clause('pascalDirective', 'pascalModifier', '<%(' . s:directives . ')>%(\s*[:,=.(])@!'
  \ . "|<alias\\ze\\s*:\\s*'|<public\\ze%(\\s*;|\\s+name\\s*')",
  \ 'contained contains=@pascalTokens,pascalLinkage' . s:then_directives)
execute 'syntax match pascalGap +{[^${}]*}\|//.*+ contained' . s:then_directives
call s:clause('pascalExternal', 'pascalModifier',
  \ "%(;\\s*)@9<=<%(export|external|weakexternal|public)\\ze%(\\s*[;']|\\s+%(\\w+\\s+)?name\\s*')",
  \ 'contains=@pascalTokens,pascalLinkage')
call s:clause('pascalExports', 'pascalStatement', '<exports>' . s:not_variable,
  \ 'contains=@pascalTokens,pascalLinkage')
call s:words('pascalLinkage', '', 'name|index', "%(%(\\s*['#])@=|" . s:before_name . ')', 'contained')

call s:clause('pascalRaise', 'pascalException', '<raise>' . s:not_variable, 'contains=@pascalTokens,pascalAt')
call s:words('pascalAt', '[[:alnum:]_)]\s+', 'at', '%(\s+[[:alnum:]_@&])@=', 'contained')

execute 'syntax region pascalAssembly matchgroup=pascalStatement start="\v<asm>' . s:not_variable . '"'
  \ 'end="\v[@.%&]@1<!<end>" contains=@pascalTrivia,pascalString'

for s:group in split('Statement Conditional Repeat Operator Structure Constant Type Number Character String Comment PreProc Exception')
  execute 'highlight default link pascal' . s:group s:group
endfor
for s:group in split('Mode Convention Specifier Linkage')
  execute 'highlight default link pascal' . s:group 'pascalModifier'
endfor
for s:group in split('InBraces InStars Gap')
  execute 'highlight default link pascal' . s:group 'pascalComment'
endfor
highlight default link pascalModifier StorageClass
highlight default link pascalAt pascalException

let b:current_syntax = 'pascal'
