vim.bo.commentstring = "comment %s;"
vim.b.match_ignorecase = 1
vim.b.match_words = [[\<begin\>:\<end\>]]
vim.b.undo_ftplugin = "setlocal commentstring< | unlet! b:match_ignorecase b:match_words"
