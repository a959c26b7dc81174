-- Neovim knows Pascal already.
vim.filetype.add({
  extension = {
    alg = "algol60",
    a60 = "algol60",
    algol = "algol60",
    algol60 = "algol60",
    blk = "blocks",
  },
})
